#include "engine/model/cost_unit.h"

#include "engine/model/text.h"

#include <algorithm>
#include <array>
#include <sstream>

namespace gridwright {
namespace {

struct MultipleSpellings {
    double multiple;
    std::string_view words; ///< In lower case, with a space before and after each.
};

constexpr std::array<MultipleSpellings, 5> multiples{
    {{1e3, " k thousand thousands tsd 000 000s 1000 1000s 10^3 10³ 10**3 1e3 "},
     {1e5, " lakh lakhs 10^5 "},
     {1e6, " m mm mn mln mio mill million millions millionen millones 1000000 10^6 10⁶ 10**6 1e6 "},
     {1e7, " cr crore crores 10^7 "},
     {1e9, " b g bn bln mrd billion billions 10^9 10⁹ 10**9 1e9 "}}};

std::string lowered(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    return lower;
}

bool isListed(std::string_view text, std::string_view words) {
    return !text.empty() && text.find(' ') == std::string_view::npos &&
           words.find(concat(" ", lowered(text), " ")) != std::string_view::npos;
}

std::optional<double> multipleNamed(std::string_view text) {
    const auto* found = std::ranges::find_if(multiples, [&](const auto& own) { return isListed(text, own.words); });
    return found == multiples.end() ? std::nullopt : std::optional(found->multiple);
}

bool namesCurrency(std::string_view text) {
    constexpr std::string_view names =
        " $ € £ ¥ ₹ ₩ ₽ ₺ ₪ ₦ ₫ ₱ ₴ ฿ 元 円 us$ $us u$s u$ r$ a$ au$ c$ ca$ can$ nz$ "
        "hk$ s$ mx$ mex$ nt$ usd eur gbp "
        "chf cad aud inr cny jpy brl sek nok dkk dollar dollars usdollar usdollars euro "
        "euros pound pounds franc francs "
        "yuan yen won rupee rupees peso pesos rand reais rs rp rm r kr zł kč ft ";
    // Codes of ISO 4217. Two capitals after a multiple, as in MWH, could pass for one.
    const bool isCode =
        text.size() == 3 && std::ranges::all_of(text, [](char own) { return own >= 'A' && own <= 'Z'; });
    return isListed(text, names) || (isCode && !isListed(text, " mwh kwh gwh mva kva "));
}

/// Without what says nothing of the amount: brackets, "in", "of", "x" and the year of the prices.
std::vector<std::string> wordsOfUnit(std::string_view text) {
    std::string spaced;
    for (const char letter : text) {
        if (letter != ',' && letter != '.')
            spaced += std::string_view("()[]'_-").find(letter) == std::string_view::npos ? letter : ' ';
    }
    std::istringstream stream(spaced);
    std::vector<std::string> words;
    for (std::string word; stream >> word;) {
        const double year = parseNumber(word).value_or(0);
        if (!isListed(word, " in of de x × real nominal prices ") && !(word.size() == 4 && year > 1900 && year < 2200))
            words.push_back(word.starts_with("x1") ? word.substr(1) : word);
    }
    return words;
}

} // namespace

std::optional<CostUnit> readCostUnit(std::string_view text) {
    std::string joined;
    for (const std::string& word : wordsOfUnit(text))
        joined += word;
    constexpr std::size_t longest = 40;
    if (joined.size() > longest)
        return std::nullopt;
    if (const std::optional<double> multiple = multipleNamed(joined))
        return CostUnit{*multiple, ""};
    // German accounts give thousands so.
    if (joined == "TEUR" || joined == "T€")
        return CostUnit{1e3, joined.substr(1)};
    // MKR is a million crowns, but kr is no thousand rand, and RMB no billion ringgit.
    const bool isWhole =
        joined == "kr" || joined == "Kr" || (joined.size() == 3 && namesCurrency(joined) && joined != "MKR");
    for (std::size_t split = 1; split < joined.size() && !isWhole; ++split) {
        const std::string head = joined.substr(0, split);
        const std::string tail = joined.substr(split);
        if (const std::optional<double> multiple = multipleNamed(head); multiple && namesCurrency(tail))
            return CostUnit{*multiple, tail};
        if (const std::optional<double> multiple = multipleNamed(tail); multiple && namesCurrency(head))
            return CostUnit{*multiple, head};
    }
    return namesCurrency(joined) ? std::optional(CostUnit{1, joined}) : std::nullopt;
}

} // namespace gridwright
