#pragma once

#include "ui/diagram/overlay.h"
#include "ui/run/run_worker.h"
#include "ui/run/what_if_run.h"

namespace gridwright {

/// Which run the panels show, and the plan and flows that the diagram draws for it.
/// Flows are always those of the present data, so an outdated run shows how its plan fares now.
class ShownPlan : public QObject {
    Q_OBJECT

public:
    enum class FlowView { WithPlan, WithoutPlan, WorstOutage, Hidden };

    /// A plan to look at in place of the run's own, such as the same with a circuit fewer.
    struct Variant {
        Plan plan;
        QString caption;
        std::optional<int> outage; ///< Among the contingencies of the run's case.
    };

    ShownPlan(Document& document, const RunWorker& worker);

    /// Null for none. It may be the worker's live run, or the what-if run.
    const std::shared_ptr<const Run>& run() const { return run_; }
    bool isLive() const { return run_ && run_ == worker_.live(); }
    /// Whether its result is still to come: from the search, or from the check of a what-if plan.
    bool isPending() const { return isLive() || (isWhatIf() && run_ && !run_->verdict); }
    bool hasFinishedPlan() const { return run_ && run_->plan && run_->verdict; }
    /// It need not be one of the document's: see isKept.
    void showRun(std::shared_ptr<const Run> run);
    bool isKept() const;
    /// Whether the drawn run, or without one the study, pursues total cost. The peak's flows then judge nothing, and
    /// there are none.
    bool isOfTotalCost() const;
    /// Adds the shown run to the document's.
    void keep();
    /// The shown run, with the best bound that any of the document's runs has proven for the same question.
    const Run& assessment() const { return assessment_; }

    WhatIfRun& whatIf() { return whatIf_; }
    /// Whether the what-if run is shown, and followed as it is renewed and checked.
    bool isWhatIf() const { return followsWhatIf_; }
    void showWhatIf() { showRun(whatIf_.run()); }

    /// Takes a contingency, by its place in contingenciesOf, out of the flows of whichever plan is shown, or ends that.
    void playOutage(std::optional<int> outage);
    /// Nothing while a corridor's outage has no circuit to lose, or another outage is shown.
    std::optional<int> playedOutage() const;
    /// The place that an outage of the run's case has in the document, if it is still listed.
    std::optional<int> presentOutage(std::optional<int> ofRun) const;
    /// Turns to the stage and scenario, and plays the outage or ends the one that is played.
    void showSituation(const Situation& situation, FlowView view = FlowView::WithPlan);
    void setAfterOutage(AfterOutage after);
    /// Whether the corridor has a circuit in service, with the drawn plan in the stage shown.
    bool hasCircuit(int corridor) const;

    const std::optional<Variant>& variant() const { return variant_; }
    void showVariant(std::optional<Variant> variant);

    FlowView flowView() const { return flowView_; }
    void setFlowView(FlowView view);
    std::optional<WorstOutage> worstOutage() const;

    /// Whether the run's corridors and stages are still those of the document, so that its plan can be drawn.
    bool fitsDocument() const;
    /// Points at a corridor of the run's case in the document, if it is still the same one there.
    void pointAtCorridor(int corridor);

    /// The plan of the variant or the run, by the document's rows. Null if there is none that fits them.
    std::shared_ptr<const Plan> drawnPlan() const;
    /// The same for the run, whatever variant is drawn.
    std::shared_ptr<const Plan> ownPlan() const;
    const Overlay& overlay() const { return overlay_; }
    /// By the document's rows. Null while they are being computed, or if there are none: see whyNoFlows.
    const std::shared_ptr<const FlowComparison>& flows() const { return flows_; }
    const QString& whyNoFlows() const { return whyNoFlows_; }
    /// The stage, scenario and outage of the flows.
    Situation situation() const;
    Settings flowSettings() const;

signals:
    void runChanged();
    /// The assessment may have changed. It follows every runChanged.
    void assessed();
    /// The variant, the played outage or the flow view has changed.
    void viewChanged();
    /// The overlay and the flows.
    void pictureChanged();

private:
    void followRuns();
    void assess();
    void followCase(Document::Change change);
    void followWhatIf(bool renewed);
    void startOver();
    std::shared_ptr<const Plan> shared(const Plan& plan) const;
    void computeFlows();
    void publish();
    QString planCaption() const;
    QString caption() const;

    Document& document_;
    const RunWorker& worker_;
    WhatIfRun whatIf_;
    std::shared_ptr<const Run> run_;
    bool followsWhatIf_ = false;
    std::optional<int> outage_;
    AfterOutage afterOutage_ = AfterOutage::Hold;
    Run assessment_;
    RunList knownRuns_;
    std::optional<Variant> variant_;
    FlowView flowView_ = FlowView::WithPlan;
    Overlay overlay_;
    std::shared_ptr<const FlowComparison> flows_;
    QString whyNoFlows_;
    QTimer patience_; ///< Quick flows replace the old picture directly, without a blink in between.
    LatestJob job_;
};

} // namespace gridwright
