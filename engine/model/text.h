#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Text is UTF-8, and numbers have a decimal point whatever the locale.
namespace gridwright {

/// Rounded to at most `decimals` places, without trailing zeros: 154.42, 200.
std::string formatNumber(double value, int decimals = 3);

/// The shortest text that reads back as the same number.
std::string formatExact(double value);

/// The whole text as a finite number, or nothing.
std::optional<double> parseNumber(std::string_view text);

/// "a, b and c"; beyond `most` items, "a, b and 7 more".
std::string listInWords(const std::vector<std::string>& items, int most = 8);

/// "1 circuit", "3 circuits".
std::string countInWords(long long count, std::string_view singular, std::string_view plural = {});

/// To so many significant digits, so that an estimate does not look exact.
double roundToDigits(double value, int digits);

template <class Part>
std::string toText(const Part& part) {
    if constexpr (std::floating_point<Part>)
        return formatNumber(part);
    else if constexpr (std::integral<Part>)
        return std::to_string(part);
    else
        return std::string(part);
}

template <class... Parts>
std::string concat(const Parts&... parts) {
    std::string text;
    ((text += toText(parts)), ...);
    return text;
}

} // namespace gridwright
