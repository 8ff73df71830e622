#include "engine/prepare/new_routes.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <set>

namespace gridwright {
namespace {

constexpr double routeOverStraightLine = 1.2;
constexpr double routeOverPathAlongLines = 0.75;

bool hasCoordinates(const Bus& bus) {
    return bus.latitude && bus.longitude;
}

double greatCircleKm(const Bus& a, const Bus& b) {
    constexpr double earthRadiusKm = 6371;
    const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * radiansPerDegree / 2), 2); };
    const double parallels = std::cos(*a.latitude * radiansPerDegree) * std::cos(*b.latitude * radiansPerDegree);
    const double share = haversine(*b.latitude - *a.latitude) + parallels * haversine(*b.longitude - *a.longitude);
    return 2 * earthRadiusKm * std::asin(std::sqrt(std::clamp(share, 0.0, 1.0)));
}

class RouteFinder {
public:
    RouteFinder(const Case& network, const Estimator& estimator, double longestKm)
        : network_(network), estimator_(estimator), longestKm_(longestKm), lines_(network.buses.size()),
          hasTransformer_(network.buses.size()), isStar_(network.starBuses()), isBarred_(network.buses.size()) {
        std::vector<int> ties(network.corridors.size());
        for (int row = 0; row < countOf(ties); ++row) {
            const Corridor& corridor = network.corridors[row];
            if (corridor.existing == 0 || !corridor.inService)
                continue;
            if (network.corridorKind(row) == CorridorKind::Tie) {
                ties[row] = 1;
                lines_[corridor.from].emplace_back(0, corridor.to);
                lines_[corridor.to].emplace_back(0, corridor.from);
            } else if (estimator.isTransformer(corridor)) {
                hasTransformer_[corridor.from] = hasTransformer_[corridor.to] = true;
            } else {
                lines_[corridor.from].emplace_back(estimator.lengthKm(corridor), corridor.to);
                lines_[corridor.to].emplace_back(estimator.lengthKm(corridor), corridor.from);
            }
        }
        substations_ = Grid(network).islands(ties);
        for (const Corridor& corridor : network.corridors)
            join(corridor.from, corridor.to);
    }

    std::optional<Route> takeNearest(int bus) {
        const std::optional<Route> route = nearest(bus);
        if (route)
            join(route->from, route->to);
        return route;
    }

    /// The shortest from one of the buses to any other, but for those that are lost.
    std::optional<Route> takeShortestOut(const std::vector<int>& buses, const std::vector<int>& lost) {
        for (const std::vector<int>* barred : {&buses, &lost}) {
            for (const int bus : *barred)
                isBarred_[bus] = true;
        }
        std::optional<Route> best;
        for (const int bus : buses) {
            if (const std::optional<Route> route = nearest(bus); route && (!best || route->lengthKm < best->lengthKm))
                best = route;
        }
        isBarred_.assign(isBarred_.size(), false);
        if (best)
            join(best->from, best->to);
        return best;
    }

private:
    using Reach = std::pair<double, int>; ///< A distance in km, and the bus there.

    void join(int a, int b) { joined_.insert(std::minmax(substations_[a], substations_[b])); }

    std::optional<Route> nearest(int bus) const {
        if (!takesLines(bus))
            return std::nullopt;
        return hasCoordinates(network_.buses[bus]) ? overLand(bus) : alongLines(bus);
    }

    /// A bus with transformers alone is a generator's terminal.
    bool takesLines(int bus) const {
        return network_.buses[bus].inService && !isStar_[bus] && (!lines_[bus].empty() || !hasTransformer_[bus]);
    }

    bool mayJoin(int bus, int other) const {
        return substations_[bus] != substations_[other] && !isBarred_[other] && takesLines(other) &&
               estimator_.sameVoltage(bus, other) &&
               !joined_.contains(std::minmax(substations_[bus], substations_[other]));
    }

    std::optional<Route> overLand(int bus) const {
        std::optional<Route> best;
        for (int other = 0; other < countOf(network_.buses); ++other) {
            if (!hasCoordinates(network_.buses[other]))
                continue;
            const double km = routeOverStraightLine * greatCircleKm(network_.buses[bus], network_.buses[other]);
            if (km <= longestKm_ && (!best || km < best->lengthKm) && mayJoin(bus, other))
                best = {bus, other, km, true};
        }
        return best;
    }

    std::optional<Route> alongLines(int bus) const {
        std::priority_queue<Reach, std::vector<Reach>, std::greater<>> frontier;
        std::set<int> reached;
        for (frontier.emplace(0, bus); !frontier.empty();) {
            const auto [km, here] = frontier.top();
            frontier.pop();
            if (routeOverPathAlongLines * km > longestKm_)
                break;
            if (!reached.insert(here).second)
                continue;
            if (mayJoin(bus, here))
                return Route{bus, here, routeOverPathAlongLines * km};
            for (const auto& [lineKm, next] : lines_[here])
                frontier.emplace(km + lineKm, next);
        }
        return std::nullopt;
    }

    const Case& network_;
    const Estimator& estimator_;
    double longestKm_;
    std::vector<std::vector<Reach>> lines_;
    std::vector<bool> hasTransformer_;
    std::vector<bool> isStar_;
    std::vector<bool> isBarred_;
    std::vector<int> substations_;         ///< By bus: the first of the buses that ties join to it.
    std::set<std::pair<int, int>> joined_; ///< Substations.
};

} // namespace

std::vector<Route> findNewRoutes(const Case& network, const Estimator& estimator, const std::vector<int>& busesInTurn,
                                 int count, double longestKm, const std::stop_token& stop) {
    RouteFinder finder(network, estimator, longestKm);
    std::vector<Route> routes;
    std::queue<int> waiting({busesInTurn.begin(), busesInTurn.end()});
    for (; !waiting.empty() && countOf(routes) < count && !stop.stop_requested(); waiting.pop()) {
        if (const std::optional<Route> route = finder.takeNearest(waiting.front())) {
            routes.push_back(*route);
            waiting.push(route->from);
        }
    }
    return routes;
}

std::vector<Route> findRoutesOut(const Case& network, const Estimator& estimator, const std::vector<Imbalance>& parts,
                                 double longestKm, const std::stop_token& stop) {
    RouteFinder finder(network, estimator, longestKm);
    const std::vector<Contingency> contingencies = contingenciesOf(network);
    std::vector<Route> routes;
    for (const Imbalance& part : parts) {
        if (stop.stop_requested())
            break;
        const std::vector<int> lost = part.outage ? contingencies[*part.outage].buses : std::vector<int>();
        if (const std::optional<Route> route = finder.takeShortestOut(part.buses, lost))
            routes.push_back(*route);
    }
    return routes;
}

} // namespace gridwright
