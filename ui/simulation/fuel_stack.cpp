#include "ui/simulation/fuel_stack.h"

#include "engine/report/simulation_tables.h"
#include "ui/common/plot.h"
#include "ui/common/text.h"

#include <QRegularExpression>

#include <array>
#include <map>

namespace gridwright {
namespace {

struct KnownFuel {
    const char* pattern;
    QRgb onLight;
    QRgb onDark;
};

/// In the order of the stack.
constexpr std::array<KnownFuel, 11> knownFuels{{{"nuc|uran", 0x9460b8, 0xa678c8},
                                                {"lignite|brown|peat", 0x8a5a2b, 0x9c6b3a},
                                                {"coal", 0x4a4a4f, 0x77777e},
                                                {"geo", 0xc27ba0, 0xc27ba0},
                                                {"bio|waste|wood", 0x3f8f3a, 0x4fa349},
                                                {"gas|lng|\\bng\\b|cgt", 0xee8636, 0xe08238},
                                                {"oil|diesel", 0x7d2e2e, 0xa85454},
                                                {"hydro(?!gen)|water|river", 0x2468b4, 0x3a7cc8},
                                                {"wind", 0x6fc7c0, 0x5cbdb5},
                                                {"solar|pv|sun|csp", 0xf7d038, 0xecc93a},
                                                {"^other$", 0xa9b0b8, 0xa9b0b8}}};

int rankOfFuel(const QString& name) {
    const auto isNamed = [&](const KnownFuel& fuel) {
        return name.contains(QRegularExpression(fuel.pattern, QRegularExpression::CaseInsensitiveOption));
    };
    return static_cast<int>(std::ranges::find_if(knownFuels, isNamed) - knownFuels.begin());
}

/// Each generator's layer: its fuel, unless that is among the least of very many.
std::vector<QString> layerNames(const Case& network, const SimulatedYear& year) {
    constexpr int mostFuels = 12;
    std::vector<FuelYear> fuels = fuelsOf(network, year);
    fuels.resize(std::min(countOf(fuels), mostFuels));
    std::vector<QString> names;
    for (const Generator& generator : network.generators) {
        const bool isListed = std::ranges::count(fuels, generator.fuel, &FuelYear::fuel) > 0;
        names.push_back(isListed ? toQt(generator.fuel).simplified() : "other");
    }
    return names;
}

} // namespace

std::vector<StackLayer> fuelStack(const Case& network, const SimulatedYear& year) {
    const int hours = countOf(year.hours);
    std::map<QString, std::vector<int>> members;
    for (int row = 0; const QString& name : layerNames(network, year))
        members[name].push_back(row++);
    std::multimap<int, QString> ranked;
    for (const auto& [name, rows] : members)
        ranked.emplace(rankOfFuel(name), name);

    std::vector<StackLayer> layers;
    const auto add = [&](StackLayer layer, auto mwAt) {
        for (int hour = 0; hour < hours; ++hour)
            layer.mw.push_back(mwAt(hour));
        if (std::ranges::max(layer.mw) > 1e-3)
            layers.push_back(std::move(layer));
    };
    int lastRank = -1;
    int alike = 0;
    for (const auto& [rank, name] : ranked) {
        // Two kinds of one fuel, such as onshore and offshore wind, get two shades of its colour.
        alike = rank == std::exchange(lastRank, rank) ? alike + 1 : 0;
        const bool isKnown = rank < countOf(knownFuels);
        const auto colour = [&, own = rank](bool dark) {
            return isKnown ? QColor(dark ? knownFuels[own].onDark : knownFuels[own].onLight).darker(100 + 25 * alike)
                           : seriesColor(alike, dark).lighter(115);
        };
        add({name, colour(false), colour(true)}, [&, &rows = members[name]](int hour) {
            double mw = 0;
            for (const int row : rows)
                mw += year.outputsMw.in(hour)[row];
            return mw;
        });
    }
    add({QObject::tr("From storage"), 0xd95fc2, 0xe07ad0},
        [&](int hour) { return std::max(0.0, year.hours[hour].storageMw); });
    add({QObject::tr("Unserved"), 0xe5172f, 0xff4257}, [&](int hour) { return year.hours[hour].unservedMw; });
    add({QObject::tr("Curtailed"), 0xd3e6c3, 0x4d6348}, [&](int hour) { return year.hours[hour].curtailedMw; });
    return layers;
}

} // namespace gridwright
