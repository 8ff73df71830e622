#include "engine/formats/psse/con_equipment.h"

#include "engine/formats/common/plain_text.h"
#include "engine/model/projects.h"

#include <cmath>

namespace gridwright::psse {

ConEquipment::ConEquipment(const Case& network) : network_(network), units_(network.buses.size()) {
    for (int row = 0; row < countOf(network.buses); ++row) {
        busLabels_.emplace(network.buses[row].label, row);
        if (!network.buses[row].name.empty())
            busNames_[comparable(network.buses[row].name)].push_back(row);
    }
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& own = network.corridors[row];
        std::vector<int> terminals;
        for (const int winding : corridorsOf(network, row))
            terminals.push_back(network.corridors[winding].from);
        if (own.transformer.empty())
            terminals.push_back(own.to);
        std::ranges::sort(terminals);
        for (int copy = 0; copy < own.existing && !terminals.empty(); ++copy)
            circuits_[terminals].push_back(
                {{EquipmentKind::Corridor, row, copy}, copy == 0 ? comparable(own.circuit) : ""});
    }
    for (int row = 0; row < countOf(network.generators); ++row)
        units_[network.generators[row].bus].push_back(
            {{EquipmentKind::Generator, row}, comparable(network.generators[row].unit)});
}

int ConEquipment::bus(const ConStatement::Word& word) const {
    const auto labelled = busLabels_.find(word.text);
    if (labelled != busLabels_.end() && !word.quoted)
        return labelled->second;
    // PSS/E writes the voltage after a name of twelve places, so there may be no blank between them.
    std::set<int> found;
    constexpr std::size_t longestVoltage = 10;
    for (std::size_t digits = 0; digits <= longestVoltage && digits < word.text.size() && found.empty(); ++digits) {
        const std::size_t split = word.text.size() - digits;
        const std::optional<double> kv = parseNumber(word.text.substr(split));
        const auto named = busNames_.find(comparable(word.text.substr(0, split)));
        if (named == busNames_.end() || (digits > 0 && !kv))
            continue;
        for (const int row : named->second) {
            if (!kv || std::abs(network_.buses[row].baseKv.value_or(-1) - *kv) < 0.05)
                found.insert(row);
        }
    }
    if (found.size() > 1)
        throw ConFault(concat(found.size(), " buses are called ", excerptOf(word.text), ". Give the number."));
    if (found.empty() && labelled == busLabels_.end())
        throw ConFault(concat("the case has no bus ", excerptOf(word.text), "."));
    return found.empty() ? labelled->second : *found.begin();
}

Equipment ConEquipment::choose(const std::vector<Identified>& among, const std::string& identifier,
                               const std::string& what) {
    const auto matches = std::ranges::count(among, identifier, &Identified::identifier);
    if (matches > 1 && !identifier.empty())
        throw ConFault(concat("the case has more than one ", what, "."));
    if (matches == 1 && !identifier.empty())
        return std::ranges::find(among, identifier, &Identified::identifier)->equipment;
    for (int position = 0; position < countOf(among); ++position) {
        if (among[position].identifier.empty() && identifier == toText(position + 1))
            return among[position].equipment;
    }
    throw ConFault(concat("the case has no ", what, "."));
}

Equipment ConEquipment::circuit(std::vector<int> buses, const std::optional<std::string>& identifier) const {
    std::vector<std::string> labels;
    std::ranges::transform(buses, std::back_inserter(labels), [&](int bus) { return network_.buses[bus].label; });
    const std::string noun = buses.size() > 2 ? "transformer" : "circuit";
    const std::string where = " between buses " + listInWords(labels);
    std::ranges::sort(buses);
    const auto found = circuits_.find(buses);
    if (found == circuits_.end())
        throw ConFault(concat("the case has no ", noun, where, "."));
    if (!identifier && found->second.size() == 1)
        return found->second.front().equipment;
    const std::string wanted = comparable(identifier.value_or("1"));
    return choose(found->second, wanted, concat(noun, " ", excerptOf(wanted), where));
}

Equipment ConEquipment::unit(int bus, const std::string& identifier) const {
    return choose(units_[bus], comparable(identifier),
                  concat("unit ", excerptOf(identifier), " at bus ", network_.buses[bus].label));
}

Equipment ConEquipment::link(std::string_view name) const {
    std::vector<Identified> links;
    links.reserve(network_.links.size());
    for (int row = 0; row < countOf(network_.links); ++row)
        links.push_back({{EquipmentKind::Link, row}, comparable(network_.links[row].name)});
    return choose(links, comparable(name), "DC line " + excerptOf(name));
}

} // namespace gridwright::psse
