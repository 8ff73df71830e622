#include "engine/formats/study/hours_json.h"

#include "engine/formats/common/cell_scanner.h"
#include "engine/model/limits.h"

namespace gridwright {
namespace {

/// Calls `visit(value, length)` for each run of equal values.
template <class Items, class ValueOf, class Visitor>
void forEachRun(const Items& items, ValueOf valueOf, Visitor visit) {
    for (auto first = items.begin(); first != items.end();) {
        const auto& value = std::invoke(valueOf, *first);
        const auto end =
            std::find_if(first + 1, items.end(), [&](const auto& own) { return std::invoke(valueOf, own) != value; });
        visit(value, end - first);
        first = end;
    }
}

template <class Items, class ValueOf>
Json seriesToJson(const Items& items, ValueOf valueOf) {
    std::string text;
    forEachRun(items, valueOf, [&](double value, std::ptrdiff_t length) {
        text.append(text.empty() ? "" : " ").append(length > 1 ? concat(length, "*") : "").append(formatExact(value));
    });
    return text;
}

std::vector<double> seriesFromJson(const JsonNode& node, int count) {
    const std::string text = node.text();
    std::vector<double> values;
    values.reserve(count);
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view word = rest.substr(0, std::ranges::find(rest, ' ') - rest.begin());
        rest.remove_prefix(std::min(word.size() + 1, rest.size()));
        std::optional<double> value = shortDecimal(word, '.');
        std::optional<double> length = 1;
        if (const std::size_t star = value ? 0 : word.find('*'); !value) {
            value = parseNumber(word.substr(star + 1));
            length = star == std::string_view::npos ? length : shortDecimal(word.substr(0, star), '*');
        }
        if (!value || !length)
            node.fail(
                concat("value ", values.size() + 1, " is not a number. Write numbers with one space between them."));
        if (*length > count - countOf(values))
            node.fail(
                concat("there are more than ", countInWords(count, "value"), ". Give one for each row of the hours."));
        values.insert(values.end(), static_cast<std::size_t>(*length), *value);
    }
    if (countOf(values) < count)
        node.fail(concat("expected ", countInWords(count, "value"), ", one for each row of the hours."));
    return values;
}

int hourCountIn(const JsonNode& node) {
    int count = 0;
    for (const JsonNode& period : node["periods"].items()) {
        count += static_cast<int>(period["rows"].integer(1, limits::hours));
        if (count > limits::hours)
            period.fail(concat("a case may have at most ", limits::hours, " rows of hours."));
    }
    return count;
}

} // namespace

Json hoursToJson(const Hours& hours) {
    std::vector<Json> periods;
    forEachRun(hours.rows, &Hour::period, [&](const std::string& period, std::ptrdiff_t rows) {
        periods.push_back(Json::row({{"period", period}, {"rows", rows}}));
    });
    Json::Members members{{"periods", Json::list(periods)}, {"weight", seriesToJson(hours.rows, &Hour::weight)}};
    if (std::ranges::count(hours.rows, 1.0, &Hour::duration) < countOf(hours.rows))
        members.emplace_back("duration", seriesToJson(hours.rows, &Hour::duration));
    if (std::ranges::count(hours.rows, "", &Hour::time) < countOf(hours.rows)) {
        std::vector<Json> times(hours.rows.size());
        std::ranges::transform(hours.rows, times.begin(), &Hour::time);
        members.emplace_back("time", Json::values(times));
    }
    members.emplace_back(
        "profiles", Json::list(hours.profiles, [](const HourlyProfile& profile) {
            return Json::row({{"name", profile.name}, {"shares", seriesToJson(profile.shares, std::identity())}});
        }));
    return Json::block(members);
}

Hours hoursFromJson(const JsonNode& node) {
    node.allowOnly({"periods", "weight", "duration", "time", "profiles"});
    Hours hours;
    const int count = hourCountIn(node);
    for (const JsonNode& period : node["periods"].items()) {
        period.allowOnly({"period", "rows"});
        hours.rows.insert(hours.rows.end(), period["rows"].integer(1, count), {.period = period["period"].text()});
    }
    for (const auto& [key, member] : {std::pair("weight", &Hour::weight), std::pair("duration", &Hour::duration)}) {
        const std::vector<double> values = node[key].given() ? seriesFromJson(node[key], count) : std::vector<double>();
        for (int row = 0; row < countOf(values); ++row)
            hours.rows[row].*member = values[row];
    }
    if (node["time"].given() && node["time"].itemCount() != count)
        node["time"].fail(concat("expected ", countInWords(count, "time"), ", one for each row of the hours."));
    for (int row = 0; const JsonNode& time : node["time"].items())
        hours.rows[row++].time = time.text();
    for (const JsonNode& profile : node["profiles"].items()) {
        profile.allowOnly({"name", "shares"});
        hours.profiles.push_back({profile["name"].text(), seriesFromJson(profile["shares"], count)});
    }
    return hours;
}

double valuesInHours(const JsonNode& node) {
    constexpr double valuesInRow = static_cast<double>(sizeof(Hour)) / sizeof(double);
    // One label stands for all the rows of its period.
    double labels = 0;
    for (const JsonNode& period : node["periods"].items())
        labels += period["rows"].number() * static_cast<double>(period["period"].text().size()) / sizeof(double);
    return hourCountIn(node) * (valuesInRow + node["profiles"].itemCount()) + labels;
}

} // namespace gridwright
