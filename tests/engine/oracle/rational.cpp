#include "tests/engine/oracle/rational.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

namespace gridwright::oracle {

Rational decimal(double value) {
    std::array<char, 32> text{};
    char* const end = std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
    char* const mark = std::find(text.begin(), end, 'e');
    std::string digits(text.begin(), mark);
    int exponent = std::stoi(std::string(mark + 1, end));
    if (const std::size_t point = digits.find('.'); point != std::string::npos) {
        digits.erase(point, 1);
        exponent -= static_cast<int>(digits.size() - point);
    }
    mpz_class power;
    mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(exponent));
    const Rational whole(digits, 10);
    return exponent < 0 ? Rational(whole / power) : Rational(whole * power);
}

} // namespace gridwright::oracle
