#include "engine/model/text.h"

#include "engine/model/basics.h"

#include <array>
#include <charconv>
#include <cmath>

namespace gridwright {

std::string formatExact(double value) {
    std::array<char, 64> buffer{};
    const double size = std::abs(value);
    const auto format = size >= 1e-6 && size < 1e15 ? std::chars_format::fixed : std::chars_format::general;
    return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value, format).ptr};
}

std::string formatNumber(double value, int decimals) {
    if (!(std::abs(value) < 1e15))
        return formatExact(value);
    std::array<char, 64> buffer{};
    std::string text(buffer.data(),
                     std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::fixed, decimals).ptr);
    if (decimals > 0) {
        text.erase(text.find_last_not_of('0') + 1);
        if (text.back() == '.')
            text.pop_back();
    }
    return text == "-0" ? "0" : text;
}

std::optional<double> parseNumber(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
        return std::nullopt;
    return value;
}

std::string listInWords(const std::vector<std::string>& items, int most) {
    std::vector<std::string> shown(items.begin(), items.begin() + std::min(most, countOf(items)));
    if (countOf(items) > most)
        shown.push_back(concat(countOf(items) - most, " more"));
    std::string text;
    for (int i = 0; i < countOf(shown); ++i) {
        if (i > 0)
            text += i + 1 == countOf(shown) ? " and " : ", ";
        text += shown[i];
    }
    return text;
}

std::string countInWords(long long count, std::string_view singular, std::string_view plural) {
    if (count == 1)
        return concat("1 ", singular);
    return plural.empty() ? concat(count, " ", singular, "s") : concat(count, " ", plural);
}

double roundToDigits(double value, int digits) {
    std::array<char, 32> text{};
    const char* end = std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific, digits - 1).ptr;
    std::from_chars(text.data(), end, value);
    return value;
}

} // namespace gridwright
