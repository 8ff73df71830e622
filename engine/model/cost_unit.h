#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gridwright {

struct CostUnit {
    double multiple = 1;  ///< Of the currency.
    std::string currency; ///< As it was written. Empty if only a multiple is named.

    bool operator==(const CostUnit&) const = default;
};

/// M$, $M, MUSD, kEUR, 10^3 US$, million EUR, £bn, MXN. Nothing for a text that is not a multiple of a currency.
std::optional<CostUnit> readCostUnit(std::string_view text);

} // namespace gridwright
