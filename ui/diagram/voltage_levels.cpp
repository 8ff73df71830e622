#include "ui/diagram/voltage_levels.h"

#include "engine/model/bus_filter.h"
#include "engine/model/text.h"
#include "ui/common/text.h"

#include <array>
#include <cmath>
#include <map>

namespace gridwright::diagram {
namespace {

struct VoltageBand {
    double highestKv;
    double lowestKv;
    int buses;
};

/// What is lost by drawing two neighbours alike: nothing for 380 and 400 kV, and little for low voltages or few buses.
double lossOfJoining(const VoltageBand& upper, const VoltageBand& lower) {
    if (upper.lowestKv <= 1.06 * lower.highestKv)
        return 0;
    return (std::sqrt(upper.lowestKv) - std::sqrt(lower.highestKv)) * std::log1p(std::min(upper.buses, lower.buses));
}

/// Joins the neighbours that lose least by it, until at most `most` are left and all differ plainly.
std::vector<VoltageBand> voltageBands(const Case& network, int most) {
    std::map<double, int> busesAt;
    for (const Bus& bus : network.buses) {
        if (const double kv = bus.baseKv.value_or(0); kv > 0)
            ++busesAt[kv];
    }
    std::vector<VoltageBand> bands;
    for (const double kv : voltageLevelsOf(network))
        bands.push_back({kv, kv, busesAt[kv]});
    const auto lossBelow = [&](int band) { return lossOfJoining(bands[band], bands[band + 1]); };
    while (bands.size() > 1) {
        int closest = 0;
        for (int band = 1; band + 1 < countOf(bands); ++band)
            closest = lossBelow(band) < lossBelow(closest) ? band : closest;
        if (countOf(bands) <= most && lossBelow(closest) > 0)
            break;
        bands[closest].lowestKv = bands[closest + 1].lowestKv;
        bands[closest].buses += bands[closest + 1].buses;
        bands.erase(bands.begin() + closest + 1);
    }
    return bands;
}

/// Two or three levels take ranks that lie far apart.
int rankOf(int level, int levels) {
    return levels == 2 ? 1 + 2 * level : levels == 3 && level > 0 ? level + 1 : level;
}

} // namespace

VoltageLevels::VoltageLevels(const Case& network) : ofBus(network.buses.size()), ofCorridor(network.corridors.size()) {
    const std::vector<bool> stars = network.starBuses();
    const auto kvOf = [&](int bus) { return network.buses[bus].baseKv.value_or(0); };
    bool lacksSome = false;
    for (int bus = 0; bus < countOf(ofBus); ++bus)
        lacksSome |= !stars[bus] && !(kvOf(bus) > 0);
    const std::vector<VoltageBand> bands = voltageBands(network, mostRanks - (lacksSome ? 1 : 0));
    if (bands.empty())
        return;

    levels.clear();
    for (const auto [highestKv, lowestKv, buses] : bands)
        levels.push_back({(lowestKv < highestKv ? toQt(concat(lowestKv, "–")) : QString()) + kilovoltText(highestKv)});
    if (lacksSome)
        levels.push_back({QObject::tr("kV not given")});
    constexpr std::array<double, mostRanks> hefts{2.1, 1.65, 1.3, 1, 0.85};
    for (int level = 0; areSeveral() && level < countOf(levels); ++level) {
        levels[level].rank = rankOf(level, countOf(levels));
        levels[level].heft = hefts[levels[level].rank];
    }

    for (int bus = 0; bus < countOf(ofBus); ++bus) {
        const auto above =
            std::ranges::count_if(bands, [&](VoltageBand band) { return !(kvOf(bus) >= band.lowestKv); });
        ofBus[bus] = stars[bus] ? countOf(levels) - 1 : static_cast<int>(above);
    }
    for (int row = 0; row < countOf(ofCorridor); ++row) {
        const Corridor& corridor = network.corridors[row];
        ofCorridor[row] = std::max(ofBus[corridor.from], stars[corridor.to] ? 0 : ofBus[corridor.to]);
    }
}

QString kilovoltText(double kv) {
    return toQt(concat(kv, " kV"));
}

} // namespace gridwright::diagram
