#include "engine/transmission/problem.h"

#include "engine/transmission/trips.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

Problem::Problem(const Case& network, const Settings& settings, Restrictions restrictions)
    : grid_(network), projects_(network), contingencies_(contingenciesOf(network)),
      outages_(studiedOutages(network, settings)), settings_(settings), restrictions_(std::move(restrictions)),
      caseStageCount_(countOf(network.stages)), scenarioCount_(countOf(network.scenarios)) {
    const Waivers& waivers = restrictions_.waivers;
    std::erase_if(outages_, [&](int outage) { return waivers.outages.contains(outage); });
    for (int corridor = 0; corridor < corridorCount(); ++corridor) {
        const auto limitOf = [&](double mw, bool waived) {
            return waived ? Limit() : Limit{mw, branch(corridor).flowRange(mw)};
        };
        const bool waived = waivers.limits.contains(corridor);
        normalLimits_.push_back(limitOf(branch(corridor).ratingMw, waived));
        outageLimits_.push_back(limitOf(outageRatingMw(network.corridors[corridor], settings),
                                        waived || waivers.outageLimits.contains(corridor)));
    }
    for (int stage = 0; stage < (settings.onlyStage ? 1 : caseStageCount_); ++stage) {
        weights_.push_back(settings.onlyStage ? 1 : network.discountFactor(stage));
        for (int scenario = 0; scenario < scenarioCount_; ++scenario)
            points_.push_back(operatingPoint(network, grid_, settings, network.condition(caseStage(stage), scenario)));
    }
}

std::shared_ptr<const OperatingPoint> Problem::pointIn(const Situation& situation, std::span<const int> islands) const {
    // The usual answer is the problem's own point, which the pointer then does not own.
    std::shared_ptr<const OperatingPoint> point(std::shared_ptr<void>(), &intactPoint(situation));
    if (!situation.outage)
        return point;
    if (const Contingency& own = contingency(*situation.outage); own.movesPower())
        point = std::make_shared<const OperatingPoint>(afterLosses(*point, grid_, settings_.dispatch, own));
    if (std::optional<OperatingPoint> tripped = islands.empty() ? std::nullopt : afterTrips(*point, islands))
        point = std::make_shared<const OperatingPoint>(std::move(*tripped));
    return point;
}

double Problem::growthAfter(double years) const {
    return std::pow(1 + settings_.growthRate, years);
}

int Problem::mostYears() const {
    constexpr double mostGrowth = 1e3; // Beyond it, the shedding tolerance drowns in rounding.
    return static_cast<int>(std::min<double>(mostAdequateYears, std::log(mostGrowth) / std::log(growthAfter(1))));
}

double Problem::cost(const Plan& plan) const {
    double total = 0;
    for (int stage = 0; stage < stageCount(); ++stage) {
        double investment = 0;
        for (int number = 0; number < projectCount(); ++number) {
            if (const int count = plan.at(stage, number); count != 0)
                investment += count * project(number).cost;
        }
        total += weights_[stage] * investment;
    }
    return total;
}

bool Problem::withinCircuitLimits(const Plan& plan) const {
    for (int number = 0; number < projectCount(); ++number) {
        const int total = plan.total(number);
        if (total < project(number).least || total > project(number).most)
            return false;
    }
    return true;
}

const Plan* Problem::findExclusion(const Plan& plan) const {
    const auto found =
        std::ranges::find_if(restrictions_.excluded, [&](const Plan& excluded) { return plan.contains(excluded); });
    return found == restrictions_.excluded.end() ? nullptr : &*found;
}

std::vector<int> Problem::inService(std::span<const int> circuits, const Situation& situation) const {
    std::vector<int> left(circuits.begin(), circuits.end());
    if (situation.outage)
        contingency(*situation.outage).takeOut(left);
    return left;
}

Plan Problem::toCasePlan(const Plan& plan) const {
    Plan whole(caseStageCount_, projectCount());
    for (const Addition& addition : plan.additions())
        whole.at(caseStage(addition.stage), addition.project) = addition.count;
    return whole;
}

Plan Problem::fromCasePlan(const Plan& plan) const {
    Plan own = emptyPlan();
    for (const Addition& addition : plan.additions()) {
        if (addition.stage <= caseStage(horizon()) && addition.project < projectCount())
            own.at(settings_.onlyStage ? 0 : addition.stage, addition.project) += addition.count;
    }
    return own;
}

} // namespace gridwright
