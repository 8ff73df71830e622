#include "engine/prepare/trial.h"

#include "engine/model/parallels.h"
#include "engine/model/text.h"
#include "engine/prepare/peak_flows.h"
#include "engine/transmission/plain/verifier.h"

namespace gridwright {
namespace {

/// The screening holds the schedule, so only the verifier can tell whether rescheduling does the rest.
bool servesByRescheduling(const Case& network, Settings rules, const std::vector<int>& built,
                          const std::stop_token& stop) {
    constexpr int mostCorridorsTimesSituations = 1'000'000; // Beyond this, a preview would take too long.
    const double situations = countOf(network.scenarios) * (1.0 + countOf(studiedOutages(network, rules)));
    if (rules.dispatch != Dispatch::Reschedule || situations * countOf(built) > mostCorridorsTimesSituations)
        return false;
    rules.onlyStage = heaviestStage(network);
    const Problem problem(network, rules);
    Plan plan = problem.emptyPlan();
    std::ranges::copy(built, plan.counts().begin());
    const std::optional<Verdict> verdict = verify(problem, plan, stop);
    return verdict && verdict->feasible;
}

std::string imbalanceInWords(const Case& network, const Imbalance& imbalance) {
    const std::string loss = imbalance.outage ? " by the loss of " + outageLabel(network, *imbalance.outage) : "";
    if (imbalance.buses.empty())
        return "generation is left short" + loss;
    const std::vector<bool> stars = network.starBuses();
    std::vector<std::string> labels;
    for (const int bus : imbalance.buses) {
        if (!stars[bus])
            labels.push_back(network.buses[bus].label);
    }
    return concat(labels.size() > 1 ? "buses " : "bus ", listInWords(labels, 3), labels.size() > 1 ? " are" : " is",
                  " cut off", loss);
}

} // namespace

CongestionRelief tryCandidates(const Case& network, const Settings& rules, const std::stop_token& stop) {
    std::vector<int> least;
    std::vector<int> most;
    for (const Project& project : Projects(network)) {
        least.push_back(project.least);
        most.push_back(project.most);
    }
    const Congestion congestion(network, rules, stop);
    CongestionRelief stepwise = congestion.relieve(least, most);
    if (stepwise.faultCount() == 0)
        return stepwise;
    // Candidates elsewhere may relieve what has none beside it.
    CongestionRelief whole = congestion.relieve(most, most);
    for (const CongestionRelief* trial : {&whole, &stepwise}) {
        if (trial->faultCount() > 0 && servesByRescheduling(network, rules, trial->added, stop))
            return {.before = trial->before, .added = trial->added};
    }
    return whole.faultCount() < stepwise.faultCount() ? whole : stepwise;
}

std::string faultsInWords(const Case& network, const CongestionRelief& relief) {
    std::vector<std::string> parts;
    std::vector<std::string> labels;
    for (const std::vector<int>& group :
         groupedBy(relief.overloaded, [&](int project) { return busPairOf(network.corridors[project]); }))
        labels.push_back(withParallelCount(projectLabel(network, group.front()), countOf(group)));
    if (!labels.empty())
        parts.push_back(concat(listInWords(labels, 4), labels.size() > 1 ? " stay" : " stays", " overloaded"));
    constexpr int mostNamed = 2;
    for (int index = 0; index < std::min(countOf(relief.imbalances), mostNamed); ++index)
        parts.push_back(imbalanceInWords(network, relief.imbalances[index]));
    if (const int others = countOf(relief.imbalances) - mostNamed; others > 0)
        parts.push_back(concat("the like happens in ", countInWords(others, "more place")));
    std::string text;
    for (const std::string& part : parts)
        text += (text.empty() ? "" : "; ") + part;
    return text;
}

} // namespace gridwright
