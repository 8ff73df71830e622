#include "engine/model/radial.h"
#include "engine/model/validation.h"
#include "engine/prepare/draft.h"

#include <utility>

namespace gridwright {
namespace {

/// Of the existing circuits that N-1 takes out, ties aside.
struct OutageCounts {
    int meshed = 0;
    int radial = 0;
};

OutageCounts countOutages(const Case& network) {
    const std::vector<bool> radial = radialProjects(network);
    OutageCounts counts;
    for (const int outage : studiedOutages(network, {.security = Security::SingleOutage})) {
        if (outage >= countOf(radial) || network.corridorKind(outage) == CorridorKind::Tie)
            continue;
        if (const Corridor& own = network.corridors[outage]; own.existing > 0 && network.isLive(own))
            ++(radial[outage] ? counts.radial : counts.meshed);
    }
    return counts;
}

void spareTies(StudyDraft& draft) {
    Case& network = draft.result.network;
    int spared = 0;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        if (network.corridorKind(row) == CorridorKind::Tie && std::exchange(network.corridors[row].outage, false))
            ++spared;
    }
    if (spared > 0)
        draft.result.changes.push_back(
            concat("Breakers and bus ties are taken off the outage list: ", countInWords(spared, "corridor"), "."));
}

std::string outagesInWords(const Case& network, Outages outages) {
    const OutageCounts counts = countOutages(network);
    const int listed = countOf(listedContingencies(network));
    const std::string listedWords = countInWords(listed, "listed contingency", "listed contingencies");
    if (outages == Outages::Listed)
        return "only " + listedWords;
    const std::string more = listed > 0 ? ", and " + listedWords : "";
    if (outages == Outages::All)
        return concat("all outages", counts.meshed == 0 && counts.radial > 0 ? ", since no circuit is meshed" : "",
                      more);
    return concat("meshed outages",
                  counts.radial > 0 ? concat(", which leave out ", countInWords(counts.radial, "radial circuit")) : "",
                  more);
}

void describeEmergencyRatings(StudyDraft& draft) {
    const Settings& rules = draft.rules;
    const std::vector<Corridor>& corridors = draft.result.network.corridors;
    const auto stated = std::ranges::count_if(corridors, [](const Corridor& own) { return own.emergencyMw > 0; });
    const bool anyHigher =
        std::ranges::any_of(corridors, [](const Corridor& own) { return own.emergencyMw > own.capacityMw; });
    const std::string share = concat(100 * rules.emergencyFactor, " % of the normal rating");
    draft.result.changes.push_back(
        !rules.emergencyRatings ? concat("Emergency ratings are off: during an outage, the limit is ", share, ".")
        : stated == 0
            ? concat("Emergency ratings are on, but the case has none: during an outage, the limit is ", share, ".")
            : concat("Emergency ratings are on, and count in ", countInWords(stated, "corridor"),
                     stated < countOf(corridors) ? concat("; in the others, the limit is ", share, ".") : "."));
    const bool overridesFactor = stated > 0 && rules.emergencyRatings;
    if (anyHigher || (rules.emergencyFactor > 1 && !overridesFactor))
        return;
    draft.result.emergencyAdvice =
        concat(stated == 0 ? "The case has no emergency ratings" : "No emergency rating exceeds the normal one",
               ", which makes N-1 plans dear. If circuits may carry more for a short time, ",
               overridesFactor ? "switch emergency ratings off and " : "", "set an emergency factor such as 1.1.");
}

} // namespace

bool wasPrepared(const Case& network) {
    return std::ranges::any_of(
        std::array{preparedSentence, scaledWords, ratedSentence, placeholderSentence, repricedSentence},
        [&](std::string_view words) { return network.description.find(words) != std::string::npos; });
}

Settings plannersRules(const Case& snapshot, Settings settings) {
    if (wasPrepared(snapshot) || snapshot.generation || hasErrors(validateCase(snapshot)))
        return settings;
    if (settings.outages == Outages::All && countOutages(snapshot).meshed > 0)
        settings.outages = Outages::Meshed;
    settings.slack = Slack::Distributed;
    return settings;
}

void settleRules(StudyDraft& draft) {
    // In a study that was prepared before, a tie that fails is the user's choice.
    if (draft.snapshot.description.find(preparedSentence) == std::string::npos)
        spareTies(draft);
    const Settings& rules = draft.rules;
    draft.result.changes.push_back(
        concat(rules.security == Security::None ? "N-1 is off. Switched on, it studies " : "N-1 studies ",
               outagesInWords(draft.result.network, rules.outages), "."));
    describeEmergencyRatings(draft);
    if (rules.dispatch == Dispatch::Fixed)
        draft.result.changes.emplace_back(rules.slack == Slack::Distributed
                                              ? "The slack is distributed over the units, within their limits."
                                              : "The slack is at the reference bus.");
}

} // namespace gridwright
