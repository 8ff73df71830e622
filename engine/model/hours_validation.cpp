#include "engine/model/hours_validation.h"

#include "engine/model/limits.h"
#include "engine/model/profile_users.h"
#include "engine/model/spelling.h"
#include "engine/model/text.h"

#include <array>
#include <cmath>
#include <numeric>
#include <set>

namespace gridwright {
namespace {

Finding errorAt(Place place, std::string message) {
    return {Severity::Error, std::move(place), std::move(message)};
}

std::vector<std::string> profileNamesOf(const Hours& hours) {
    std::vector<std::string> names(hours.profiles.size());
    std::ranges::transform(hours.profiles, names.begin(), &HourlyProfile::name);
    return names;
}

struct ShareSummary {
    double peak = 0;
    double meanAboveZero = 0;
    bool isSane = true;
};

ShareSummary summaryOf(const std::vector<double>& shares) {
    // Sums side by side need not wait for one another.
    constexpr std::size_t lanes = 8;
    std::array<double, lanes> sums{};
    std::array<double, lanes> counts{};
    std::array<double, lanes> peaks{};
    std::array<double, lanes> lows{};
    const auto add = [&](std::size_t lane, double share) {
        sums[lane] += share;
        counts[lane] += share > 0 ? 1 : 0;
        peaks[lane] = std::max(peaks[lane], share);
        lows[lane] = std::min(lows[lane], share);
    };
    std::size_t first = 0;
    for (; first + lanes <= shares.size(); first += lanes) {
        for (std::size_t lane = 0; lane < lanes; ++lane)
            add(lane, shares[first + lane]);
    }
    for (; first < shares.size(); ++first)
        add(0, shares[first]);
    const double sum = std::reduce(sums.begin(), sums.end());
    const double peak = std::ranges::max(peaks);
    return {peak, sum / std::max(std::reduce(counts.begin(), counts.end()), 1.0),
            std::ranges::min(lows) == 0 && peak <= limits::magnitude && !std::isnan(sum)};
}

Place peakOf(const HourlyProfile& profile) {
    return {Table::Hours, static_cast<int>(std::ranges::max_element(profile.shares) - profile.shares.begin()),
            profile.name};
}

/// Users of 1 MW or less take a profile in MW as it is.
bool expectsShares(const ProfileUsers& users) {
    return users.largestMw > 1;
}

void checkHourRows(const Hours& hours, std::vector<Finding>& findings) {
    const auto requireOfEach = [&](const char* key, double Hour::*member, double least, const char* remedy) {
        const auto faulty = std::ranges::find_if_not(
            hours.rows, [&](const Hour& hour) { return hour.*member >= least && hour.*member <= limits::magnitude; });
        const auto row = static_cast<int>(faulty - hours.rows.begin());
        if (faulty != hours.rows.end())
            findings.push_back(errorAt({Table::Hours, row, key}, concat("Row ", row + 1, " of the hours has a ", key,
                                                                        " of ", (*faulty).*member, remedy)));
    };
    requireOfEach("weight", &Hour::weight, 0, ". Give the hours of the year that it stands for: 0 or more.");
    requireOfEach("duration", &Hour::duration, 1e-6, ". Give the hours that it lasts: more than 0, and usually 1.");
    if (std::ranges::count(hours.rows, 0.0, &Hour::weight) == countOf(hours.rows))
        findings.push_back(
            errorAt({Table::Hours, 0, "weight"},
                    "Every weight in the hours is 0. Give the hours of the year that each row stands for."));
}

void checkShares(const HourlyProfile& profile, const ProfileUsers* users, std::vector<Finding>& findings) {
    const ShareSummary summary = summaryOf(profile.shares);
    constexpr double mostUsualMean = 5;
    if (!summary.isSane) {
        const auto faulty = std::ranges::find_if_not(
            profile.shares, [](double share) { return share >= 0 && share <= limits::magnitude; });
        const auto row = static_cast<int>(faulty - profile.shares.begin());
        findings.push_back(
            errorAt({Table::Hours, row, profile.name},
                    concat("The profile ", profile.name, " is ", formatExact(*faulty), " in row ", row + 1,
                           " of the hours. Give a share of the load or of the maximum, such as 0.8; it cannot "
                           "be negative.")));
    } else if (users && expectsShares(*users) && summary.meanAboveZero > mostUsualMean) {
        findings.push_back(
            errorAt(peakOf(profile), concat("The profile ", profile.name, " reaches ", summary.peak,
                                            ", which would multiply ", users->hasLoads ? "its loads" : "its generators",
                                            " by that much. Give shares, such as 0.8 for 80 %. "
                                            "If the column is in per cent or in MW, say so in its header: \"",
                                            profile.name, " (%)\" or \"", profile.name, " (MW)\".")));
    }
}

template <class Row>
void checkNamedProfiles(const Case& network, Table table, const std::vector<Row>& rows, const char* key,
                        std::vector<Finding>& findings) {
    const std::vector<std::string> names = profileNamesOf(network.hours);
    std::set<std::string_view> settled(names.begin(), names.end());
    for (int row = 0; row < countOf(rows); ++row) {
        const std::string& name = rows[row].profile;
        constexpr int mostReported = 100;
        if (name.empty() || !settled.insert(name).second || countOf(findings) >= mostReported)
            continue;
        const std::optional<std::string> near = nearestName(name, names);
        findings.push_back(
            errorAt({table, row, key},
                    concat("The ",
                           table == Table::Loads     ? "load"
                           : table == Table::Storage ? "store"
                                                     : "generator",
                           " at bus ", network.buses[rows[row].bus].label, " names the profile \"", name,
                           "\", which the hours do not have. ",
                           near            ? concat("If \"", *near, "\" is meant, write that.")
                           : names.empty() ? "Add it to them, or empty the cell."
                                           : concat("Add it to them, or choose among ", listInWords(names), "."))));
    }
}

} // namespace

std::optional<std::string> faultOfProfileName(const std::string& name, const std::vector<std::string>& others) {
    const std::string plain = plainSpelling(name);
    if (name.empty())
        return "A profile needs a name. Give it one.";
    if (plain == "period" || plain == "weight" || plain == "duration" || plain == "time")
        return concat("\"", name,
                      "\" is a column of the hours, so no profile can be called that. Choose another name.");
    if (std::ranges::count(others, name) > 0)
        return concat("There is more than one profile ", name, ". Give each a name of its own.");
    return std::nullopt;
}

std::vector<Finding> validateHours(const Case& network) {
    const Hours& hours = network.hours;
    if (hours.empty() && hours.profiles.empty())
        return {};
    if (hours.empty() || countOf(hours.rows) > limits::hours ||
        hours.rows.size() * hours.profiles.size() > limits::hourlyShares)
        return {errorAt({Table::Hours}, concat("The hours need between 1 and ", limits::hours, " rows, with at most ",
                                               limits::hourlyShares, " shares in all."))};
    std::vector<Finding> findings;
    checkHourRows(hours, findings);
    const auto users = profileUsersOf(network);
    std::vector<std::string> earlier;
    for (const HourlyProfile& profile : hours.profiles) {
        const auto own = users.find(profile.name);
        if (const std::optional<std::string> fault = faultOfProfileName(profile.name, earlier))
            findings.push_back(errorAt({Table::Hours, 0, profile.name}, *fault));
        else if (profile.shares.size() != hours.rows.size())
            findings.push_back(
                errorAt({Table::Hours, 0, profile.name},
                        concat("The profile ", profile.name, " needs one share for each row of the hours.")));
        else
            checkShares(profile, own == users.end() ? nullptr : &own->second, findings);
        earlier.push_back(profile.name);
    }
    checkNamedProfiles(network, Table::Loads, network.loads, "load_profile", findings);
    checkNamedProfiles(network, Table::Generators, network.generators, "profile", findings);
    checkNamedProfiles(network, Table::Storage, network.storage, "profile", findings);
    return findings;
}

std::vector<Finding> reviewHours(const Case& network) {
    std::vector<Finding> findings;
    const auto warn = [&](Place place, std::string message) {
        findings.push_back({Severity::Warning, std::move(place), std::move(message)});
    };
    const Hours& hours = network.hours;
    const auto users = profileUsersOf(network);
    if (hours.empty()) {
        if (!users.empty())
            warn({Table::Hours}, concat("The profile \"", users.begin()->first,
                                        "\" is named, but the case has no hours, so every profile counts as 1 all "
                                        "year. Add the hours: in a folder, they are hours.csv."));
        return findings;
    }
    double sum = 0;
    for (const Hour& hour : hours.rows)
        sum += hour.weight;
    // Enough for a leap year and for one of 52 weeks.
    constexpr double tolerance = 0.01;
    if (std::abs(sum / hoursInYear - 1) > tolerance)
        warn({Table::Hours, 0, "weight"},
             concat("The weights of the hours add up to ", sum, " h, but a year has ", hoursInYear,
                    ". They are used as they are, so operating costs are ", sum < hoursInYear ? "too low" : "too high",
                    " against the yearly charge on investment. For one year, multiply each weight by ",
                    formatExact(roundToDigits(hoursInYear / sum, 6)), "."));
    for (const HourlyProfile& profile : hours.profiles) {
        const auto own = users.find(profile.name);
        if (own == users.end() || !expectsShares(own->second) || profile.shares.empty())
            continue;
        const double peak = summaryOf(profile.shares).peak;
        if (peak > (own->second.hasLoads ? 3 : 1.1))
            warn(peakOf(profile),
                 concat("The profile ", profile.name, " reaches ", peak, " in row ", peakOf(profile).row + 1,
                        " of the hours, so its ", own->second.hasLoads ? "loads take" : "generators can give",
                        " that many times their MW. Check that it is a share, such as 0.8 for 80 %."));
    }
    if (!hours.profiles.empty() && !network.loads.empty() &&
        std::ranges::count(network.loads, "", &Load::profile) == countOf(network.loads))
        warn({Table::Loads, 0, "load_profile"},
             "No load names a profile, so the demand is the same in every hour. Fill in load_profile.");
    return findings;
}

} // namespace gridwright
