// Tabu search with moving prices. Each step adds or removes the one circuit that gives the least cost plus priced
// violations, and bars its undoing for a few steps. A limit that stays violated gets dearer until some circuit pays,
// and all get cheaper while none is, until a circuit is given up. So the search keeps crossing the border of the
// feasible plans, which is where the cheap ones are.
#include "engine/transmission/large/neighbourhood.h"

namespace gridwright {

std::vector<int> Neighbourhood::around(const Problem& problem, const StageCounts& counts, const WatchList& list,
                                       std::span<const int> focus, Random& random) {
    std::vector<double> angles(problem.grid().busCount);
    for (const int corridor : focus) {
        const double mw = corridor == focus.front() ? 1 : random.uniform(-1, 1);
        angles[problem.branch(corridor).from] += mw;
        angles[problem.branch(corridor).to] -= mw;
    }
    list.factor().solve(angles);
    const int first = problem.projects().ofCorridor(focus.front());
    std::vector<std::pair<double, int>> ranked;
    for (int project = 0; project < problem.projectCount(); ++project) {
        if (counts.most[project] == counts.least[project])
            continue;
        double share = 0;
        for (const int corridor : problem.project(project).corridors) {
            const Branch& branch = problem.branch(corridor);
            const double own = std::abs(branch.susceptanceMw * (angles[branch.from] - angles[branch.to]));
            share = std::max(share, list.inService()[corridor] == 0 ? own / (1 + own) : own);
        }
        const double luck = random.uniform();
        if (project == first || share > 1e-6)
            ranked.emplace_back(project == first ? infinity : share * (0.05 + luck * luck), project);
    }
    const auto last = ranked.begin() + std::min(countOf(ranked), laneCount);
    std::ranges::partial_sort(ranked, last, std::greater());
    std::vector<int> projects;
    int lanes = 0;
    for (auto next = ranked.begin(); next != last; ++next) {
        if (const int own = countOf(problem.project(next->second).corridors); lanes + own <= laneCount) {
            lanes += own;
            projects.push_back(next->second);
        }
    }
    return projects;
}

Neighbourhood::Neighbourhood(const Problem& problem, const StageCounts& counts, std::span<const WatchList> lists,
                             std::span<const int> projects, double penaltyPrice)
    : penaltyPrice_(penaltyPrice) {
    std::vector<int> corridors;
    std::vector<int> standing;
    std::vector<double> costs;
    for (const int number : projects) {
        const Project& project = problem.project(number);
        members_.push_back({number, project.cost, counts.built[number], counts.least[number], counts.most[number],
                            countOf(corridors), countOf(project.corridors), project.corridors.size() == 1});
        for (const int corridor : project.corridors) {
            corridors.push_back(corridor);
            standing.push_back(problem.branch(corridor).existing + counts.built[number]);
        }
        costs.push_back(project.cost);
    }
    const double startPrice = 3 * std::max(medianOr(costs, 1), 1e-9);
    for (const WatchList& list : lists) {
        LocalNetwork network(problem, list, corridors, standing, startPrice);
        if (network.isEmpty())
            continue;
        for (Member& member : members_)
            member.isPlain = member.isPlain && network.keepsCircuit(member.firstLane, member.built - member.least);
        networks_.push_back(std::move(network));
    }
}

bool Neighbourhood::apply(const Member& member, int sign) {
    for (LocalNetwork& network : networks_) {
        for (int lane = member.firstLane; lane < member.firstLane + member.lanes; ++lane) {
            if (!network.change(lane, sign))
                return false;
        }
    }
    return true;
}

double Neighbourhood::searchPenaltyAfter(const Member& member, int sign) {
    saved_ = networks_;
    double total = apply(member, sign) ? 0 : infinity;
    for (const LocalNetwork& network : networks_)
        total += network.searchPenalty();
    std::swap(saved_, networks_);
    return total;
}

Neighbourhood::Step Neighbourhood::bestStep(int now, Random& random) {
    Step best;
    for (const int sign : {-1, 1}) {
        // No addition can pay while nothing is violated, and it is taken only for want of any other step.
        if (sign > 0 && !isViolated_ && best.member >= 0)
            break;
        Lanes penalties{};
        for (LocalNetwork& network : networks_)
            network.addSearchPenalties(sign, penalties);
        for (int index = 0; index < countOf(members_); ++index) {
            const Member& member = members_[index];
            if (member.built == (sign > 0 ? member.most : member.least) || member.barredUntil[sign > 0 ? 1 : 0] > now)
                continue;
            const double penalty = member.isPlain ? penalties[member.firstLane] : searchPenaltyAfter(member, sign);
            if (const double score = sign * member.cost * random.uniform(0.9, 1.1) + penalty; score < best.score)
                best = {index, sign, score};
        }
    }
    return best;
}

bool Neighbourhood::take(const Step& step, int now, Random& random) {
    Member& member = members_[step.member];
    if (!apply(member, step.sign))
        return false;
    member.built += step.sign;
    member.barredUntil[step.sign > 0 ? 0 : 1] = now + 1 + (step.sign > 0 ? random.between(1, 3) : random.between(2, 7));
    cost_ += step.sign * member.cost;
    return true;
}

Move Neighbourhood::solve(int mostPlans) {
    struct Trial {
        double cost = 0;
        Move move; ///< By member, not by project.
    };
    std::vector<Trial> trials(1);
    for (int index = 0; index < countOf(members_); ++index) {
        const Member& member = members_[index];
        const int known = countOf(trials);
        if (known * (member.most - member.least + 1) > mostPlans)
            break;
        for (int times = member.least - member.built; times <= member.most - member.built; ++times) {
            for (int earlier = 0; earlier < known && times != 0; ++earlier) {
                Trial trial = trials[earlier];
                trial.cost += times * member.cost;
                // Additions go first, so that no removal leaves a gap that one of them closes.
                trial.move.insert(times > 0 ? trial.move.begin() : trial.move.end(), {index, times});
                trials.push_back(std::move(trial));
            }
        }
    }
    std::erase_if(trials, [](const Trial& trial) { return trial.cost > -1e-9; });
    std::ranges::stable_sort(trials, {}, &Trial::cost);
    saved_ = networks_;
    for (Trial& trial : trials) {
        networks_ = saved_;
        bool isViolated = false;
        for (Change& change : trial.move) {
            for (int done = 0; done < std::abs(change.times) && !isViolated; ++done)
                isViolated = !apply(members_[change.project], change.times > 0 ? 1 : -1);
            change.project = members_[change.project].project;
        }
        for (LocalNetwork& network : networks_)
            network.judge(penaltyPrice_, isViolated);
        if (!isViolated)
            return std::move(trial.move);
    }
    return {};
}

Move Neighbourhood::search(int steps, bool dropsFirst, Random& random) {
    const std::vector<Member> start = members_;
    const auto judge = [&] {
        double penalty = 0;
        isViolated_ = false;
        for (LocalNetwork& network : networks_)
            penalty += network.judge(penaltyPrice_, isViolated_);
        return cost_ + penaltyPrice_ * penalty;
    };
    double best = judge();
    Move move;
    for (int now = 0; now < steps && !members_.empty(); ++now) {
        const bool drops = now == 0 && dropsFirst && members_.front().built > members_.front().least;
        const Step step = drops ? Step{0, -1} : bestStep(now, random);
        if (step.member < 0)
            continue;
        if (!take(step, now, random))
            break;
        if (drops)
            members_.front().barredUntil[1] = random.between(4, steps / 2 + 4);
        if (const double value = judge(); value <= best + 1e-9 * std::abs(members_.front().cost)) {
            Move found;
            for (int index = 0; index < countOf(members_); ++index) {
                if (const int times = members_[index].built - start[index].built; times != 0)
                    found.push_back({members_[index].project, times});
            }
            best = std::min(best, value);
            if (!found.empty())
                move = std::move(found);
        }
        for (LocalNetwork& network : networks_) {
            if (!isViolated_)
                network.lowerPrices();
        }
    }
    return move;
}

} // namespace gridwright
