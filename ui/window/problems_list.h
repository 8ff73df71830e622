#pragma once

#include "ui/common/report_table.h"
#include "ui/document/case_review.h"

namespace gridwright {

/// What is wrong or doubtful in the study. Each row leads to its cell or setting.
class ProblemsList : public ReportTable {
    Q_OBJECT

public:
    explicit ProblemsList(const CaseReview& review);

    /// What was adjusted in reading the file. It stays listed until another study is opened.
    void setReadingWarnings(const QStringList& warnings);

signals:
    /// By a click or Enter.
    void placeOpened(const gridwright::Place& place);
    /// By mouse or keyboard, for a problem that is about one row of a table.
    void rowOfCaseChosen(const gridwright::Place& place);
    /// With the icon of the gravest problem, if there is one.
    void countChanged(int count, const QIcon& icon);

private:
    void refresh();

    const CaseReview& review_;
    std::vector<Finding> findings_;
    QStringList readingWarnings_;
};

} // namespace gridwright
