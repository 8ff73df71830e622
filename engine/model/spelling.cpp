#include "engine/model/spelling.h"

#include "engine/model/basics.h"

#include <numeric>

namespace gridwright {

std::string plainSpelling(std::string_view name) {
    std::string plain;
    for (const char letter : name) {
        if (letter >= 'A' && letter <= 'Z')
            plain += static_cast<char>(letter - 'A' + 'a');
        else if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') || (letter & 0x80) != 0)
            plain += letter;
    }
    return plain;
}

int editDistance(std::string_view from, std::string_view to) {
    std::vector<int> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<int> above = row;
    std::vector<int> twoAbove = row;
    for (std::size_t down = 1; down <= from.size(); ++down) {
        twoAbove.swap(above);
        above.swap(row);
        row[0] = above[0] + 1;
        for (std::size_t at = 1; at < row.size(); ++at) {
            row[at] =
                std::min({above[at] + 1, row[at - 1] + 1, above[at - 1] + (from[down - 1] == to[at - 1] ? 0 : 1)});
            if (down > 1 && at > 1 && from[down - 1] == to[at - 2] && from[down - 2] == to[at - 1])
                row[at] = std::min(row[at], twoAbove[at - 2] + 1);
        }
    }
    return row.back();
}

std::optional<std::string> nearestName(std::string_view written, const std::vector<std::string>& names) {
    constexpr std::size_t longestCompared = 60;
    const std::string plain = plainSpelling(written.substr(0, longestCompared));
    const auto distanceTo = [&](std::string_view name) {
        return editDistance(plain, plainSpelling(name.substr(0, longestCompared)));
    };
    const auto nearest = std::ranges::min_element(names, {}, distanceTo);
    if (nearest == names.end() || distanceTo(*nearest) > std::min(countOf(*nearest) / 3, 2))
        return std::nullopt;
    return *nearest;
}

} // namespace gridwright
