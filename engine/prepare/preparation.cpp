#include "engine/prepare/preparation.h"

#include "engine/model/edits.h"
#include "engine/model/prices.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/prepare/draft.h"
#include "engine/prepare/peak_flows.h"
#include "engine/prepare/schedule.h"

#include <cmath>

namespace gridwright {
namespace {

Settings forLeastCost(Settings settings) {
    settings.onlyStage.reset();
    settings.budget.reset();
    if (settings.objective == Objective::TotalCost)
        settings.dispatch = Dispatch::Reschedule;
    settings.objective = Objective::Cost;
    return settings;
}

/// Links are equipment with a rating, so they keep their schedule.
void growDemand(StudyDraft& draft) {
    const Preparation& wanted = draft.wanted;
    if (wanted.growthPercent == 0 && wanted.stageCount == 1)
        return;
    Case& network = draft.result.network;
    const double factor = 1 + wanted.growthPercent / 100;
    if (wanted.stageCount > 1) {
        const double rate = std::pow(factor, 1 / (wanted.stageCount * wanted.yearsPerStage)) - 1;
        makeStages(network, {wanted.stageCount, wanted.firstYear, wanted.yearsPerStage, rate, true});
    }
    const auto scale = [factor](std::initializer_list<Profile*> profiles) {
        for (Profile* profile : profiles) {
            for (double& value : *profile)
                value = roundToDigits(value * factor, 12);
        }
    };
    for (Load& load : network.loads)
        scale({&load.mw, &load.mvar});
    for (Generator& unit : network.generators) {
        if (unit.existing == 0)
            continue;
        scale({&unit.scheduledMw, &unit.maxMw, &unit.minMw});
        scaleCostCurve(unit, factor);
    }
    const auto lastLoad = [](const Case& own) { return formatNumber(peakLoadMw(own, countOf(own.stages) - 1), 1); };
    draft.result.changes.push_back(
        concat("Load and generation change by ", wanted.growthPercent > 0 ? "+" : "", wanted.growthPercent,
               " %: the load goes from ", lastLoad(draft.snapshot), " to ", lastLoad(network), " MW",
               wanted.stageCount == 1 ? "."
                                      : concat(", in ", wanted.stageCount, " stages from ", wanted.firstYear, " to ",
                                               *network.stages.back().year, "."),
               network.links.empty() ? "" : " DC links keep their rating and schedule."));
    if (wanted.stageCount > 1 && draft.snapshot.stages.size() > 1)
        draft.result.cautions.push_back(
            concat("The new stages replace the case's ", draft.snapshot.stages.size(), "."));
    draft.record(concat(scaledWords, factor, "."));
}

void describeBalance(StudyDraft& draft, const std::vector<ScheduleBalance>& balances) {
    const auto most = [&](auto measure) { return *std::ranges::max_element(balances, {}, measure); };
    const auto inMw = [&](double mw) {
        return concat(balances.size() > 1 ? "up to " : "", formatNumber(std::abs(mw), std::abs(mw) < 1 ? 3 : 1), " MW");
    };
    const double raisedMw = most([](const ScheduleBalance& own) { return std::abs(own.raisedMw); }).raisedMw;
    const int beyond = most(&ScheduleBalance::unitsBeyondLimits).unitsBeyondLimits;
    std::vector<std::string> ways;
    if (beyond > 0)
        ways.push_back(concat(countInWords(beyond, "unit"),
                              beyond > 1 ? " are brought within their limits" : " is brought within its limits"));
    if (std::abs(raisedMw) >= negligibleScheduleMw)
        ways.push_back(concat("generation ", raisedMw > 0 ? "rises" : "falls", " by ", inMw(raisedMw)));
    if (!ways.empty())
        draft.result.changes.push_back(concat("To balance the load, ", listInWords(ways),
                                              ". The units share the difference in proportion to their room."));
    if (const double mw = most(&ScheduleBalance::lackingMw).lackingMw; mw >= negligibleScheduleMw)
        draft.result.cautions.push_back(concat("Even at their maximums, the units fall short of the load by ", inMw(mw),
                                               ". No circuit mends that: add generation or lower the load."));
    if (const double mw = most(&ScheduleBalance::excessMw).excessMw; mw >= negligibleScheduleMw)
        draft.result.cautions.push_back(concat("Even at their minimums, the units exceed the load by ", inMw(mw),
                                               ". Take some out of service, or lower their minimums."));
}

void balanceDraft(StudyDraft& draft) {
    Case& network = draft.result.network;
    // A case that is only ever rescheduled stays without a schedule.
    if (!network.hasSchedule() && draft.rules.dispatch == Dispatch::Reschedule)
        return;
    const std::vector<Generator> before = network.generators;
    const std::size_t said = draft.result.changes.size();
    describeBalance(draft, balanceSchedules(network));
    if (network.generators == before)
        return;
    if (draft.result.changes.size() == said)
        draft.result.changes.emplace_back("To balance each separate system, its units share the difference in "
                                          "proportion to their room.");
    draft.record("The schedule was balanced within the units' limits.");
}

/// Returns the number of faults that the candidates leave, too.
std::pair<Prepared, int> draftStudy(const Case& snapshot, const Settings& settings, const Preparation& preparation,
                                    const std::stop_token& stop) {
    StudyDraft draft(snapshot, settings, preparation, stop);
    draft.record(preparedSentence);
    growDemand(draft);
    balanceDraft(draft);
    throwIfErrors(validateCase(draft.result.network));
    throwIfErrors(validateSettings(draft.result.network, draft.rules));
    fillRatings(draft);
    settleRules(draft);
    const int faults = proposeCandidates(draft);
    for (int project = 0; project < countOf(draft.changes); ++project) {
        draft.changes[project].corridor = project;
        if (draft.changes[project].rated || draft.changes[project].proposed)
            draft.result.corridors.push_back(draft.changes[project]);
    }
    throwIfErrors(validateCase(draft.result.network));
    return {std::move(draft.result), faults};
}

} // namespace

StudyDraft::StudyDraft(const Case& snapshot, const Settings& settings, const Preparation& wanted, std::stop_token stop)
    : snapshot(snapshot), rules(forLeastCost(settings)), wanted(wanted), stop(std::move(stop)),
      keepsPrices(hasCandidates(snapshot) && !wanted.reprices),
      costs(keepsPrices ? inUnit(wanted.costs, snapshot.costUnit).value_or(wanted.costs) : wanted.costs),
      estimator(snapshot, costs, wanted.assumedKv), result{snapshot}, changes(snapshot.corridors.size()) {}

void StudyDraft::record(std::string_view sentence) {
    std::string& description = result.network.description;
    if (description.find(sentence) == std::string::npos)
        description += concat(description.empty() ? "" : description.ends_with('.') ? " " : ". ", sentence);
}

Prepared prepareStudy(const Case& snapshot, const Settings& settings, const Preparation& preparation,
                      const std::stop_token& stop) {
    requireNetwork(snapshot, "Preparing a study");
    throwIfErrors(validateCase(snapshot));
    requireValid(preparation.costs);
    auto [prepared, faults] = draftStudy(snapshot, settings, preparation, stop);
    if (faults == 0)
        return std::move(prepared);
    Preparation more = preparation;
    more.moreCandidates = true;
    const int left = preparation.moreCandidates ? faults : draftStudy(snapshot, settings, more, stop).second;
    prepared.offersMore = left < faults;
    prepared.shortfall += left == 0       ? " More candidates mend this."
                          : left < faults ? " More candidates mend a part of this."
                                          : " No circuit that can be proposed mends this. Add corridors or generators "
                                            "of your own, allow longer new corridors, or ease the rules.";
    return std::move(prepared);
}

Preparation usualPreparation(const Case& snapshot) {
    return hasCandidates(snapshot) ? Preparation{.parallels = Parallels::None, .newCorridors = 0} : Preparation();
}

bool hasCandidates(const Case& network) {
    return std::ranges::any_of(network.corridors, [](const Corridor& corridor) { return corridor.maxNew > 0; });
}

} // namespace gridwright
