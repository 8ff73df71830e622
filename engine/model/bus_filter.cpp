#include "engine/model/bus_filter.h"

#include "engine/model/text.h"

#include <tuple>

namespace gridwright {
namespace {

std::vector<std::string> distinctLabels(const Case& network, std::string Bus::*label) {
    std::set<std::string_view> seen;
    for (const Bus& bus : network.buses)
        seen.insert(bus.*label);
    seen.erase("");
    std::vector<std::string> labels(seen.begin(), seen.end());
    std::ranges::sort(labels, isLabelBefore);
    return labels;
}

std::string chosenInWords(const std::set<std::string>& chosen, std::string_view noun) {
    std::vector<std::string> labels(chosen.begin(), chosen.end());
    std::erase(labels, "");
    std::ranges::sort(labels, isLabelBefore);
    const std::string named =
        labels.empty() ? "" : concat(noun, labels.size() > 1 ? "s " : " ", listInWords(labels, 4));
    return chosen.contains("") ? concat(named, named.empty() ? "" : " or ", "no ", noun) : named;
}

} // namespace

bool BusFilter::admits(const Bus& bus) const {
    return (areas.empty() || areas.contains(bus.area)) && (zones.empty() || zones.contains(bus.zone)) &&
           (voltagesKv.empty() || voltagesKv.contains(bus.baseKv.value_or(0)));
}

std::string BusFilter::inWords() const {
    std::vector<std::string> levels(voltagesKv.size());
    std::ranges::transform(voltagesKv, levels.begin(),
                           [](double kv) { return kv == 0 ? "no stated voltage" : concat(kv, " kV"); });
    std::string text;
    for (const std::string& part : {chosenInWords(areas, "area"), chosenInWords(zones, "zone"), listInWords(levels, 4)})
        text += concat(text.empty() || part.empty() ? "" : "; ", part);
    return text;
}

bool isLabelBefore(std::string_view a, std::string_view b) {
    const auto rank = [](std::string_view label) {
        const std::size_t first = std::min(label.find_first_of("0123456789"), label.size());
        const std::size_t end = std::min(label.find_first_not_of("0123456789", first), label.size());
        return std::tuple(label.empty(), label.substr(0, first), end - first, label);
    };
    return rank(a) < rank(b);
}

std::vector<std::string> areasOf(const Case& network) {
    return distinctLabels(network, &Bus::area);
}

std::vector<std::string> zonesOf(const Case& network) {
    return distinctLabels(network, &Bus::zone);
}

std::vector<double> voltageLevelsOf(const Case& network) {
    const std::vector<bool> stars = network.starBuses();
    std::set<double, std::greater<>> levels;
    for (int bus = 0; bus < countOf(network.buses); ++bus) {
        if (const double kv = network.buses[bus].baseKv.value_or(0); kv > 0 && !stars[bus])
            levels.insert(kv);
    }
    return {levels.begin(), levels.end()};
}

} // namespace gridwright
