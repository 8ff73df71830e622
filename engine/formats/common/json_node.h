#pragma once

#include "engine/model/names.h"

#include <QJsonArray>
#include <QJsonObject>

#include <cstdint>

namespace gridwright {

/// A JSON value that knows its place. Asking it for what it is not throws an InputError that names the place.
class JsonNode {
public:
    /// Throws InputError with the line of a syntax error.
    static JsonNode parse(const QByteArray& json, const QString& fileName);

    /// Neither absent nor null.
    bool given() const { return !value_.isUndefined() && !value_.isNull(); }
    bool isArray() const { return value_.isArray(); }
    const QJsonValue& value() const { return value_; }

    JsonNode operator[](std::string_view key) const;
    /// None if absent.
    std::vector<JsonNode> items() const;
    JsonNode item(int position) const { return {value_[position], concat(place_, " row ", position + 1)}; }
    int itemCount() const;
    std::vector<std::string> keys() const;
    /// Refuses a misspelt key, which would otherwise read as a default. Returns the keys that are there.
    std::vector<std::string> allowOnly(const std::vector<std::string_view>& known) const;

    std::string text() const;
    double number() const;
    std::int64_t integer(std::int64_t min, std::int64_t max) const;
    /// Files count from 1; the result counts from 0.
    int position(int count) const { return static_cast<int>(integer(1, count)) - 1; }

    /// Leaves `target` as it is if the value is not given.
    template <class Value>
    void readInto(Value& target) const {
        if (given())
            read(target);
    }

    [[noreturn]] void fail(const std::string& message) const;

private:
    JsonNode(QJsonValue value, std::string place) : value_(std::move(value)), place_(std::move(place)) {}

    QJsonObject object() const;
    void read(std::string& target) const { target = text(); }
    void read(double& target) const { target = number(); }
    void read(bool& target) const;
    template <std::integral Integer>
    void read(Integer& target) const {
        target =
            static_cast<Integer>(integer(std::numeric_limits<Integer>::min(), std::numeric_limits<Integer>::max()));
    }
    template <class Value>
    void read(std::optional<Value>& target) const {
        read(target.emplace());
    }
    template <class Enum>
    requires std::is_enum_v<Enum>
    void read(Enum& target) const {
        const std::optional<Enum> named = fromName<Enum>(text());
        if (!named)
            fail(unknownNameMessage<Enum>(text()));
        target = *named;
    }

    QJsonValue value_;
    std::string place_;
};

} // namespace gridwright
