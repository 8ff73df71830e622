#pragma once

#include "ui/diagram/overlay.h"
#include "ui/run/run_worker.h"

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
        std::optional<int> outage;
    };

    ShownPlan(Document& document, const RunWorker& worker);

    /// Null for none. It may be the worker's live run.
    const std::shared_ptr<const Run>& run() const { return run_; }
    bool isLive() const { return run_ && run_ == worker_.live(); }
    bool hasFinishedPlan() const { return run_ && run_->plan && !isLive(); }
    /// It need not be one of the document's: see isKept.
    void showRun(std::shared_ptr<const Run> run);
    bool isKept() const;
    /// The shown run, with the best bound that any of the document's runs has proven for the same question.
    const Run& assessment() const { return assessment_; }

    const std::optional<Variant>& variant() const { return variant_; }
    void showVariant(std::optional<Variant> variant);

    FlowView flowView() const { return flowView_; }
    void setFlowView(FlowView view);
    std::optional<WorstOutage> worstOutage() const;

    /// Whether the run's corridors and stages are still those of the document, so that its plan can be drawn.
    bool fitsDocument() const;
    /// Selects a corridor of the run's case in the document, if it is still the same one there.
    void selectCorridor(int corridor);

    const Overlay& overlay() const { return overlay_; }
    /// By the document's rows. Null while they are being computed, or if there are none: see whyNoFlows.
    const std::shared_ptr<const FlowComparison>& flows() const { return flows_; }
    const QString& whyNoFlows() const { return whyNoFlows_; }
    /// The stage, scenario and outage of the flows.
    Situation situation() const;

signals:
    void runChanged();
    /// The assessment may have changed. It follows every runChanged.
    void assessed();
    /// The variant or the flow view has changed.
    void viewChanged();
    /// The overlay and the flows.
    void pictureChanged();

private:
    void followRuns();
    void assess();
    void followCase(Document::Change change);
    void startOver();
    void computeFlows();
    void publish();
    std::shared_ptr<const Plan> drawnPlan() const;
    QString caption() const;

    Document& document_;
    const RunWorker& worker_;
    std::shared_ptr<const Run> run_;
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
