#include "engine/formats/psse/raw_geography.h"

#include "engine/formats/common/area_labels.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <cmath>

namespace gridwright::psse {

void Geography::placeBus(const Record& record, Bus& bus) {
    bus.area = areaLabel(record.numberIfAny(5).value_or(1));
    bus.zone = areaLabel(record.numberIfAny(6).value_or(1));
}

void Geography::addName(Names& names, const Record& record, int field) {
    if (const std::optional<double> number = record.numberIfAny(1))
        names[areaLabel(*number)] = areaLabel(*number, record.text(field));
}

void Geography::addLength(int corridor, std::optional<double> length) {
    if (length > 0 && length < limits::magnitude / 2)
        lengths_[corridor] = length.value_or(0);
}

/// Each substation's record is followed by its nodes, its switches and its terminals, and each list ends in a 0.
void Geography::readSubstations(RecordStream& stream) {
    constexpr std::string_view section = "substation data";
    std::unordered_map<std::string, Bus*> buses;
    for (Bus& bus : import_.network().buses)
        buses[bus.label] = &bus;
    const auto next = [&] { return stream.peek() ? stream.nextIn(section) : std::nullopt; };
    bool any = false;
    while (const std::optional<Record> substation = next()) {
        any = true;
        const double latitude = substation->numberIfAny(3).value_or(infinity);
        const double longitude = substation->numberIfAny(4).value_or(infinity);
        const bool isLocated =
            std::abs(latitude) <= 90 && std::abs(longitude) <= 180 && (latitude != 0 || longitude != 0);
        while (const std::optional<Record> node = next()) {
            if (const auto bus = buses.find(node->text(3)); bus != buses.end() && isLocated) {
                bus->second->latitude = latitude;
                bus->second->longitude = longitude;
            }
        }
        for (int list = 0; list < 2;)
            list += next() ? 0 : 1;
    }
    if (any)
        import_.notes().leftOut.emplace_back(
            "The nodes and breakers within substations are left out: each bus counts as one node.");
}

/// RAW does not state the unit of length, but the lines do: √(X·B) is the angle by which a wave turns along a line, and
/// on overhead lines waves travel at nearly the speed of light.
void Geography::settleLengths(double frequencyHz) {
    constexpr double waveKmPerSecond = 290'000;
    constexpr double kmPerMile = 1.609344;
    std::vector<Corridor>& corridors = import_.network().corridors;
    std::vector<double> unitsKm;
    for (const auto& [row, length] : lengths_) {
        if (const double squared = corridors[row].reactancePu * corridors[row].chargingPu; squared > 0)
            unitsKm.push_back(std::sqrt(squared) * waveKmPerSecond / (2 * std::numbers::pi * frequencyHz) / length);
    }
    for (const auto& [unitKm, name] : {std::pair(1.0, "km"), {kmPerMile, "miles"}}) {
        const auto fits = [&, wanted = unitKm](double km) { return km > wanted / 1.25 && km < wanted * 1.25; };
        if (2 * std::ranges::count_if(unitsKm, fits) <= countOf(unitsKm))
            continue;
        for (const auto& [row, length] : lengths_)
            corridors[row].lengthKm = roundToDigits(length * unitKm, 6);
        import_.notes().adjusted.push_back(concat("RAW states no unit of length. The lengths are taken as ", name,
                                                  ", which suits the lines' reactance and charging."));
        return;
    }
    import_.notes().leftOut.emplace_back("Line lengths are left out: RAW states no unit, and neither km nor miles suit "
                                         "the lines' reactance and charging.");
}

void Geography::finish(double frequencyHz) {
    const auto addNameTo = [](std::string& label, const Names& names) {
        if (const auto named = names.find(label); named != names.end())
            label = named->second;
    };
    for (Bus& bus : import_.network().buses) {
        addNameTo(bus.area, areaNames_);
        addNameTo(bus.zone, zoneNames_);
    }
    if (!lengths_.empty())
        settleLengths(frequencyHz);
}

} // namespace gridwright::psse
