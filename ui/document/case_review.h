#pragma once

#include "engine/model/finding.h"
#include "ui/common/latest_job.h"
#include "ui/document/document.h"

namespace gridwright {

/// The problems of the open study, found again in the background after each edit.
class CaseReview : public QObject {
    Q_OBJECT

public:
    explicit CaseReview(Document& document);

    /// Errors first. They may lag a moment behind the document, so a row may no longer exist.
    const std::vector<Finding>& findings() const { return findings_; }
    int errorCount() const;

signals:
    void changed();

private:
    void refresh();
    void adopt(std::vector<Finding> findings);

    Document& document_;
    std::vector<Finding> findings_;
    LatestJob job_;
};

} // namespace gridwright
