#pragma once

#include "ui/document/document.h"

#include <QWidget>

class QFormLayout;
class QPlainTextEdit;

namespace gridwright {

class Notice;

/// The properties of the case as a whole. Each field's object name is its key in the study file.
class CaseForm : public QWidget {
    Q_OBJECT

public:
    explicit CaseForm(Document& document);

signals:
    void refreshNeeded();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addText(const QString& key, const QString& label, std::string Case::*member, const QString& help);
    void addDescription();
    void addMoneyFields();
    /// In sight only where the study has hours, seeks the least total cost, or has changed one of them.
    void addPrices();

    Document& document_;
    QFormLayout* form_;
    QPlainTextEdit* description_;
    Notice* refusal_;
};

} // namespace gridwright
