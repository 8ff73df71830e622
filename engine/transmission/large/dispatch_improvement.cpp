// How DispatchSearch makes a plan that serves cheaper.
//
// A move tears down a circuit and some of its neighbours, builds what is then lacking, and prunes what that has made
// superfluous. It looks only at the suspects: the situations in which its projects have mattered before, and the
// outages that now strain the base dispatch more. A whole pass then confirms many moves at once, and takes back any
// that it finds to blame for a failure.
#include "engine/transmission/large/dispatch_search.h"

#include <cmath>

namespace gridwright {

/// The sum of all overloads after each corridor's loss of a circuit. The intact network comes last.
std::vector<double> DispatchSearch::strainsOf(const WatchList& list) const {
    std::vector<double> strains(problem_->corridorCount() + 1);
    for (const WatchedPair& pair : list.pairs()) {
        // Under preventive security, only an outage that splits the network has a dispatch of its own.
        if (const double penalty = list.penalty(pair); penalty > 0 && !(holdsDispatch_ && list.loading(pair) > 1))
            strains[pair.outage == WatchedPair::noOutage ? problem_->corridorCount() : pair.outage] += penalty;
    }
    return strains;
}

DispatchSearch::Mark DispatchSearch::mark() const {
    Mark now{counts_.built};
    for (const BaseDispatch& base : bases_) {
        now.settingsMw.push_back(base.settingsMw());
        now.strains.push_back(strainsOf(base.list()));
    }
    return now;
}

Move DispatchSearch::changesSince(const Mark& mark) const {
    return counts_.changesFrom(mark.built);
}

void DispatchSearch::returnTo(const Mark& mark) {
    build(changesSince(mark), -1);
    for (int scenario = 0; BaseDispatch & base : bases_)
        base.setSettings(mark.settingsMw[scenario++]);
}

std::vector<Situation> DispatchSearch::suspects(const Mark& mark, const Move& move) const {
    constexpr double noticedStrain = 0.003;
    constexpr int mostStrained = 12;
    std::vector<Situation> found;
    const auto add = [&](const Situation& situation) {
        if (std::ranges::count(found, situation) == 0)
            found.push_back(situation);
    };
    for (const int sign : {-1, 1}) {
        for (const auto& [project, times] : move) {
            if (times * sign > 0)
                std::ranges::for_each(failures_[project], add);
        }
    }
    for (int scenario = 0; scenario < countOf(bases_); ++scenario) {
        const WatchList& list = bases_[scenario].list();
        const std::vector<double> strains = strainsOf(list);
        if (holdsDispatch_ || !problem_->hasOutages() || !list.unbalanced().empty() || strains.back() > 0)
            add({stage_, scenario});
        std::vector<std::pair<double, int>> risen;
        for (int corridor = 0; corridor < problem_->corridorCount(); ++corridor) {
            if (const double rise = strains[corridor] - mark.strains[scenario][corridor]; rise > noticedStrain)
                risen.emplace_back(-rise * strains[corridor], corridor);
        }
        std::ranges::sort(risen);
        for (int index = 0; index < std::min(countOf(risen), mostStrained); ++index)
            add(list.situationOf({.outage = risen[index].second}));
    }
    return found;
}

std::optional<DispatchSearch::Failure> DispatchSearch::findFailure(const Mark& mark) {
    for (const Situation& situation : suspects(mark, changesSince(mark))) {
        if (std::optional<Shortfall> shortfall = shortfallIn(situation))
            return Failure{situation, std::move(*shortfall)};
    }
    return std::nullopt;
}

/// False if the suspects cannot be served within the cost.
bool DispatchSearch::rebuild(const Mark& mark, Move barred, double mostCost, Random& random) {
    constexpr int mostChanges = 10;
    const double caution = std::pow(mostCaution, random.uniform());
    for (int changes = 0; changes < mostChanges && !stop_.stop_requested(); ++changes) {
        const std::optional<Failure> failure = findFailure(mark);
        if (!failure)
            return true;
        const std::vector<double> gains = gainsOf(failure->shortfall);
        for (const auto& [project, times] : changesSince(mark)) {
            if (times * gains[project] < -0.1)
                remember(project, failure->situation);
        }
        const std::optional<Change> change = chooseChange(failure->shortfall, barred, caution, random);
        if (!change || cost() + change->times * problem_->project(change->project).cost > mostCost)
            return false;
        build({*change});
        remember(change->project, failure->situation);
        barred.push_back({change->project, -change->times});
    }
    return false;
}

/// Tries to do without each of the projects, dearest first, as long as that could still beat the cost.
void DispatchSearch::prune(const Mark& mark, std::vector<int> projects, double toBeat, Random& random) {
    std::erase_if(projects, [&](int project) { return !counts_.allows({project, -1}); });
    std::vector<std::pair<double, int>> order;
    double mostSaving = 0;
    for (const int project : projects) {
        order.emplace_back(-problem_->project(project).cost * random.uniform(0.6, 1), project);
        mostSaving += problem_->project(project).cost;
    }
    std::ranges::sort(order);
    for (const auto& [rank, project] : order) {
        if (cost() - mostSaving >= toBeat || stop_.stop_requested())
            return;
        mostSaving -= problem_->project(project).cost;
        const Mark before = this->mark();
        build({{project, -1}});
        std::optional<Failure> failure = findFailure(before);
        if (!failure)
            failure = findFailure(mark);
        if (failure) {
            remember(project, failure->situation);
            returnTo(before);
        }
    }
}

/// Keeps what has changed since the mark.
void DispatchSearch::settle(const Mark& mark) {
    unconfirmed_.push_back(changesSince(mark));
    for (BaseDispatch& base : bases_) {
        if (!holdsDispatch_)
            base.serveIntact(1);
    }
}

/// A modest move tears down nothing else, and never spends more than it has saved.
void DispatchSearch::improveAround(int project, bool isModest, Random& random) {
    if (!counts_.allows({project, -1}))
        return;
    const bool served = serves_;
    const Mark start = mark();
    const double before = cost();
    const auto builtAround = [&](int centre, int most) {
        const std::array focus{problem_->project(centre).corridors.front()};
        std::vector<int> region = Neighbourhood::around(*problem_, counts_, bases_.front().list(), focus, random);
        std::erase_if(region, [&](int other) { return other == centre || !counts_.allows({other, -1}); });
        region.resize(std::min(countOf(region), most));
        return region;
    };
    Move ruin{{project, -1}};
    for (const int other : isModest || random.chance(0.5) ? std::vector<int>() : builtAround(project, 4)) {
        if (random.chance(0.6))
            ruin.push_back({other, -1});
    }
    build(ruin);
    const double mostCost = before + (isModest ? 0 : random.uniform(0, 1.5)) * (before - cost());
    if (rebuild(start, ruin.size() == 1 || random.chance(0.7) ? Move{{project, 1}} : Move(), mostCost, random)) {
        std::vector<int> spare;
        int added = 0;
        for (const auto& [other, times] : changesSince(start)) {
            if (times > 0) {
                added += times;
                std::ranges::copy(builtAround(other, 3), std::back_inserter(spare));
            }
        }
        for (const auto& [other, times] : changesSince(start)) {
            if (times > 0 && added > 1)
                spare.push_back(other);
        }
        std::ranges::sort(spare);
        spare.erase(std::unique(spare.begin(), spare.end()), spare.end());
        prune(start, std::move(spare), before, random);
        if (cost() <= before && counts_.built != start.built)
            return settle(start);
    }
    returnTo(start);
    serves_ = served;
}

bool DispatchSearch::thinOut(int tries, Random& random) {
    std::vector<int> untried = counts_.dearestBuilt(*problem_);
    std::erase_if(untried, [&](int project) { return isTried_[project]; });
    const bool isLast = countOf(untried) <= tries;
    untried.resize(std::min(countOf(untried), tries));
    for (const int project : untried) {
        const int before = counts_.built[project];
        if (!stop_.stop_requested())
            improveAround(project, true, random);
        isTried_[project] = counts_.built[project] == before;
    }
    return !isLast;
}

void DispatchSearch::improve(int tries, Random& random) {
    for (const int project : counts_.drawBuilt(*problem_, bases_.front().list(), tries, random)) {
        if (!stop_.stop_requested())
            improveAround(project, false, random);
    }
}

void DispatchSearch::merge(const DispatchSearch& other) {
    for (int project = 0; project < problem_->projectCount(); ++project) {
        for (const Situation& situation : other.failures_[project]) {
            if (std::ranges::count(failures_[project], situation) == 0)
                remember(project, situation);
        }
    }
    for (const Move& move : other.unconfirmed_)
        adopt(move);
}

/// Looks at every situation, and first at the outages that send most through the corridor.
std::optional<DispatchSearch::Failure> DispatchSearch::nearestFailure(int corridor, int scenario) {
    if (std::optional<Shortfall> shortfall = shortfallInPass({stage_, scenario}))
        return Failure{{stage_, scenario}, std::move(*shortfall)};
    const WatchList& list = bases_[scenario].list();
    std::vector<double> angles(problem_->grid().busCount);
    angles[problem_->branch(corridor).from] = 1;
    angles[problem_->branch(corridor).to] = -1;
    list.factor().solve(angles);
    std::vector<Situation> doubtful = doubtfulSituations(scenario);
    std::ranges::stable_sort(doubtful, std::greater(), [&](const Situation& situation) {
        double share = 0;
        for (const Contingency::LostCircuits& lost : problem_->contingency(*situation.outage).circuits) {
            const Branch& branch = problem_->branch(lost.corridor);
            share += std::abs(branch.susceptanceMw * (angles[branch.from] - angles[branch.to]));
        }
        return share;
    });
    for (const Situation& situation : doubtful) {
        if (std::optional<Shortfall> shortfall = stop_.stop_requested() ? std::nullopt : shortfallIn(situation))
            return Failure{situation, std::move(*shortfall)};
    }
    return std::nullopt;
}

std::optional<DispatchSearch::Failure> DispatchSearch::failureWithout(int project) {
    const Mark start = mark();
    build({{project, -1}});
    std::optional<Failure> failure;
    for (int scenario = 0; scenario < countOf(bases_) && !failure; ++scenario) {
        // The intact network comes first, since it needs no outage to explain it.
        const bool holds = std::exchange(holdsDispatch_, false);
        if (std::optional<Shortfall> shortfall = shortfallIn({stage_, scenario}))
            failure = {{stage_, scenario}, std::move(*shortfall)};
        holdsDispatch_ = holds;
    }
    if (!failure)
        failure = findFailure(start);
    for (int scenario = 0; scenario < countOf(bases_) && !failure; ++scenario)
        failure = nearestFailure(problem_->project(project).corridors.front(), scenario);
    returnTo(start);
    serves_ = true;
    return failure;
}

void DispatchSearch::adopt(const Move& move) {
    if (stop_.stop_requested() || !counts_.allowsAll(move))
        return;
    const bool served = serves_;
    const Mark start = mark();
    const double before = cost();
    build(move);
    if (cost() < before && !findFailure(start))
        return settle(start);
    returnTo(start);
    serves_ = served;
}

} // namespace gridwright
