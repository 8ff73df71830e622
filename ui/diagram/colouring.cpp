#include "ui/diagram/colouring.h"

#include "engine/model/bus_filter.h"
#include "engine/model/text.h"
#include "ui/common/text.h"

#include <array>
#include <map>

namespace gridwright::diagram {
namespace {

using ColourPair = std::pair<QRgb, QRgb>; ///< On light paper, and on dark.

Swatch swatchOf(const QString& text, ColourPair colours) {
    return {text, colours.first, colours.second};
}

bool hasSeveralVoltages(const Scene& scene) {
    return voltageLevelsOf(*scene.network).size() > 1;
}

/// Each step down in voltage is a step toward the paper's lightness, so the order holds in grey too. Red and blue are
/// left to overloads and additions.
ColourKey colourByVoltage(const Scene& /*scene*/, const VoltageLevels& levels) {
    constexpr std::array<ColourPair, VoltageLevels::mostRanks> scale{
        {{0x1c1836, 0xf5f2ff}, {0x7a2f8f, 0xdfaef5}, {0x238a64, 0x43b48b}, {0xcf9a24, 0xa3781f}, {0xb4bfca, 0x566370}}};
    ColourKey key{.ofCorridor = levels.ofCorridor, .ofBus = levels.ofBus};
    for (int level = 0; level < countOf(levels.levels); ++level) {
        key.swatches.push_back(swatchOf(levels.levels[level].text, scale[levels.levels[level].rank]));
        key.swatches.back().level = level;
    }
    return key;
}

ColourKey colourByLoading(const Scene& scene, const VoltageLevels& /*levels*/) {
    ColourKey key{.ofCorridor = std::vector<int>(scene.network->corridors.size())};
    if (!scene.flows()) {
        key.swatches = {swatchOf(QObject::tr("Existing"), {0x505a66, 0xaeb6c0})};
        return key;
    }
    const int percent = qRound(100 * heavyLoading);
    key.title = scene.simulated() && scene.simulated()->isMean ? QObject::tr("Mean loading") : QObject::tr("Loading");
    key.swatches = {swatchOf(QObject::tr("below %1 %").arg(percent), {0x62a58b, 0x4a9478}),
                    swatchOf(QObject::tr("%1–100 %").arg(percent), {0xa85f00, 0xf5c04a}),
                    swatchOf(QObject::tr("unrated"), {0x3d4651, 0xe0e5ea})};
    key.swatches[0].isAlwaysListed = key.swatches[1].isAlwaysListed = key.swatches[1].standsOut = true;
    for (int row = 0; row < countOf(key.ofCorridor); ++row) {
        if (const CorridorFlow* flow = scene.flow(row))
            key.ofCorridor[row] = !flow->loading ? 2 : *flow->loading >= heavyLoading ? 1 : 0;
    }
    return key;
}

bool isSimulated(const Scene& scene) {
    return scene.simulated() != nullptr;
}

/// Each step is further from the paper's lightness, so the order holds in grey too.
constexpr std::array<ColourPair, mostPriceSteps + 1> risingScale{{{0x6cc5a0, 0x2f806c},
                                                                  {0xa3ad2c, 0x739c36},
                                                                  {0xdb9114, 0xc7981f},
                                                                  {0xc9571f, 0xf58f4c},
                                                                  {0xa3246b, 0xf79ccf},
                                                                  {0x451569, 0xf3e4ff}}};

/// A line takes the colour of the mean of its ends, unless it is at its rating: such lines are what parts the prices.
ColourKey colourByPrice(const Scene& scene, const VoltageLevels& /*levels*/) {
    const SimulatedState& state = *scene.simulated();
    const std::vector<double>& steps = state.priceSteps;
    const int last = countOf(steps);
    ColourKey key{.title = withUnit(state.isMean ? QObject::tr("Mean price") : QObject::tr("Price"), state.priceUnit),
                  .labels = ColourKey::Labels::Prices};
    const auto step = [&](int place) { return toQt(formatNumber(steps[place])); };
    for (int place = 0; place <= last; ++place) {
        const QString text =
            last == 0    ? QObject::tr("alike everywhere")
            : place == 0 ? QObject::tr("below %1").arg(step(0))
            : place == last
                ? QObject::tr("from %1").arg(step(place - 1))
                : (steps[place - 1] < 0 ? QObject::tr("%1 to %2") : QString("%1–%2")).arg(step(place - 1), step(place));
        key.swatches.push_back(swatchOf(text, risingScale[place * mostPriceSteps / std::max(last, 1)]));
        key.swatches.back().isAlwaysListed = true;
    }
    if (!state.isMean) {
        key.swatches.push_back(swatchOf(QObject::tr("line at its rating"), {0x11151a, 0x7fe3ff}));
        key.swatches.back().isAlwaysListed = key.swatches.back().standsOut = true;
    }
    const auto swatchFor = [&](double price) {
        return static_cast<int>(std::ranges::upper_bound(steps, price + priceNoise) - steps.begin());
    };
    for (const double price : state.prices)
        key.ofBus.push_back(swatchFor(price));
    for (int row = 0; const Corridor& corridor : scene.network->corridors) {
        const CorridorFlow* flow = scene.flow(row++);
        const bool isFull = !state.isMean && flow && flow->loading > 0.9999;
        key.ofCorridor.push_back(isFull ? last + 1
                                        : swatchFor((state.prices[corridor.from] + state.prices[corridor.to]) / 2));
    }
    return key;
}

ColourKey colourByCongestion(const Scene& scene, const VoltageLevels& /*levels*/) {
    constexpr std::array<double, 4> steps{0, 100, 1000, 4000};
    ColourKey key{.title = QObject::tr("Congested (hours a year)"),
                  .swatches = {swatchOf(QObject::tr("never"), {0x9aa5b1, 0x66727f})},
                  .labels = ColourKey::Labels::CongestedHours};
    for (int place = 0; place < countOf(steps); ++place) {
        const QString text = place == 0                    ? QObject::tr("up to %1").arg(steps[1])
                             : place + 1 == countOf(steps) ? QObject::tr("over %1").arg(steps[place])
                                                           : QString("%1–%2").arg(steps[place]).arg(steps[place + 1]);
        key.swatches.push_back(swatchOf(text, risingScale[place + 1]));
        key.swatches.back().isAlwaysListed = key.swatches.back().standsOut = true;
    }
    for (const double hours : scene.simulated()->congestedHours)
        key.ofCorridor.push_back(static_cast<int>(std::ranges::lower_bound(steps, hours) - steps.begin()));
    return key;
}

template <std::string Bus::*region>
bool hasSeveralRegions(const Scene& scene) {
    const Case& network = *scene.network;
    return std::ranges::any_of(network.buses, [&](const Bus& bus) { return bus.*region != network.buses[0].*region; });
}

/// Seven colours and four shapes come round together only after 28 regions.
ColourKey colourByRegion(const Case& network, std::string Bus::*region, const std::vector<std::string>& labels,
                         const QString& title) {
    constexpr std::array<ColourPair, 7> colours{{{0x6a2c84, 0xdfaef5},
                                                 {0xcf9a24, 0xb98a22},
                                                 {0x1f8560, 0x62d3a8},
                                                 {0x26304a, 0xe9edf7},
                                                 {0xdd8fbd, 0xb8628f},
                                                 {0x7a4e1e, 0xe0b98a},
                                                 {0x5bbcc9, 0x2f8f9c}}};
    constexpr ColourPair grey{0x8a939e, 0x7d8792};
    constexpr int shapes = 4;
    ColourKey key{.title = title};
    std::map<std::string_view, int> places{{"", countOf(labels)}};
    for (int place = 0; place < countOf(labels); ++place) {
        places[labels[place]] = place;
        key.swatches.push_back(swatchOf(toQt(labels[place]).simplified(), colours[place % colours.size()]));
        key.swatches.back().shape = static_cast<NodeShape>(place % shapes);
    }
    key.swatches.push_back(swatchOf(QObject::tr("none, or between two"), grey));
    for (const Bus& bus : network.buses)
        key.ofBus.push_back(places.at(bus.*region));
    for (const Corridor& corridor : network.corridors) {
        const int own = key.ofBus[corridor.from];
        key.ofCorridor.push_back(own == key.ofBus[corridor.to] ? own : countOf(labels));
    }
    return key;
}

ColourKey colourByArea(const Scene& scene, const VoltageLevels& /*levels*/) {
    return colourByRegion(*scene.network, &Bus::area, areasOf(*scene.network), QObject::tr("Area"));
}

ColourKey colourByZone(const Scene& scene, const VoltageLevels& /*levels*/) {
    return colourByRegion(*scene.network, &Bus::zone, zonesOf(*scene.network), QObject::tr("Zone"));
}

} // namespace

std::span<const Colouring> colourings() {
    static const std::array all{
        Colouring{"voltage", QObject::tr("Voltage"), hasSeveralVoltages, colourByVoltage},
        Colouring{"loading", QObject::tr("Loading"), [](const Scene&) { return true; }, colourByLoading},
        Colouring{"price", QObject::tr("Price"), isSimulated, colourByPrice},
        Colouring{"congestion", QObject::tr("Congested hours"), isSimulated, colourByCongestion},
        Colouring{"area", QObject::tr("Area"), hasSeveralRegions<&Bus::area>, colourByArea},
        Colouring{"zone", QObject::tr("Zone"), hasSeveralRegions<&Bus::zone>, colourByZone}};
    return all;
}

const Colouring& colouringOf(const Scene& scene) {
    const auto usable = [&](const QString& name) -> const Colouring* {
        const auto found = std::ranges::find(colourings(), name, &Colouring::name);
        return found != colourings().end() && found->suits(scene) ? &*found : nullptr;
    };
    const Colouring* chosen = usable(scene.colouring);
    if (!chosen)
        chosen = usable("price");
    if (!chosen && countOf(scene.network->buses) > fewBuses)
        chosen = usable("voltage");
    return chosen ? *chosen : *usable("loading");
}

} // namespace gridwright::diagram
