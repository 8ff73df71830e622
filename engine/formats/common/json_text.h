#pragma once

#include "engine/model/names.h"

#include <utility>

namespace gridwright {

/// JSON as text. QJsonDocument sorts keys and gives each value a line; a file that diffs well needs neither.
class Json {
public:
    /// Null.
    Json() = default;
    Json(const std::string& text);
    Json(const char* text) : Json(std::string(text)) {}
    Json(bool flag) : text_(flag ? "true" : "false") {}
    /// Null unless finite.
    Json(double number);
    template <std::integral Integer>
    Json(Integer number) : text_(std::to_string(number)) {}
    template <class Enum>
    requires std::is_enum_v<Enum> Json(Enum value) : Json(nameOf(value)) {}
    template <class Value>
    Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}

    using Members = std::vector<std::pair<std::string_view, Json>>;

    /// On one line, without the null members.
    static Json row(const Members& members);
    /// A line for each member.
    static Json block(const Members& members);
    /// On one line.
    static Json values(const std::vector<Json>& items);
    /// A line for each item.
    static Json list(const std::vector<Json>& items);

    template <class Range, class Convert>
    static Json list(const Range& range, Convert convert) {
        std::vector<Json> items;
        items.reserve(std::size(range));
        for (const auto& item : range)
            items.push_back(convert(item));
        return list(items);
    }

    const std::string& text() const { return text_; }

private:
    static Json join(char open, const std::vector<std::string>& parts, char close, bool lines);

    std::string text_ = "null";
};

} // namespace gridwright
