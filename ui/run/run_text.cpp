#include "ui/run/run_text.h"

#include "engine/model/changes.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/study/total_cost_wording.h"
#include "engine/study/wording.h"
#include "ui/common/text.h"

#include <QObject>

namespace gridwright {
namespace {

/// What the verifier will find, known even while the data have errors.
double plannedCost(const Run& run, const Plan& plan) {
    const std::optional<int> only = run.settings.onlyStage;
    double cost = 0;
    for (const Addition& addition : plan.additions()) {
        const double weight = !only ? run.network->discountFactor(addition.stage) : addition.stage <= *only ? 1 : 0;
        cost += weight * addition.count * projectCost(*run.network, addition.project);
    }
    return cost;
}

} // namespace

QString objectiveText(const Run& run, double value) {
    if (run.settings.objective == Objective::Adequacy)
        return yearsText(value);
    if (run.settings.objective != Objective::TotalCost)
        return toQt(run.network->costText(value));
    const bool isYearly = run.network->stages.size() == 1 || run.settings.onlyStage;
    return (isYearly ? QObject::tr("%1 a year") : QObject::tr("%1 in all"))
        .arg(toQt(moneyInWords(*run.network, value)));
}

QString objectiveTitle(const Run& run) {
    if (run.settings.objective == Objective::TotalCost)
        return withUnit(QObject::tr("Total cost"), toQt(moneyUnit(*run.network)));
    return run.settings.objective == Objective::Adequacy ? QObject::tr("Adequacy (years)")
                                                         : withUnit(QObject::tr("Cost"), toQt(run.network->costUnit));
}

QString outcomeText(const Run& run) {
    const bool isTotal = run.settings.objective == Objective::TotalCost;
    if (!run.verdict && run.plan && run.request.algorithm.empty())
        return isTotal ? QObject::tr("Not priced yet")
                       : QObject::tr("%1, unchecked").arg(toQt(run.network->costText(plannedCost(run, *run.plan))));
    if (!run.verdict) {
        const std::optional<double> best = run.curve.empty() ? std::nullopt : run.curve.back().best;
        return best && run.plan ? objectiveText(run, *best) : QObject::tr("No plan");
    }
    // A sum that lacks some hours would pass for a cheap plan.
    if (run.verdict->totalCost && !run.verdict->totalCost->isComplete())
        return run.status == Status::Unknown ? QObject::tr("Undecided") : QObject::tr("Infeasible");
    QString cost = isTotal ? objectiveText(run, run.verdict->cost) : toQt(run.network->costText(run.verdict->cost));
    if (run.status == Status::Unknown)
        return QObject::tr("%1, undecided").arg(cost);
    if (!run.verdict->feasible)
        return QObject::tr("%1, infeasible").arg(cost);
    if (run.settings.objective == Objective::Adequacy && run.verdict->adequateYears)
        return QObject::tr("%1 for %2").arg(yearsText(*run.verdict->adequateYears), cost);
    return cost;
}

QString methodText(const Run& run) {
    return QString("%1, %2").arg(run.request.algorithm.empty() ? QObject::tr("checked plan")
                                                               : toQt(run.request.algorithm),
                                 toQt(settingsInWords(*run.network, run.settings)));
}

QString outdatedText(const Run& run, const Case& present) {
    return QObject::tr("Outdated. Changed since this run: %1.").arg(toQt(changesInWords(*run.network, present)));
}

QString additionText(const Case& network, const Addition& addition) {
    return toQt(concat(projectLabel(network, addition.project), addition.count > 1 ? concat(" ×", addition.count) : "",
                       network.stages.size() > 1 ? concat(" in stage ", addition.stage + 1) : ""));
}

QString asParagraphs(const QStringList& sentences, const QString& heading) {
    QString text =
        heading.isEmpty() || sentences.isEmpty() ? QString() : "<p style='margin:0 0 2px'><b>" + heading + "</b></p>";
    for (const QString& sentence : sentences)
        text += "<p style='margin:0 0 4px'>" + withColumnTitles(sentence).toHtmlEscaped() + "</p>";
    return text;
}

Tone toneOf(Status status) {
    switch (status) {
    case Status::Optimal:
        return Tone::Good;
    case Status::Feasible:
        return Tone::Accent;
    case Status::NoPlan:
    case Status::Unknown:
        return Tone::Caution;
    case Status::Infeasible:
        break;
    }
    return Tone::Bad;
}

} // namespace gridwright
