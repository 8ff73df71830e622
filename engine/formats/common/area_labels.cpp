#include "engine/formats/common/area_labels.h"

#include "engine/model/bus_filter.h"
#include "engine/model/text.h"

#include <map>

namespace gridwright {

std::string areaLabel(double number, const std::string& name) {
    if (number == 0)
        return "";
    const std::string digits = formatNumber(number);
    return name.empty() || name == digits ? digits : concat(digits, " ", name);
}

void dropUnusedAreas(Case& network) {
    for (std::string Bus::*label : {&Bus::area, &Bus::zone}) {
        if (std::ranges::count(network.buses, "1", label) < countOf(network.buses))
            continue;
        for (Bus& bus : network.buses)
            (bus.*label).clear();
    }
}

std::vector<double> areaNumbers(const Case& network, std::string Bus::*label) {
    std::map<std::string_view, int, decltype(&isLabelBefore)> numbers(isLabelBefore);
    for (const Bus& bus : network.buses)
        numbers[bus.*label] = 0;
    std::set<int> taken;
    for (auto& [text, number] : numbers) {
        const std::string_view first = text.substr(0, text.find(' '));
        const double own = parseNumber(first).value_or(0);
        if (own >= 1 && own <= 1e9 && formatNumber(own, 0) == first && taken.insert(static_cast<int>(own)).second)
            number = static_cast<int>(own);
    }
    for (int free = 1; auto& [text, number] : numbers) {
        for (; number == 0; ++free)
            number = taken.contains(free) ? 0 : free;
    }
    std::vector<double> byBus(network.buses.size());
    std::ranges::transform(network.buses, byBus.begin(), [&](const Bus& bus) { return numbers.at(bus.*label); });
    return byBus;
}

} // namespace gridwright
