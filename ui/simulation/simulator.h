#pragma once

#include "engine/study/simulation.h"
#include "ui/run/shown_plan.h"
#include "ui/simulation/timeline.h"

#include <atomic>

namespace gridwright {

/// What a simulation or an appraisal is asked.
struct HoursQuestion {
    std::shared_ptr<const Case> network;
    Settings settings;
    Plan plan; ///< Plan() if it builds nothing.

    /// Keeps only what the hours depend on.
    static HoursQuestion of(std::shared_ptr<const Case> network, const Settings& settings,
                            const std::shared_ptr<const Plan>& plan);
    bool hasPlan() const { return plan.stages() > 0; }
    /// Whether the two differ in the plan at most.
    bool hasSameStudy(const HoursQuestion& other) const;
    bool isSame(const HoursQuestion& other) const { return plan == other.plan && hasSameStudy(other); }
};

struct Simulated {
    HoursQuestion question;
    QString planName;
    Timeline timeline;
    std::shared_ptr<const Simulation> before; ///< The existing network.
    std::shared_ptr<const Simulation> after;  ///< Null without a plan.
};

/// Simulates the existing network and the shown plan in the background, and keeps the last result. A total-cost plan
/// is simulated as soon as it is shown, since nothing else gives its flows. Opening another study drops everything.
class Simulator : public QObject {
    Q_OBJECT

public:
    Simulator(Document& document, ShownPlan& shown, const RunWorker& worker);

    /// Whether the study has hours, or pursues total cost.
    bool isOffered() const;
    /// Under the study's settings.
    void start();
    void stop();
    bool isBusy() const { return job_.busy(); }
    /// From 0 to 1.
    double shareDone() const { return *share_; }
    /// Why the last simulation gave no result, until the study changes.
    const QString& failure() const { return failure_; }

    /// Null for none.
    const std::shared_ptr<const Simulated>& result() const { return result_; }
    /// These three are false without a result. The first: whether its rows are still the document's.
    bool fitsDocument() const { return result_ && fit().hasSameRows; }
    bool isOfShownPlan() const;
    bool isOutdated() const;
    /// What has changed since the result, with what to do about it. Empty if it is that of the study and plan shown.
    QString whyStale() const;

signals:
    /// Anything above but the share may have changed.
    void changed();

private:
    struct Fit {
        std::shared_ptr<const Case> present; ///< What it was found for.
        bool hasSameData = false;
        bool hasSameRows = false;
    };

    const Fit& fit() const;
    HoursQuestion ask(const Settings& settings) const;
    void begin(HoursQuestion question);
    void followRun();

    Document& document_;
    ShownPlan& shown_;
    std::shared_ptr<const Simulated> result_;
    Settings studySettings_; ///< The document's when the result was asked for. A run's own may differ from them.
    mutable Fit fit_;
    HoursQuestion pending_;
    QString failure_;
    std::shared_ptr<std::atomic<double>> share_ = std::make_shared<std::atomic<double>>();
    LatestJob job_;
};

} // namespace gridwright
