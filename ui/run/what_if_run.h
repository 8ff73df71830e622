#pragma once

#include "ui/common/latest_job.h"
#include "ui/document/document.h"

namespace gridwright {

/// The document's what-if plan as a run on the present data and settings, verified in the background after each edit.
class WhatIfRun : public QObject {
    Q_OBJECT

public:
    explicit WhatIfRun(Document& document);

    /// It has a plan at once, and a verdict when the check has ended. Null in a generation study.
    const std::shared_ptr<const Run>& run() const { return run_; }
    /// Why the run has no verdict.
    const QString& whyUnchecked() const { return whyUnchecked_; }
    bool isChecking() const { return job_.busy(); }
    /// A plan that adds nothing is only checked while someone looks at it.
    void setWatched(bool watched);
    void checkAgain();
    void stopChecking();

    /// Whether one of the document's runs has this plan, for the same data and settings.
    bool isKept() const;
    /// Adds a copy to the document's runs and returns its name; nothing if it has no verdict.
    std::optional<QString> keep();

signals:
    /// The plan, the data or the settings have changed.
    void renewed();
    /// The check has begun or ended, or was stopped.
    void checked();

private:
    void renew();
    void startCheck();
    void checkInFull();
    void refuse(const QString& message);
    void leaveUnchecked(const QString& reason);

    Document& document_;
    std::shared_ptr<const Run> run_;
    QString whyUnchecked_;
    bool watched_ = false;
    LatestJob job_;
};

} // namespace gridwright
