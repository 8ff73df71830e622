#include "engine/transmission/large/stage_search.h"

#include <numeric>

namespace gridwright {

bool isLargeGridStudy(const Problem& problem) {
    for (int stage = 1; stage < problem.stageCount(); ++stage) {
        if (problem.weight(stage) > problem.weight(stage - 1))
            return false;
    }
    const Restrictions& restrictions = problem.restrictions();
    return problem.grid().busCount > mostBusesOfSmallGrid && !problem.pursuesAdequacy() &&
           restrictions.leastYears == 0 && restrictions.excluded.empty();
}

StageSearch::StageSearch(const Problem& problem, int stage, StageCounts counts, std::stop_token stop)
    : problem_(&problem), stage_(stage), stop_(std::move(stop)), counts_(std::move(counts)) {
    const NetworkFactor factor(problem.grid());
    for (int scenario = 0; scenario < problem.scenarioCount(); ++scenario) {
        lists_.emplace_back(problem, Situation{stage, scenario}, injectionsIn({stage, scenario}), factor);
        for (const int outage : problem.outages()) {
            if (!problem.contingency(outage).isOneCircuit())
                unwatched_.push_back({stage, scenario, outage});
        }
    }
    // The least violation must outweigh several of the dearest circuits.
    for (const Project& project : problem.projects())
        penaltyPrice_ = std::max(penaltyPrice_, project.most > 0 ? 100 * project.cost : 0);
    setBuilt({}, 1);
    sweep();
}

/// With rescheduling, each generator moves from its schedule by the same share of its room.
std::vector<double> StageSearch::injectionsIn(const Situation& situation) const {
    const auto point = problem_->pointIn(situation);
    std::vector<double> injectionsMw = point->preferredMw;
    const double missingMw = std::reduce(point->demandMw.begin(), point->demandMw.end()) -
                             std::reduce(injectionsMw.begin(), injectionsMw.end());
    const std::vector<double>& limitsMw = missingMw > 0 ? point->maxMw : point->minMw;
    const double roomMw =
        std::reduce(limitsMw.begin(), limitsMw.end()) - std::reduce(injectionsMw.begin(), injectionsMw.end());
    const double share = roomMw == 0 ? 0 : std::clamp(missingMw / roomMw, 0.0, 1.0);
    for (int bus = 0; bus < countOf(injectionsMw); ++bus)
        injectionsMw[bus] = std::lerp(injectionsMw[bus], limitsMw[bus], share) - point->demandMw[bus];
    for (const LinkFlow& link : point->links) {
        injectionsMw[link.to] += link.range.nearestTo(link.scheduledMw);
        injectionsMw[link.from] -= link.range.nearestTo(link.scheduledMw);
    }
    return injectionsMw;
}

void StageSearch::setLimits(StageCounts limits) {
    counts_.least = std::move(limits.least);
    counts_.most = std::move(limits.most);
}

double StageSearch::value() const {
    double penalty = 0;
    for (const WatchList& list : lists_)
        penalty += list.totalPenalty();
    return cost() + penaltyPrice_ * penalty;
}

void StageSearch::setBuilt(const Move& move, int sign) {
    for (const Change& change : move)
        counts_.built[change.project] += sign * change.times;
    problem_->projects().standingCircuits([&](int project) { return counts_.built[project]; }, circuits_);
    serves_ = false;
}

void StageSearch::watchOtherContingencies() {
    NetworkFactor factor = lists_.front().factor();
    std::erase_if(unwatched_, [&](const Situation& situation) {
        if (stop_.stop_requested() || !problem_->contingency(*situation.outage).strikes(circuits_))
            return false;
        std::vector<double> injectionsMw = injectionsIn(situation);
        if (WatchList::holds(*problem_, situation, circuits_, injectionsMw, factor))
            return false;
        lists_.emplace_back(*problem_, situation, std::move(injectionsMw), factor).sweep(circuits_);
        return true;
    });
}

void StageSearch::sweep() {
    ++work_;
    for (WatchList& list : lists_)
        list.sweep(circuits_);
    watchOtherContingencies();
    value_ = value();
    serves_ = !stop_.stop_requested() &&
              std::ranges::all_of(lists_, [](const WatchList& list) { return list.totalPenalty() == 0; });
}

/// Builds the cheapest project that joins each unbalanced island to another. Says whether it built any.
bool StageSearch::connectIslands() {
    Move move;
    for (const WatchList& list : lists_) {
        const std::span<const int> islands = list.islands();
        const std::optional<int> outage = list.situation().outage;
        BusGroups joined(countOf(islands));
        for (const int root : list.unbalanced()) {
            std::optional<int> best;
            const auto costOf = [&](int corridor) {
                return problem_->project(problem_->projects().ofCorridor(corridor)).cost;
            };
            for (int corridor = 0; corridor < problem_->corridorCount(); ++corridor) {
                const int project = problem_->projects().ofCorridor(corridor);
                const int from = islands[problem_->branch(corridor).from];
                const int to = islands[problem_->branch(corridor).to];
                const int lost = outage ? problem_->contingency(*outage).lostIn(corridor) : 0;
                if ((from == root || to == root) && joined.firstOf(from) != joined.firstOf(to) &&
                    circuits_[corridor] + counts_.most[project] - counts_.built[project] > lost &&
                    (!best || costOf(corridor) < costOf(*best)))
                    best = corridor;
            }
            if (!best)
                continue;
            joined.join(islands[problem_->branch(*best).from], islands[problem_->branch(*best).to]);
            if (const int project = problem_->projects().ofCorridor(*best);
                std::ranges::count(move, project, &Change::project) == 0)
                move.push_back({project, 1});
        }
        // The outages' islands mean nothing until the intact network is whole.
        if (!move.empty() && !outage)
            break;
    }
    if (move.empty())
        return false;
    setBuilt(move, 1);
    sweep();
    return true;
}

std::vector<StageSearch::Fault> StageSearch::faults() const {
    std::vector<Fault> found;
    for (int list = 0; list < countOf(lists_); ++list) {
        const std::span<const WatchedPair> pairs = lists_[list].pairs();
        for (int pair = 0; pair < countOf(pairs) && lists_[list].unbalanced().empty(); ++pair) {
            if (lists_[list].penalty(pairs[pair]) > 0)
                found.push_back({list, pair});
        }
    }
    return found;
}

double StageSearch::overloadMw() const {
    std::vector<double> worstMw(problem_->corridorCount());
    for (const WatchList& list : lists_)
        list.raiseToOverloads(worstMw);
    return std::reduce(worstMw.begin(), worstMw.end());
}

void StageSearch::roughIn() {
    while (!stop_.stop_requested() && connectIslands()) {
    }
    // The worst first, since doubling them relieves many of the others.
    for (const double leastPenalty : {0.45, 0.25, 0.15}) {
        std::vector<bool> doubled(problem_->projectCount());
        Move move;
        for (const auto& [list, index] : faults()) {
            const WatchedPair& pair = lists_[list].pairs()[index];
            const int project = problem_->projects().ofCorridor(pair.corridor);
            if (lists_[list].penalty(pair) > leastPenalty && counts_.built[project] < counts_.most[project] &&
                !doubled[project]) {
                doubled[project] = true;
                move.push_back({project, 1});
            }
        }
        if (move.empty() || stop_.stop_requested())
            continue;
        setBuilt(move, 1);
        sweep();
    }
    for (WatchList& list : lists_)
        list.season();
}

/// The neighbourhood saw only some of the pairs, so the whole lists judge its move.
bool StageSearch::tryMove(const Move& move) {
    if (move.empty())
        return false;
    const bool served = serves_;
    setBuilt(move, 1);
    for (WatchList& list : lists_)
        list.follow(circuits_);
    if (const double after = value(); after <= value_ + 1e-10 * std::abs(value_)) {
        for (WatchList& list : lists_)
            list.keep();
        value_ = after;
        return true;
    }
    setBuilt(move, -1);
    for (WatchList& list : lists_)
        list.undo(circuits_);
    serves_ = served;
    return false;
}

Move StageSearch::searchAround(const WatchList& list, std::span<const int> focus, int steps, bool dropsFirst,
                               Random& random) {
    ++work_;
    const std::vector<int> projects = Neighbourhood::around(*problem_, counts_, list, focus, random);
    if (projects.empty())
        return {};
    steps = std::min(steps, 4 * countOf(projects) * countOf(projects));
    Move move = Neighbourhood(*problem_, counts_, lists_, projects, penaltyPrice_).search(steps, dropsFirst, random);
    return tryMove(move) ? move : Move();
}

void StageSearch::mendOne(std::span<const Fault> found, Random& random) {
    const Fault fault = found[random.below(countOf(found))];
    const WatchedPair pair = lists_[fault.list].pairs()[fault.pair];
    std::vector<int> focus{pair.corridor};
    if (pair.outage != WatchedPair::noOutage && random.chance(0.7))
        focus.push_back(pair.outage);
    searchAround(lists_[fault.list], focus, 40, false, random);
    // A violation that stays counts for more, so that it may be traded for others that can be mended.
    lists_[fault.list].insist(pair);
    value_ = value();
}

bool StageSearch::mend(int mostTries, Random& random) {
    for (bool isSwept = false; !serves_ && !stop_.stop_requested();) {
        std::vector<Fault> found = faults();
        if (found.empty() || mostTries <= 0) {
            if (isSwept && (mostTries-- <= 0 || !connectIslands()))
                break;
            sweep();
            isSwept = true;
            continue;
        }
        isSwept = false;
        --mostTries;
        mendOne(found, random);
    }
    return serves_;
}

/// The intact network comes first, since it needs no outage to explain it.
std::optional<Situation> StageSearch::worstSituation() const {
    for (const WatchList& list : lists_) {
        if (!list.unbalanced().empty())
            return list.situation();
    }
    const std::vector<Fault> found = faults();
    const auto worst = std::ranges::max_element(found, {}, [&](const Fault& fault) {
        const WatchList& list = lists_[fault.list];
        const WatchedPair& pair = list.pairs()[fault.pair];
        return std::pair(pair.outage == WatchedPair::noOutage && !list.situation().outage, list.penalty(pair));
    });
    return worst == found.end() ? std::nullopt : std::optional(situationOf(*worst));
}

void StageSearch::watchClosely() {
    for (WatchList& list : lists_)
        list.watchFrom(0.4);
    sweep();
}

std::optional<Situation> StageSearch::worstWithout(int project) {
    const Move move{{project, -1}};
    const bool served = serves_;
    setBuilt(move, 1);
    for (WatchList& list : lists_)
        list.follow(circuits_);
    std::optional<Situation> worst = worstSituation();
    if (!worst) {
        StageSearch swept = *this;
        swept.sweep();
        worst = swept.worstSituation();
    }
    setBuilt(move, -1);
    for (WatchList& list : lists_)
        list.undo(circuits_);
    serves_ = served;
    return worst;
}

std::vector<Unmended> StageSearch::violations() const {
    std::vector<Unmended> found;
    for (const WatchList& list : lists_) {
        if (!list.unbalanced().empty())
            found.push_back({list.situation(), std::nullopt, true});
    }
    for (const auto& [index, place] : faults()) {
        const WatchList& list = lists_[index];
        const WatchedPair& pair = list.pairs()[place];
        found.push_back({situationOf({index, place}),
                         list.loading(pair) > 1 ? std::optional(pair.corridor) : std::nullopt, pair.weight > 10});
    }
    return found;
}

} // namespace gridwright
