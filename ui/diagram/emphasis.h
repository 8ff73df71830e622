#pragma once

#include "ui/diagram/look.h"
#include "ui/diagram/selections.h"

namespace gridwright::diagram {

/// Close up in a large grid, a spotlight dims all but the buses that it and the outage touch, and their neighbours.
class Emphasis {
public:
    Emphasis(const Scene& scene, const Sheet& sheet, const Look& look) : network_(*scene.network) {
        if (scene.spotlight.empty() || !look.showsSymbols() || sheet.isSmallPart || countOf(sheet.bars) <= fewBuses)
            return;
        core_ = busesTouched(network_, united(scene.spotlight, sheet.lost));
        near_.resize(sheet.bars.size());
        for (const int bus : core_)
            near_[bus] = true;
        for (const Corridor& corridor : network_.corridors) {
            if (touchesCore(corridor))
                near_[corridor.from] = near_[corridor.to] = true;
        }
    }

    bool isOn() const { return !core_.empty(); }
    bool dims(int bus) const { return isOn() && !near_[bus]; }
    bool dims(const Route& route) const {
        return isOn() && !route.isNotable() && !touchesCore(network_.corridors[route.corridor]);
    }

private:
    bool touchesCore(const Corridor& corridor) const {
        return std::ranges::binary_search(core_, corridor.from) || std::ranges::binary_search(core_, corridor.to);
    }

    const Case& network_;
    std::vector<int> core_;
    std::vector<bool> near_;
};

} // namespace gridwright::diagram
