#include "ui/run/ac_warning.h"

#include "engine/report/ac_tables.h"
#include "engine/study/examination.h"
#include "ui/common/text.h"

namespace gridwright {
namespace {

/// Of the first condition that fails, from the last stage back. Empty if none does.
QString acFailureOf(const Run& run, const std::stop_token& stop) {
    constexpr int mostConditions = 24;
    const Case& network = *run.network;
    const Plan plan = run.plan.value_or(Plan());
    const int scenarios = countOf(network.scenarios);
    const int lastStage = finalSituation(network, run.settings).stage;
    const int conditions = std::min(mostConditions, (run.settings.onlyStage ? 1 : lastStage + 1) * scenarios);
    for (int tried = 0; tried < conditions; ++tried) {
        const Situation situation{lastStage - tried / scenarios, tried % scenarios};
        const FlowComparison flows = checkedFlows(network, run.settings, plan, situation, stop);
        if (stop.stop_requested())
            break;
        const AcExamination found =
            examineAc(network, plan, situation, flows, AcNetwork::Planned, ReactiveLimits::Reported, stop);
        if (found.check.outcome == AcCheck::Outcome::MissingData)
            break;
        if (!found.ofPlan || !found.check.fails())
            continue;
        const QString condition = toQt(network.conditionLabel(situation.stage, situation.scenario));
        return QObject::tr("%1 See AC check%2.")
            .arg(toQt(acHeadline(found.check)), condition.isEmpty() ? condition : QObject::tr(" in %1").arg(condition));
    }
    return {};
}

} // namespace

AcWarning::AcWarning(const ShownPlan& shown) {
    setObjectName("acWarning");
    connect(&shown, &ShownPlan::runChanged, this,
            [this, &shown] { check(shown.hasFinishedPlan() ? shown.run() : nullptr); });
}

void AcWarning::check(const std::shared_ptr<const Run>& run) {
    if (std::exchange(checked_, run) == run)
        return;
    job_.cancel();
    dismiss();
    if (!run || !kindOf(*run->network).hasNetwork() || run->settings.objective == Objective::TotalCost)
        return;
    // A plan without flows has no AC check either, and the AC tab says why.
    job_.start([run](const std::stop_token& stop) { return acFailureOf(*run, stop); },
               [this](const QString& failure) { say(failure, Tone::Caution); }, [this](const QString&) { dismiss(); });
}

} // namespace gridwright
