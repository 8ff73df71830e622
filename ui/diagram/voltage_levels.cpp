#include "ui/diagram/voltage_levels.h"

#include "engine/model/bus_filter.h"
#include "engine/model/text.h"
#include "ui/common/text.h"

#include <array>

namespace gridwright::diagram {
namespace {

struct VoltageBand {
    double highestKv;
    double lowestKv;
};

/// Joins the neighbours that differ least, until at most `most` are left and none are as alike as 380 and 400 kV.
std::vector<VoltageBand> voltageBands(const std::vector<double>& voltagesKv, int most) {
    std::vector<VoltageBand> bands;
    for (const double kv : voltagesKv) {
        if (kv > 0)
            bands.push_back({kv, kv});
    }
    const auto stepBelow = [&](int band) { return bands[band].lowestKv / bands[band + 1].highestKv; };
    while (bands.size() > 1) {
        int closest = 0;
        for (int band = 1; band + 1 < countOf(bands); ++band)
            closest = stepBelow(band) < stepBelow(closest) ? band : closest;
        if (countOf(bands) <= most && stepBelow(closest) > 1.06)
            break;
        bands[closest].lowestKv = bands[closest + 1].lowestKv;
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
    const std::vector<VoltageBand> bands = voltageBands(voltageLevelsOf(network), mostRanks - (lacksSome ? 1 : 0));
    if (bands.empty())
        return;

    levels.clear();
    for (const auto [highestKv, lowestKv] : bands)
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
