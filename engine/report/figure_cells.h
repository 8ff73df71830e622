#pragma once

#include "engine/model/text.h"
#include "engine/report/result_table.h"

// Cells for the figures of a year. Readers get a unit that suits their size, and files the MWh and tonnes themselves.
namespace gridwright {

/// With exactly that many decimals, so that a column lines up. Readers see the value in multiples of `per`.
inline ResultCell fixedCell(std::optional<double> value, int decimals, double per = 1) {
    if (!value || !(std::abs(*value) < infinity))
        return {std::nullopt, 0};
    std::string text = formatNumber(*value / per, decimals);
    if (decimals > 0 && text.find('e') == std::string::npos) {
        text += text.find('.') == std::string::npos ? "." : "";
        text.resize(text.find('.') + 1 + decimals, '0');
    }
    return {text, value};
}

inline ResultCell moneyCell(std::optional<double> amount) {
    return fixedCell(amount, 3);
}
inline ResultCell priceCell(std::optional<double> perMwh) {
    return fixedCell(perMwh, 2);
}
/// MWh as GWh, or tonnes as kt.
inline ResultCell thousandsCell(std::optional<double> amount) {
    return fixedCell(amount, 1, 1000);
}

} // namespace gridwright
