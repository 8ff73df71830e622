#pragma once

#include "ui/common/latest_job.h"
#include "ui/document/document.h"

#include <QDialog>

class QLineEdit;
class QPlainTextEdit;

namespace gridwright {

class Notice;

/// Takes a plan that is typed or read from CSV, verifies it under the study's settings, and adds it as a run.
class PlanDialog : public QDialog {
    Q_OBJECT

public:
    /// It starts from the plan of `earlier`, if there is one.
    PlanDialog(Document& document, const Run* earlier, QWidget* parent);

    void accept() override;

private:
    void readFile();

    Document& document_;
    QLineEdit* name_;
    QPlainTextEdit* text_;
    Notice* notice_;
    LatestJob job_;
};

} // namespace gridwright
