#include "ui/document/case_review.h"

#include "engine/study/runner.h"
#include "ui/common/text.h"

#include <algorithm>

namespace gridwright {

CaseReview::CaseReview(Document& document) : document_(document) {
    connect(&document, &Document::wasReset, this, [this] {
        adopt({});
        refresh();
    });
    connect(&document, &Document::caseChanged, this, &CaseReview::refresh);
    connect(&document, &Document::settingsChanged, this, &CaseReview::refresh);
}

int CaseReview::errorCount() const {
    return static_cast<int>(std::ranges::count(findings_, Severity::Error, &Finding::severity));
}

void CaseReview::refresh() {
    job_.start([network = document_.snapshot(), settings = document_.settings(),
                request = document_.request()](const std::stop_token&) { return review(*network, settings, request); },
               [this](std::vector<Finding> findings) { adopt(std::move(findings)); },
               [this](const QString& message) { adopt({{.message = message.toStdString()}}); });
}

void CaseReview::adopt(std::vector<Finding> findings) {
    for (Finding& finding : findings)
        finding.message = withColumnTitles(toQt(finding.message)).toStdString();
    std::ranges::stable_sort(findings, {}, &Finding::severity);
    if (findings == findings_)
        return;
    findings_ = std::move(findings);
    emit changed();
}

} // namespace gridwright
