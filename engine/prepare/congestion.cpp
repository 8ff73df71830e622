#include "engine/prepare/congestion.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace gridwright {
namespace {

std::vector<int> findTwins(const Case& network) {
    std::map<std::tuple<int, int, double, double, double, double, double, bool>, int> firsts;
    std::vector<int> twins(network.corridors.size());
    // A row that is a candidate already stands for its twins.
    for (const bool candidates : {true, false}) {
        for (int row = 0; row < countOf(twins); ++row) {
            const Corridor& own = network.corridors[row];
            if ((own.maxNew > 0) != candidates)
                continue;
            const auto key =
                std::tuple(std::min(own.from, own.to), std::max(own.from, own.to), own.reactancePu * own.tap,
                           own.from < own.to ? own.shiftDeg : -own.shiftDeg, own.capacityMw.value_or(0),
                           own.emergencyMw.value_or(0), own.lengthKm.value_or(0), own.outage);
            const bool mayHaveTwin = network.isLive(own) && own.existing > 0 && own.transformer.empty();
            twins[row] = mayHaveTwin ? firsts.try_emplace(key, row).first->second : projectOf(network, row);
        }
    }
    return twins;
}

} // namespace

Congestion::Congestion(const Case& network, const Settings& rules, const std::stop_token& stop)
    : network_(network), screening_(network, rules, stop), projects_(network), twins_(findTwins(network)), stop_(stop) {
    for (int row = 0; const Corridor& corridor : network.corridors)
        corridorsBetween_.emplace(std::minmax(corridor.from, corridor.to), row++);
}

std::optional<int> Congestion::projectBeside(int corridor, const std::vector<int>& left) const {
    if (left[twins_[corridor]] > 0)
        return twins_[corridor];
    const Corridor& own = network_.corridors[corridor];
    for (auto [other, end] = corridorsBetween_.equal_range(std::minmax(own.from, own.to)); other != end; ++other) {
        if (const int project = projects_.ofCorridor(other->second); left[project] > 0)
            return project;
    }
    return std::nullopt;
}

std::optional<int> Congestion::projectJoining(const Imbalance& imbalance, const std::vector<int>& left) const {
    const Contingency none;
    const Contingency& lost = imbalance.outage ? screening_.contingency(*imbalance.outage) : none;
    const auto isInside = [&](int bus) { return std::ranges::binary_search(imbalance.buses, bus); };
    std::optional<int> cheapest;
    for (int row = 0; row < countOf(left) && !imbalance.buses.empty(); ++row) {
        const Corridor& own = network_.corridors[row];
        const int project = projects_.ofCorridor(row);
        if (left[project] > 0 && isInside(own.from) != isInside(own.to) && network_.isLive(own) &&
            lost.lostIn(row) < Contingency::all && (!cheapest || projects_[project].cost < projects_[*cheapest].cost))
            cheapest = project;
    }
    return cheapest;
}

std::vector<int> Congestion::nextSteps(Screening::Findings& found, const std::vector<int>& circuits,
                                       const std::vector<int>& left) const {
    std::vector<int> steps(left.size());
    // Flows mean little until the intact network is joined up.
    bool joinsIntact = false;
    for (const Imbalance& imbalance : found.imbalances) {
        if (const std::optional<int> project = projectJoining(imbalance, left)) {
            steps[*project] = 1;
            joinsIntact = joinsIntact || !imbalance.outage;
        }
    }
    for (int corridor = 0; corridor < countOf(circuits) && !joinsIntact; ++corridor) {
        const WorstLoading& worst = found.loadings[corridor];
        if (!worst.isTooMuch())
            continue;
        if (const std::optional<int> project = projectBeside(corridor, left)) {
            const double wanted = std::max(std::ceil((worst.loading - 1) * circuits[corridor] / 2), 1.0);
            steps[*project] = std::max(steps[*project], static_cast<int>(std::min<double>(wanted, left[*project])));
        } else if (worst.cutsOff && !stop_.stop_requested()) {
            for (Imbalance& imbalance : screening_.cutOffBy(corridor, circuits)) {
                if (const std::optional<int> joining = projectJoining(imbalance, left))
                    steps[*joining] = std::max(steps[*joining], 1);
                found.imbalances.push_back(std::move(imbalance));
            }
        }
    }
    return steps;
}

void Congestion::noteWhatIsLeft(const Screening::Findings& found, CongestionRelief& relief) const {
    std::vector<int> rows;
    for (int row = 0; row < countOf(found.loadings); ++row) {
        if (found.loadings[row].isOverloaded())
            rows.push_back(row);
    }
    std::ranges::stable_sort(rows, std::greater(), [&](int row) { return found.loadings[row].loading; });
    std::set<int> named;
    for (const int row : rows) {
        if (named.insert(twins_[row]).second)
            relief.overloaded.push_back(twins_[row]);
    }
    // What fails in the intact network, or in several scenarios, counts once.
    std::set<std::pair<std::optional<int>, std::vector<int>>> seen;
    for (const Imbalance& own : found.imbalances) {
        if (!seen.contains({std::nullopt, own.buses}) && seen.emplace(own.outage, own.buses).second)
            relief.imbalances.push_back(own);
    }
}

CongestionRelief Congestion::relieve(const std::vector<int>& least, const std::vector<int>& most) const {
    CongestionRelief relief{.before = std::vector<WorstLoading>(least.size()), .added = least};
    std::vector<int> circuits;
    std::vector<int> left(least.size());
    // Later rounds try only the outages that did harm, but the last one tries all.
    std::vector<int> outages = screening_.outages();
    constexpr int mostRounds = 200;
    for (int round = 0; !stop_.stop_requested(); ++round) {
        projects_.standingCircuits([&](int project) { return relief.added[project]; }, circuits);
        if (round < mostRounds)
            std::ranges::transform(most, relief.added, left.begin(), std::minus());
        else
            std::ranges::fill(left, 0);
        Screening::Findings found = screening_.screen(circuits, outages);
        if (round == 0)
            relief.before = found.loadings;
        const std::vector<int> steps = nextSteps(found, circuits, left);
        if (std::ranges::count(steps, 0) < countOf(steps)) {
            std::ranges::transform(relief.added, steps, relief.added.begin(), std::plus());
            outages = std::move(found.harmful);
        } else if (outages.size() < screening_.outages().size()) {
            outages = screening_.outages();
        } else {
            noteWhatIsLeft(found, relief);
            break;
        }
    }
    return relief;
}

} // namespace gridwright
