#include "ui/run/shown_plan.h"

#include "engine/model/validation.h"
#include "engine/study/insight.h"
#include "ui/common/text.h"
#include "ui/run/run_text.h"

#include <algorithm>

namespace gridwright {

ShownPlan::ShownPlan(Document& document, const RunWorker& worker) : document_(document), worker_(worker) {
    patience_.setSingleShot(true);
    patience_.setInterval(100);
    connect(&patience_, &QTimer::timeout, this, &ShownPlan::publish);
    connect(&document, &Document::wasReset, this, &ShownPlan::startOver);
    connect(&document, &Document::caseChanged, this, &ShownPlan::followCase);
    connect(&document, &Document::runsChanged, this, &ShownPlan::followRuns);
    connect(&document, &Document::conditionChanged, this, &ShownPlan::computeFlows);
    connect(&document, &Document::settingsChanged, this, [this] {
        if (!run_)
            computeFlows();
    });
    connect(&worker, &RunWorker::started, this, [this] { showRun(worker_.live()); });
    connect(&worker, &RunWorker::progressed, this, [this] {
        if (isLive())
            publish();
    });
    connect(&worker, &RunWorker::ended, this, [this](const std::shared_ptr<const Run>& finished) {
        if (finished || !isKept())
            showRun(finished);
    });
}

void ShownPlan::startOver() {
    knownRuns_ = document_.runs();
    run_.reset();
    followCase({.rows = true, .electrical = true});
    showRun(knownRuns_.empty() ? nullptr : knownRuns_.back());
}

void ShownPlan::followCase(Document::Change change) {
    if (change.rows) {
        overlay_ = {};
        flows_.reset();
        emit pictureChanged();
    }
    if (change.electrical)
        computeFlows();
}

void ShownPlan::followRuns() {
    const RunList before = std::exchange(knownRuns_, document_.runs());
    if (isKept() || std::ranges::count(before, run_) == 0)
        return assess();
    // The shown run was renamed or deleted: show the one that is now in its place.
    const auto place = static_cast<int>(std::ranges::find(before, run_) - before.begin());
    showRun(knownRuns_.empty() ? nullptr : knownRuns_[std::min(place, countOf(knownRuns_) - 1)]);
}

void ShownPlan::showRun(std::shared_ptr<const Run> run) {
    run_ = std::move(run);
    variant_.reset();
    flowView_ = flowView_ == FlowView::Hidden ? FlowView::Hidden : FlowView::WithPlan;
    if (fitsDocument() && run_->settings.onlyStage)
        document_.showCondition(*run_->settings.onlyStage, document_.scenario());
    computeFlows();
    emit runChanged();
    emit viewChanged();
    assess();
}

bool ShownPlan::isKept() const {
    return std::ranges::count(document_.runs(), run_) > 0;
}

void ShownPlan::assess() {
    assessment_ = run_ ? withBestBound(*run_, document_.runs()) : Run();
    emit assessed();
}

void ShownPlan::showVariant(std::optional<Variant> variant) {
    variant_ = std::move(variant);
    setFlowView(flowView_ == FlowView::Hidden ? FlowView::Hidden : FlowView::WithPlan);
}

void ShownPlan::setFlowView(FlowView view) {
    flowView_ = view;
    if (const std::optional<WorstOutage> worst = worstOutage(); worst && view == FlowView::WorstOutage)
        document_.showCondition(worst->situation.stage, worst->situation.scenario);
    computeFlows();
    emit viewChanged();
}

std::optional<WorstOutage> ShownPlan::worstOutage() const {
    return fitsDocument() && run_->verdict && !variant_ ? run_->verdict->worstOutage : std::nullopt;
}

bool ShownPlan::fitsDocument() const {
    const Case& now = document_.network();
    const auto ends = [](const Corridor& corridor) { return std::pair(corridor.from, corridor.to); };
    return run_ && !now.generation && run_->network->stages.size() == now.stages.size() &&
           std::ranges::equal(run_->network->corridors, now.corridors, {}, ends, ends);
}

void ShownPlan::selectCorridor(int corridor) {
    if (fitsDocument())
        document_.select({.corridors = {corridor}});
}

Situation ShownPlan::situation() const {
    Situation shown{document_.stage(), document_.scenario()};
    if (const std::optional<WorstOutage> worst = worstOutage(); worst && flowView_ == FlowView::WorstOutage)
        shown.outage = worst->situation.outage;
    else if (variant_ && fitsDocument())
        shown.outage = variant_->outage;
    return shown;
}

std::shared_ptr<const Plan> ShownPlan::drawnPlan() const {
    if (!fitsDocument())
        return nullptr;
    const std::optional<Plan>& own = run_->plan;
    const Plan* plan = variant_ ? &variant_->plan : own ? &*own : nullptr;
    if (!plan)
        return nullptr;
    return overlay_.plan && *overlay_.plan == *plan ? overlay_.plan : std::make_shared<const Plan>(*plan);
}

void ShownPlan::computeFlows() {
    flows_.reset();
    patience_.start();
    if (document_.network().generation) {
        job_.cancel();
        whyNoFlows_ = tr("A generation case has no network.");
        return;
    }
    if (isLive()) {
        job_.cancel();
        whyNoFlows_ = tr("The flows follow when the run has ended.");
        return;
    }
    whyNoFlows_ = tr("Computing the flows…");
    Settings settings = fitsDocument() ? run_->settings : document_.settings();
    settings.objective = Objective::Cost;
    job_.start(
        [network = document_.snapshot(), settings, plan = drawnPlan(),
         situation = situation()](const std::stop_token& stop) {
            throwIfErrors(validateCase(*network));
            throwIfErrors(validateSettings(*network, settings));
            return compareFlows(*network, settings, plan ? *plan : Plan(), situation, stop);
        },
        [this](FlowComparison flows) {
            flows_ = std::make_shared<const FlowComparison>(std::move(flows));
            publish();
        },
        [this](const QString& message) {
            whyNoFlows_ = tr("There are no flows to show. %1").arg(message);
            publish();
        });
}

QString ShownPlan::caption() const {
    if (!run_)
        return flows_ ? tr("The existing network") : QString();
    const QString name = toQt(run_->name);
    if (!fitsDocument())
        return tr("The existing network: corridors or stages have changed since %1").arg(name);
    if (flowView_ == FlowView::WithoutPlan)
        return tr("The existing network, before %1").arg(name);
    const QString subject = variant_                     ? variant_->caption
                            : isLive()                   ? tr("%1, in progress").arg(name)
                            : name == outcomeText(*run_) ? name
                                                         : QString("%1: %2").arg(name, outcomeText(*run_));
    return document_.isOutdated(*run_) ? tr("%1 (outdated; drawn on the present data)").arg(subject) : subject;
}

void ShownPlan::publish() {
    patience_.stop();
    const bool before = flowView_ == FlowView::WithoutPlan;
    Overlay next{.plan = before ? nullptr : drawnPlan(), .outage = situation().outage, .caption = caption()};
    if (flows_ && flowView_ != FlowView::Hidden)
        next.flows = {flows_, before ? &flows_->before : &flows_->after};
    const auto parts = [](const Overlay& overlay) { return std::tie(overlay.plan, overlay.flows, overlay.caption); };
    if (isLive() && parts(next) == parts(overlay_))
        return;
    overlay_ = std::move(next);
    emit pictureChanged();
}

} // namespace gridwright
