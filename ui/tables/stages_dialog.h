#pragma once

#include "engine/model/edits.h"
#include "ui/document/document.h"

#include <QDialog>

class QFormLayout;
class QLabel;

namespace gridwright {

class Notice;
class NumberEdit;

/// Replaces the case's stages by ones made from a growth rate, after showing what their loads would be.
class StagesDialog : public QDialog {
    Q_OBJECT

public:
    StagesDialog(Document& document, QWidget* parent);
    void accept() override;

private:
    void addNumber(const QString& name, const QString& label, NumberEdit* field, const QString& help,
                   const std::function<void(double)>& take);
    void preview();

    Document& document_;
    StageGrowth growth_;
    QFormLayout* form_;
    QLabel* preview_;
    Notice* refusal_;
};

} // namespace gridwright
