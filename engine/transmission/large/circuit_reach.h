#pragma once

#include "engine/transmission/large/plan_levels.h"

#include <map>

namespace gridwright {

/// The flow that the angles of a feasible plan could drive through one circuit of a corridor that has none. A path of
/// circuits that every plan has limits the angle between its ends.
class CircuitReach {
public:
    CircuitReach(const Problem& problem, const PlanLevels& levels);

    /// In either direction; infinite if there is no such path.
    double mostMw(int corridor, const Situation& situation);
    void forget() { paths_.clear(); }

private:
    struct Path {
        double angleRad = infinity;
        std::vector<int> corridors;
    };

    bool isCertain(int corridor, const Situation& situation) const;
    Path shortestPath(const Branch& ends, const Situation& situation) const;

    const Problem& problem_;
    const PlanLevels& levels_;
    std::vector<std::vector<int>> corridorsAt_;
    std::map<std::pair<int, std::optional<int>>, Path> paths_; ///< By corridor and outage.
};

} // namespace gridwright
