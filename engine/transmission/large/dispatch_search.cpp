// How DispatchSearch reaches a plan that serves.
//
// A pass gives each scenario a base dispatch, and screens all outages with it. Only those in which it fails need an LP
// of their own, which starts from it and so has few rows. Where an LP has no solution, the circuit is built that meets
// most of its need for the money.
#include "engine/transmission/large/dispatch_search.h"

#include "engine/transmission/held_dispatch.h"

#include <cmath>
#include <map>
#include <numeric>

namespace gridwright {

DispatchSearch::DispatchSearch(const Problem& problem, int stage, StageCounts counts, std::stop_token stop)
    : problem_(&problem), stage_(stage), stop_(std::move(stop)), counts_(std::move(counts)),
      holdsDispatch_(problem.settings().isPreventive()), lp_(problem), failures_(problem.projectCount()),
      isTried_(problem.projectCount()) {
    build({});
    for (int scenario = 0; scenario < problem.scenarioCount(); ++scenario)
        bases_.emplace_back(problem, Situation{stage, scenario}, lp_.factor()).sweep(circuits_);
}

void DispatchSearch::setLimits(StageCounts limits) {
    counts_.least = std::move(limits.least);
    counts_.most = std::move(limits.most);
}

double DispatchSearch::overloadMw() const {
    std::vector<double> worstMw(problem_->corridorCount());
    for (const BaseDispatch& base : bases_)
        base.list().raiseToOverloads(worstMw);
    return std::reduce(worstMw.begin(), worstMw.end());
}

void DispatchSearch::build(const Move& move, int sign) {
    for (const Change& change : move)
        counts_.built[change.project] += sign * change.times;
    problem_->projects().standingCircuits([&](int project) { return counts_.built[project]; }, circuits_);
    for (BaseDispatch& base : bases_)
        base.follow(circuits_);
    serves_ = passIsClean_ = false;
}

void DispatchSearch::moveTo(StageCounts counts, bool holdsDispatch) {
    counts_ = std::move(counts);
    holdsDispatch_ = holdsDispatch && problem_->settings().isPreventive();
    problem_->projects().standingCircuits([&](int project) { return counts_.built[project]; }, circuits_);
    for (BaseDispatch& base : bases_)
        base.sweep(circuits_);
    serves_ = passIsClean_ = false;
    waiting_.clear();
    removals_.clear();
}

std::optional<Shortfall> DispatchSearch::noted(std::optional<Shortfall> shortfall, const Situation& situation) {
    ++work_;
    if (std::optional<Weakness> weakness = shortfall && collects_ ? shortfall->weakness(situation) : std::nullopt)
        weaknesses_.push_back(std::move(*weakness));
    return shortfall;
}

std::optional<Shortfall> DispatchSearch::shortfallIn(const Situation& situation) {
    BaseDispatch& base = bases_[situation.scenario];
    if (!situation.outage && holdsDispatch_)
        return noted(base.hold(lp_), situation);
    if (situation.outage && !problem_->contingency(*situation.outage).strikes(circuits_))
        return std::nullopt;
    lp_.setSituation(circuits_, situation);
    lp_.startFrom(base.generationMw());
    // Shedding doubles the columns, and the usual tolerance is too small to spare a circuit.
    const double allowedMw = problem_->allowedSheddingMw() > 0.01 ? problem_->allowedSheddingMw() : 0;
    const ReducedLp::Outcome outcome = lp_.anyDispatch(allowedMw);
    if (outcome == ReducedLp::Outcome::Optimal)
        return noted(std::nullopt, situation);
    return noted(outcome == ReducedLp::Outcome::Infeasible ? Shortfall::of(*problem_, lp_, situation) : Shortfall(),
                 situation);
}

/// By project, as shares of the need.
std::vector<double> DispatchSearch::gainsOf(const Shortfall& shortfall) const {
    std::vector<double> gains(problem_->projectCount());
    for (int corridor = 0; corridor < countOf(shortfall.gainsMw); ++corridor)
        gains[problem_->projects().ofCorridor(corridor)] += shortfall.gainsMw[corridor] / shortfall.needMw;
    return gains;
}

/// Limits that the LP has not met yet may add to the need, so it counts `caution` times.
/// A circuit that does harm may go, but only if no addition helps much.
std::optional<Change> DispatchSearch::chooseChange(const Shortfall& shortfall, std::span<const Change> barred,
                                                   double caution, Random& random) const {
    std::optional<Change> best;
    std::pair<int, double> bestScore;
    for (int project = 0; const double gain : gainsOf(shortfall)) {
        const Change change{project++, gain > 0 ? 1 : -1};
        const auto isSame = [&](const Change& own) {
            return own.project == change.project && own.times * change.times > 0;
        };
        if (std::abs(gain) < 1e-3 || !counts_.allows(change) || std::ranges::any_of(barred, isSame))
            continue;
        // The estimate is the most that a circuit can do: its own reactance takes up to half of that away.
        const double share = std::min(std::abs(gain) * random.uniform(0.5, 1) / caution, 1.0);
        const double price = problem_->project(change.project).cost * random.uniform(1, 1.3) + 1e-9;
        const std::pair score = gain > 0 ? std::pair(std::abs(gain) > 0.04 ? 2 : 0, share / price)
                                         : std::pair(std::abs(gain) > 0.04 ? 1 : -1, share);
        if (!best || score > bestScore) {
            best = change;
            bestScore = score;
        }
    }
    return best;
}

void DispatchSearch::remember(int project, const Situation& situation) {
    constexpr int mostRemembered = 6;
    std::vector<Situation>& known = failures_[project];
    std::erase(known, situation);
    known.insert(known.begin(), situation);
    known.resize(std::min(countOf(known), mostRemembered));
}

/// Those outages that the base dispatch does not serve by itself, after a sweep. The worst is last.
std::vector<Situation> DispatchSearch::doubtfulSituations(int scenario) {
    const WatchList& list = bases_[scenario].list();
    std::vector<Situation> doubtful;
    for (const int outage : problem_->outages()) {
        const Contingency& contingency = problem_->contingency(outage);
        if (!contingency.isOneCircuit() || !list.unbalanced().empty() ||
            list.overloadsAfter(contingency.circuits.front().corridor))
            doubtful.push_back({stage_, scenario, outage});
    }
    // What the worst need is likely to mend the others too.
    const std::vector<double> strains = strainsOf(list);
    std::ranges::stable_sort(doubtful, {}, [&](const Situation& situation) {
        const Contingency& contingency = problem_->contingency(*situation.outage);
        return contingency.isOneCircuit() ? strains[contingency.circuits.front().corridor] : infinity;
    });
    return doubtful;
}

/// For the intact network, it also sets the base dispatch and sweeps.
std::optional<Shortfall> DispatchSearch::shortfallInPass(const Situation& situation) {
    if (situation.outage)
        return shortfallIn(situation);
    BaseDispatch& base = bases_[situation.scenario];
    if (!holdsDispatch_) {
        // Room in the intact network lets most outages pass without an LP.
        std::optional<Shortfall> shortfall = shortfallIn(situation);
        if (!shortfall) {
            base.serveIntact(problem_->hasOutages() ? 0.9 : 1);
            base.sweep(circuits_);
        }
        return shortfall;
    }
    for (bool isSwept = false; !stop_.stop_requested(); isSwept = true) {
        const std::vector<double> beforeMw = base.settingsMw();
        if (std::optional<Shortfall> shortfall = shortfallIn(situation))
            return shortfall;
        bool isBroken = false;
        if (isSwept && base.settingsMw() == beforeMw) {
            for (const int outage : problem_->outages())
                isBroken |= !problem_->contingency(outage).isOneCircuit() && base.addIfBroken(lp_, outage);
            if (!isBroken)
                break;
        }
        base.sweep(circuits_);
    }
    return std::nullopt;
}

/// Undoes the unconfirmed move that is most to blame, if any is.
bool DispatchSearch::takeBack(const Situation& situation, const Shortfall& shortfall) {
    const std::vector<double> gains = gainsOf(shortfall);
    const auto blameOf = [&](const Move& move) {
        double blame = 0;
        for (const auto& [project, times] : move)
            blame -= counts_.allows({project, -times}) ? times * gains[project] : infinity;
        return blame;
    };
    const auto worst = std::ranges::max_element(unconfirmed_, {}, blameOf);
    if (worst == unconfirmed_.end() || blameOf(*worst) < 0.2)
        return false;
    for (const Change& change : *worst)
        remember(change.project, situation);
    build(*worst, -1);
    unconfirmed_.erase(worst);
    return true;
}

/// False if it was cut short.
bool DispatchSearch::mendIn(const Situation& situation, int& triesLeft, Random& random) {
    constexpr int mostForOneLimit = 25;
    // One situation may want a circuit gone that another keeps asking for. After two such rounds it stays.
    Move barred;
    for (const Change& removal : removals_) {
        if (std::ranges::count(removals_, removal.project, &Change::project) > 1)
            barred.push_back(removal);
    }
    std::map<int, int> tries; // By corridor.
    while (const std::optional<Shortfall> shortfall = shortfallInPass(situation)) {
        passIsClean_ = false;
        if (triesLeft <= 0 || stop_.stop_requested())
            return false;
        if (takeBack(situation, *shortfall))
            continue;
        --triesLeft;
        const std::optional<Weakness> weakness = shortfall->weakness(situation);
        const bool isLimit = weakness && weakness->kind == Weakness::Kind::Limit;
        const std::optional<Change> change = chooseChange(*shortfall, barred, mostCaution, random);
        if (!change || (isLimit && ++tries[weakness->place] > mostForOneLimit)) {
            unmended_.push_back({isLimit ? Situation{stage_, situation.scenario, weakness->outage} : situation,
                                 isLimit ? std::optional(weakness->place) : std::nullopt, true});
            return true;
        }
        build({*change});
        remember(change->project, situation);
        if (change->times < 0) {
            barred.push_back({change->project, 1});
            removals_.push_back(*change);
        }
    }
    if (!situation.outage)
        std::ranges::copy(doubtfulSituations(situation.scenario), std::back_inserter(waiting_));
    return !stop_.stop_requested();
}

bool DispatchSearch::pass(int& triesLeft, Random& random) {
    if (waiting_.empty()) {
        for (int scenario = problem_->scenarioCount() - 1; scenario >= 0; --scenario)
            waiting_.push_back({stage_, scenario});
        passIsClean_ = true;
        unmended_.clear();
    }
    while (!waiting_.empty()) {
        const Situation situation = waiting_.back();
        waiting_.pop_back();
        if (!mendIn(situation, triesLeft, random)) {
            waiting_.push_back(situation);
            return false;
        }
    }
    serves_ = passIsClean_;
    if (serves_) {
        unconfirmed_.clear();
        removals_.clear();
    }
    return true;
}

bool DispatchSearch::mend(int mostTries, Random& random) {
    while (!serves_ && pass(mostTries, random) && unmended_.empty()) {
    }
    return serves_;
}

} // namespace gridwright
