#pragma once

#include "engine/model/portfolio.h"
#include "engine/model/text.h"

#include <algorithm>

// The words that files and the command line use for enumerations, in the order of the enumerators.
namespace gridwright {

template <class Enum>
std::vector<std::string> namesOf();

template <>
inline std::vector<std::string> namesOf<Dispatch>() {
    return {"fixed", "reschedule"};
}
template <>
inline std::vector<std::string> namesOf<Security>() {
    return {"none", "n-1"};
}
template <>
inline std::vector<std::string> namesOf<Objective>() {
    return {"cost", "adequacy", "total-cost"};
}
template <>
inline std::vector<std::string> namesOf<Outages>() {
    return {"all", "meshed", "listed"};
}
template <>
inline std::vector<std::string> namesOf<Redispatch>() {
    return {"corrective", "preventive"};
}
template <>
inline std::vector<std::string> namesOf<Slack>() {
    return {"reference", "distributed"};
}
template <>
inline std::vector<std::string> namesOf<EquipmentKind>() {
    return {"corridor", "generator", "link", "bus"};
}
template <>
inline std::vector<std::string> namesOf<CorridorKind>() {
    return {"line", "transformer", "tie"};
}
template <>
inline std::vector<std::string> namesOf<ProjectKind>() {
    return {"corridor", "generator", "storage", "link", "uprating"};
}
template <>
inline std::vector<std::string> namesOf<RuleKind>() {
    return {"excludes", "requires"};
}
template <>
inline std::vector<std::string> namesOf<Discounting>() {
    return {"declining", "compound"};
}

template <class Enum>
std::string nameOf(Enum value) {
    return namesOf<Enum>()[static_cast<std::size_t>(value)];
}

template <class Enum>
std::optional<Enum> fromName(std::string_view name) {
    const std::vector<std::string> names = namesOf<Enum>();
    const auto found = std::ranges::find(names, name);
    return found == names.end() ? std::nullopt : std::optional(static_cast<Enum>(found - names.begin()));
}

template <class Enum>
std::string unknownNameMessage(std::string_view name) {
    return concat("\"", name, "\" is not known. The choices are ", listInWords(namesOf<Enum>()), ".");
}

} // namespace gridwright
