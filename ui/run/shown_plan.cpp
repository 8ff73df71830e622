#include "ui/run/shown_plan.h"

#include "engine/model/contingencies.h"
#include "engine/model/portfolio.h"
#include "engine/model/projects.h"
#include "engine/model/validation.h"
#include "engine/model/what_if.h"
#include "engine/study/insight.h"
#include "engine/study/project_list.h"
#include "engine/study/wording.h"
#include "ui/common/text.h"
#include "ui/document/project_places.h"
#include "ui/run/run_text.h"

#include <algorithm>

namespace gridwright {

ShownPlan::ShownPlan(Document& document, const RunWorker& worker)
    : document_(document), worker_(worker), whatIf_(document) {
    patience_.setSingleShot(true);
    patience_.setInterval(100);
    connect(&patience_, &QTimer::timeout, this, &ShownPlan::publish);
    connect(&document, &Document::wasReset, this, &ShownPlan::startOver);
    connect(&document, &Document::caseChanged, this, &ShownPlan::followCase);
    connect(&document, &Document::runsChanged, this, &ShownPlan::followRuns);
    connect(&document, &Document::conditionChanged, this, &ShownPlan::computeFlows);
    connect(&document, &Document::settingsChanged, this, [this] {
        if (!fitsDocument())
            computeFlows();
    });
    connect(&whatIf_, &WhatIfRun::renewed, this, [this] { followWhatIf(true); });
    connect(&whatIf_, &WhatIfRun::checked, this, [this] { followWhatIf(false); });
    connect(&worker, &RunWorker::started, this, [this] {
        outage_.reset();
        showRun(worker_.live());
    });
    connect(&worker, &RunWorker::progressed, this, [this] {
        if (isLive())
            publish();
    });
    connect(&worker, &RunWorker::ended, this, [this](const std::shared_ptr<const Run>& finished) {
        if (!isWhatIf() && (finished || !isKept()))
            showRun(finished);
    });
}

void ShownPlan::startOver() {
    knownRuns_ = document_.runs();
    run_.reset();
    followsWhatIf_ = false;
    followCase({.rows = true, .electrical = true});
    showRun(!knownRuns_.empty() ? knownRuns_.back() : document_.whatIf().empty() ? nullptr : whatIf_.run());
}

void ShownPlan::followCase(Document::Change change) {
    if (change.rows) {
        overlay_ = {};
        flows_.reset();
        if (std::exchange(outage_, std::nullopt))
            emit viewChanged();
        emit pictureChanged();
    }
    if (change.electrical)
        computeFlows();
}

void ShownPlan::followWhatIf(bool renewed) {
    if (!isWhatIf())
        return;
    run_ = whatIf_.run();
    if (renewed) {
        variant_.reset();
        flowView_ = flowView_ == FlowView::Hidden ? FlowView::Hidden : FlowView::WithPlan;
        computeFlows();
    } else if (!patience_.isActive()) {
        publish();
    }
    emit runChanged();
    emit viewChanged();
    assess();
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
    followsWhatIf_ = false;
    const bool isHandMade = run && run == whatIf_.run();
    whatIf_.setWatched(isHandMade);
    followsWhatIf_ = isHandMade;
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
    return isWhatIf() ? whatIf_.isKept() : std::ranges::count(document_.runs(), run_) > 0;
}

void ShownPlan::keep() {
    if (isWhatIf())
        whatIf_.keep();
    else
        document_.addRun(run_);
}

void ShownPlan::playOutage(std::optional<int> outage) {
    outage_ = outage;
    variant_.reset();
    const bool keepsView = flowView_ == FlowView::WithoutPlan || !outage;
    setFlowView(keepsView ? flowView_ : FlowView::WithPlan);
}

void ShownPlan::showSituation(const Situation& situation, FlowView view) {
    if (flowView_ == FlowView::Hidden && view == FlowView::WithPlan && !situation.outage)
        view = FlowView::Hidden;
    document_.showCondition(situation.stage, situation.scenario);
    if (outage_ == situation.outage && flowView_ == view && !variant_)
        return;
    outage_ = situation.outage;
    variant_.reset();
    setFlowView(view);
}

std::optional<int> ShownPlan::playedOutage() const {
    const bool showsOther = variant_ || flowView_ == FlowView::WorstOutage;
    if (!outage_ || showsOther || isOfTotalCost())
        return std::nullopt;
    const Case& network = document_.network();
    const bool isListed = *outage_ >= countOf(network.corridors) && *outage_ < contingencyCount(network);
    return isListed || hasCircuit(*outage_) ? outage_ : std::nullopt;
}

std::optional<int> ShownPlan::presentOutage(std::optional<int> ofRun) const {
    const int corridors = countOf(run_->network->corridors);
    if (!ofRun || *ofRun < corridors)
        return ofRun;
    const std::vector<std::string> listed = listedContingencies(document_.network());
    const auto found = std::ranges::find(listed, outageName(*run_->network, *ofRun));
    return found == listed.end() ? std::nullopt : std::optional(corridors + static_cast<int>(found - listed.begin()));
}

void ShownPlan::setAfterOutage(AfterOutage after) {
    afterOutage_ = after;
    computeFlows();
}

bool ShownPlan::hasCircuit(int corridor) const {
    const Case& network = document_.network();
    if (corridor >= countOf(network.corridors))
        return false;
    const Corridor& own = network.corridors[corridor];
    const std::shared_ptr<const Plan> plan = flowView_ == FlowView::WithoutPlan ? nullptr : drawnPlan();
    return network.isLive(own) &&
           own.existing + (plan ? newCircuits(network, *plan, document_.stage(), corridor) : 0) > 0;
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
    std::optional<WorstOutage> worst =
        fitsDocument() && run_->verdict && !variant_ && !isOfTotalCost() ? run_->verdict->worstOutage : std::nullopt;
    if (worst)
        worst->situation.outage = presentOutage(worst->situation.outage);
    return worst && worst->situation.outage ? worst : std::nullopt;
}

bool ShownPlan::fitsDocument() const {
    const Case& now = document_.network();
    const auto ends = [](const Corridor& corridor) { return std::pair(corridor.from, corridor.to); };
    return run_ && document_.kind().hasNetwork() && run_->network->stages.size() == now.stages.size() &&
           std::ranges::equal(run_->network->corridors, now.corridors, {}, ends, ends) &&
           projectAssets(*run_->network) == projectAssets(now);
}

void ShownPlan::pointAtCorridor(int corridor) {
    const Case& network = document_.network();
    if (fitsDocument())
        document_.pointAt(
            placeOfProject(network, corridor < countOf(network.corridors) ? projectOf(network, corridor) : corridor));
}

Situation ShownPlan::situation() const {
    Situation shown{document_.stage(), document_.scenario(), playedOutage()};
    if (const std::optional<WorstOutage> worst = worstOutage(); worst && flowView_ == FlowView::WorstOutage)
        shown.outage = worst->situation.outage;
    else if (variant_ && fitsDocument())
        shown.outage = presentOutage(variant_->outage);
    return shown;
}

bool ShownPlan::isOfTotalCost() const {
    return (fitsDocument() ? run_->settings : document_.settings()).objective == Objective::TotalCost;
}

Settings ShownPlan::flowSettings() const {
    Settings settings = fitsDocument() ? run_->settings : document_.settings();
    settings.objective = Objective::Cost;
    return settings;
}

std::shared_ptr<const Plan> ShownPlan::drawnPlan() const {
    return variant_ && fitsDocument() ? shared(variant_->plan) : ownPlan();
}

std::shared_ptr<const Plan> ShownPlan::ownPlan() const {
    if (!fitsDocument())
        return nullptr;
    // The check of one stage alone merges the earlier ones into it, but the hand-made plan keeps them apart.
    if (isWhatIf())
        return shared(planWith(document_.network(), document_.whatIf()));
    return run_->plan ? shared(*run_->plan) : nullptr;
}

/// The overlay's own pointer if it holds the same plan, so that the diagram sees no change.
std::shared_ptr<const Plan> ShownPlan::shared(const Plan& plan) const {
    return overlay_.plan && *overlay_.plan == plan ? overlay_.plan : std::make_shared<const Plan>(plan);
}

void ShownPlan::computeFlows() {
    flows_.reset();
    patience_.start();
    if (!document_.kind().hasNetwork()) {
        job_.cancel();
        whyNoFlows_ = tr("A generation case has no network.");
        return;
    }
    if (isLive()) {
        job_.cancel();
        whyNoFlows_ = tr("The flows follow when the run has ended.");
        return;
    }
    if (isOfTotalCost()) {
        job_.cancel();
        whyNoFlows_ = tr("A total-cost plan has the flows of its simulated hours.");
        return publish();
    }
    whyNoFlows_ = tr("Computing the flows…");
    job_.start(
        [network = document_.snapshot(), settings = flowSettings(), plan = drawnPlan(),
         after = playedOutage() ? afterOutage_ : AfterOutage::Reschedule,
         situation = situation()](const std::stop_token& stop) {
            throwIfErrors(validateCase(*network));
            throwIfErrors(validateSettings(*network, settings));
            if (!plan || buildsOnlyCircuits(*network, *plan))
                return compareFlows(*network, settings, plan ? *plan : Plan(), situation, stop, after);
            // The existing network cannot have the dispatch of one with other plants, so each has its own.
            const AsBuilt built = asBuilt(*network, *plan, situation.stage);
            return FlowComparison{compareFlows(*network, settings, Plan(), situation, stop, after).after,
                                  compareFlows(built.network, settings, built.circuits, situation, stop, after).after};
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
    const std::optional<int> outage = playedOutage();
    if (!outage)
        return planCaption();
    const QString generators = flowSettings().dispatch == Dispatch::Fixed ? QString()
                               : afterOutage_ == AfterOutage::Hold        ? tr(", before rescheduling")
                                                                          : tr(", after rescheduling");
    return tr("%1; %2 out%3")
        .arg(run_ ? planCaption() : tr("The existing network"), toQt(outageLabel(document_.network(), *outage)),
             generators);
}

QString ShownPlan::planCaption() const {
    if (!run_)
        return flows_ || isOfTotalCost() ? tr("The existing network") : QString();
    const QString name = toQt(run_->name);
    if (!fitsDocument())
        return tr("The existing network: corridors, candidates or stages have changed since %1").arg(name);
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
