#include "engine/prepare/draft.h"
#include "engine/prepare/peak_flows.h"

#include <cmath>

namespace gridwright {
namespace {

struct RatingTally {
    int rated = 0;
    int byFlow = 0;
    int withoutVoltage = 0;
};

/// A tie gets no estimate: it is no candidate, so a guessed limit could leave a study without a plan.
std::vector<int> unratedProjects(const Case& network) {
    std::vector<int> projects;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const int project = projectOf(network, row);
        if (!network.corridors[row].capacityMw && network.corridorKind(row) != CorridorKind::Tie &&
            (projects.empty() || projects.back() != project))
            projects.push_back(project);
    }
    return projects;
}

/// The windings of a transformer get one rating, which is no less than any that the case states for them.
void rateProject(StudyDraft& draft, int project, const std::vector<double>& marginsMva, double usualMva,
                 RatingTally& tally) {
    Case& network = draft.result.network;
    const Corridor& first = network.corridors[project];
    const RatingRule rule = draft.wanted.ratings;
    const bool typical = rule != RatingRule::Flow && draft.estimator.knowsVoltage(first);
    const bool surge = rule == RatingRule::SurgeImpedance && !draft.estimator.isTransformer(first);
    const double guessMva = !typical ? usualMva
                            : surge  ? draft.estimator.loadabilityMw(first)
                                     : draft.estimator.typicalRatingMw(first);
    const double leastMva = projectRatingMw(network, project).value_or(guessMva);
    const std::vector<int> rows = corridorsOf(network, project);
    double marginMva = 0;
    for (const int row : rows)
        marginMva = std::max(marginMva, marginsMva[row]);
    for (const int row : rows) {
        if (Corridor& own = network.corridors[row]; !own.capacityMw)
            own.capacityMw =
                std::min(roundedRatingMw(std::max(leastMva, marginMva)), own.emergencyMw.value_or(infinity));
    }
    draft.changes[project].rated = true;
    ++tally.rated;
    tally.withoutVoltage += !typical && rule != RatingRule::Flow ? 1 : 0;
    tally.byFlow += !typical || marginMva > leastMva ? 1 : 0;
}

void describeRatings(StudyDraft& draft, const RatingTally& tally, PeakFlows::Reactive reactive) {
    std::vector<std::string> ways;
    if (tally.byFlow < tally.rated)
        ways.push_back(
            concat(tally.rated - tally.byFlow, draft.wanted.ratings == RatingRule::Voltage
                                                   ? " by voltage class"
                                                   : " by surge-impedance loading or, for transformers, voltage"));
    if (tally.byFlow > 0)
        ways.push_back(concat(tally.byFlow < tally.rated ? toText(tally.byFlow) : "each", " at ",
                              draft.wanted.marginPercent, " % or more over the snapshot's flow"));
    draft.result.changes.push_back(
        concat("Ratings are estimated for ", countInWords(tally.rated, "corridor"), ": ", listInWords(ways), ".",
               reactive == PeakFlows::Reactive::AcFlow ? " They allow for the reactive flow." : ""));
    if (reactive == PeakFlows::Reactive::PowerFactor)
        draft.result.cautions.emplace_back("No AC power flow of the snapshot was found, so the estimated ratings allow "
                                           "for reactive flow by the loads' mean power factor alone.");
    if (tally.withoutVoltage > 0)
        draft.result.cautions.push_back(concat("For want of a voltage, the rating follows the snapshot's flow in ",
                                               countInWords(tally.withoutVoltage, "corridor"),
                                               ". Enter the buses' voltages to rate them by class."));
    draft.record(ratedSentence);
}

} // namespace

double roundedRatingMw(double mw) {
    const double step = std::pow(10, std::floor(std::log10(mw)) - 1);
    return roundToDigits(std::ceil(mw / step - 1e-6) * step, 3);
}

std::optional<double> projectRatingMw(const Case& network, int project) {
    std::optional<double> ratingMw;
    for (const int row : corridorsOf(network, project))
        ratingMw = std::max(ratingMw, network.corridors[row].capacityMw);
    return ratingMw;
}

void fillRatings(StudyDraft& draft) {
    const std::vector<int> unrated = unratedProjects(draft.snapshot);
    if (unrated.empty())
        return;
    if (draft.wanted.ratings == RatingRule::None)
        return draft.result.cautions.push_back(
            concat("No rating limits the flow in ", countInWords(countOf(unrated), "corridor"), "."));
    const PeakFlows peak(draft.snapshot, draft.stop);
    std::vector<double> marginsMva = peak.circuitMva;
    for (double& mva : marginsMva)
        mva *= 1 + draft.wanted.marginPercent / 100;
    // A circuit that happens to be idle in the snapshot is no weaker than most.
    std::vector<double> busyMva = marginsMva;
    std::erase_if(busyMva, [](double mva) { return mva < 1e-3; });
    const double usualMva = medianOr(busyMva, 100);
    RatingTally tally;
    for (const int project : unrated)
        rateProject(draft, project, marginsMva, usualMva, tally);
    describeRatings(draft, tally, peak.reactive);
}

} // namespace gridwright
