#pragma once

#include "engine/prepare/preparation.h"
#include "ui/common/latest_job.h"
#include "ui/document/document.h"

#include <QDialog>
#include <QTimer>

class QFormLayout;
class QLabel;
class QPushButton;

namespace gridwright {

class Notice;
class NumberEdit;
class ReportTable;

/// Makes a study of a snapshot: growth, ratings, rules and candidates, with a preview. All of it is one undo step.
class PrepareDialog : public QDialog {
    Q_OBJECT

public:
    PrepareDialog(Document& document, QWidget* parent);

    /// Whether the preview is of what the form says.
    bool isUpToDate() const { return !pause_.isActive() && !job_.busy(); }
    void accept() override;

private:
    QWidget* makeForm();
    QWidget* makePreview();
    void addRules();
    void addHeading(const QString& text);
    void addNumber(std::string_view key);
    void connectNumber(NumberEdit* field, const std::function<void(double)>& take);
    template <class Value>
    void addChoice(const QString& name, const QString& label, const QStringList& items, Value& target,
                   const QString& help);
    void enableWhatMatters();
    void noteChange();
    void startPreview();
    void showPreview(std::shared_ptr<const Prepared> prepared, const QString& failure);
    void showShortfall();
    void fillTable();
    void apply();

    Document& document_;
    Preparation wanted_;
    Settings settings_;
    std::shared_ptr<const Prepared> prepared_;
    QFormLayout* form_ = nullptr;
    std::map<std::string, NumberEdit*, std::less<>> numbers_;
    QLabel* changes_;
    Notice* cautions_;
    Notice* shortfall_;
    QPushButton* more_;
    ReportTable* table_;
    Notice* refusal_;
    QLabel* progress_;
    QPushButton* apply_ = nullptr;
    bool appliesWhenReady_ = false;
    QTimer pause_;
    LatestJob job_;
};

} // namespace gridwright
