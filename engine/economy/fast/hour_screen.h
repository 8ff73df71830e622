#pragma once

#include "engine/economy/fast/mixed_network.h"

#include <unordered_map>

namespace gridwright {

/// Tells from an hour's intact flows which outages may break a limit, on a network without mixed corridors.
class HourScreen {
public:
    /// The network must outlive the screen. With positive reactances, no circuit carries more than `mostMw`.
    HourScreen(const Problem& problem, const MixedNetwork& intact, double mostMw);

    /// Places in the problem's outages, in rising order. If these are withstood, all are. The flows are within their
    /// limits.
    void findSuspects(std::span<const double> flowsMw, double toleranceMw, std::vector<int>& suspects);

private:
    /// The loss of one circuit.
    struct Loss {
        int place = 0;
        int corridor = 0;
        double gain = 0; ///< 1 / (1 − its own share of a transfer between its ends); 0 if there is no detour.
    };
    /// The share of a lost circuit's flow that another gets.
    struct Detour {
        int loss = 0;
        int lostCorridor = 0;
        double share = 0;
    };
    struct Watch {
        std::vector<Detour> strong;
        double strongMw = 0; ///< The most that any loss can add, and the most that any other than the strong ones can.
        double weakMw = 0;
    };

    const std::vector<Detour>& allDetours(int corridor);

    const Problem* problem_;
    const MixedNetwork* intact_;
    std::vector<Loss> losses_;
    std::vector<int> unscreened_;
    std::vector<Loss> bridges_;
    std::vector<Watch> watches_; ///< By corridor.
    std::unordered_map<int, std::vector<Detour>> allDetours_;
};

} // namespace gridwright
