#pragma once

#include "engine/model/case.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace gridwright {

/// "7" for "7.0", "7,00" or "7.0e+00", as programs write a column of numbers. Any other label stays, and so does
/// "7.000", which could be seven thousand.
inline std::string withoutZeroDecimals(const std::string& label) {
    const std::size_t mark = label.find_first_not_of("0123456789");
    if (mark == 0 || mark == std::string::npos)
        return label;
    std::string text = label;
    std::ranges::replace(text, ',', '.');
    if (text.find('+') != std::string::npos) {
        const std::optional<double> number = parseNumber(text);
        return number && *number < 1e15 && *number == std::floor(*number) ? formatNumber(*number, 0) : label;
    }
    const std::string_view decimals = std::string_view(text).substr(mark + 1);
    const bool onlyZeros = !decimals.empty() && decimals.find_first_not_of('0') == std::string_view::npos;
    return text[mark] == '.' && onlyZeros && decimals.size() != 3 ? label.substr(0, mark) : label;
}

/// Finds the bus that a cell names. "7.0" and "7" stand for each other, unless the case has both.
class BusLabels {
public:
    BusLabels() = default;
    explicit BusLabels(const std::vector<Bus>& buses) {
        for (int bus = 0; bus < countOf(buses); ++bus)
            add(buses[bus].label, bus);
    }

    void add(const std::string& label, int bus) {
        exact_.try_emplace(label, bus);
        if (const auto [entry, isNew] = plain_.try_emplace(withoutZeroDecimals(label), bus); !isNew)
            entry->second = std::nullopt;
    }

    std::optional<int> find(const std::string& label) const {
        if (const auto found = exact_.find(label); found != exact_.end())
            return found->second;
        const auto found = plain_.find(withoutZeroDecimals(label));
        return found == plain_.end() ? std::nullopt : found->second;
    }

private:
    std::unordered_map<std::string, int> exact_;
    std::unordered_map<std::string, std::optional<int>> plain_;
};

} // namespace gridwright
