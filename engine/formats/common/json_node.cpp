#include "engine/formats/common/json_node.h"

#include "engine/formats/common/files.h"
#include "engine/model/finding.h"
#include "engine/model/limits.h"

#include <QJsonDocument>

#include <cmath>

namespace gridwright {

namespace {

/// The parser needs many times the memory of the text, so the text is measured first.
void requireWithinLimits(const QByteArray& json, const QString& fileName) {
    int line = 1;
    int depth = 0;
    int records = 0;
    int values = 0;
    bool inText = false;
    for (const char* at = json.begin(); at < json.end(); ++at) {
        line += *at == '\n' ? 1 : 0;
        if (inText && *at == '\\')
            ++at;
        else if (*at == '"')
            inText = !inText;
        if (inText)
            continue;
        const int opens = *at == '[' || *at == '{' ? 1 : 0;
        depth += *at == ']' || *at == '}' ? -1 : opens;
        records += opens;
        values += *at == ',' ? 1 : 0;
        if (depth > limits::nesting || records > limits::records || values > limits::values)
            throw InputError(concat(fileName.toStdString(), ", line ", line, ": the file ",
                                    depth > limits::nesting ? concat("nests more than ", limits::nesting, " brackets")
                                    : records > limits::records ? concat("has more than ", limits::records, " records")
                                                                : concat("has more than ", limits::values, " values"),
                                    ", the most that Gridwright reads. Check that it is the right file."));
    }
}

} // namespace

JsonNode JsonNode::parse(const QByteArray& json, const QString& fileName) {
    const QByteArray utf8 = asUtf8(json);
    requireWithinLimits(utf8, fileName);
    QJsonParseError error{};
    const QJsonDocument document = QJsonDocument::fromJson(utf8, &error);
    if (error.error != QJsonParseError::NoError) {
        const bool cutShort =
            utf8.trimmed().startsWith('{') && (error.offset >= utf8.trimmed().size() || !utf8.trimmed().endsWith('}'));
        const qsizetype line = (cutShort ? utf8.trimmed() : utf8.left(error.offset)).count('\n') + 1;
        throw InputError(concat(fileName.toStdString(), ", line ", line, ": ",
                                cutShort ? "the file is truncated. Restore it from a copy."
                                         : concat("this is not a valid study file (", error.errorString().toStdString(),
                                                  "). Correct the line, or restore the file from a copy.")));
    }
    return {document.isObject() ? QJsonValue(document.object()) : QJsonValue(document.array()), fileName.toStdString()};
}

QJsonObject JsonNode::object() const {
    if (given() && !value_.isObject())
        fail("expected named values in { }.");
    return value_.toObject();
}

JsonNode JsonNode::operator[](std::string_view key) const {
    return {object().value(QString::fromUtf8(key.data(), std::ssize(key))), concat(place_, ", ", key)};
}

int JsonNode::itemCount() const {
    if (given() && !value_.isArray())
        fail("expected a list in [ ].");
    const qsizetype count = value_.toArray().size();
    if (count > limits::rows)
        fail(concat("there are more than ", limits::rows, " rows, the most that Gridwright reads. Remove some."));
    return static_cast<int>(count);
}

std::vector<JsonNode> JsonNode::items() const {
    std::vector<JsonNode> nodes;
    nodes.reserve(itemCount());
    for (const auto& item : value_.toArray())
        nodes.push_back({item, concat(place_, " row ", nodes.size() + 1)});
    return nodes;
}

std::vector<std::string> JsonNode::keys() const {
    std::vector<std::string> names;
    for (const QString& key : object().keys())
        names.push_back(key.toStdString());
    return names;
}

std::vector<std::string> JsonNode::allowOnly(const std::vector<std::string_view>& known) const {
    std::vector<std::string> present = keys();
    for (const std::string& key : present) {
        if (std::ranges::find(known, key) == known.end())
            fail(concat("\"", key, "\" is not known here. Correct its spelling, or remove it."));
    }
    return present;
}

std::string JsonNode::text() const {
    if (!value_.isString())
        fail(given() ? "expected text in quotation marks." : "it is missing. Add it.");
    return value_.toString().toStdString();
}

double JsonNode::number() const {
    if (!value_.isDouble())
        fail(given() ? "expected a number, without quotation marks." : "it is missing. Add it.");
    return value_.toDouble();
}

std::int64_t JsonNode::integer(std::int64_t min, std::int64_t max) const {
    const double value = number();
    const std::int64_t whole = value_.toInteger();
    if (static_cast<double>(whole) != value || whole < min || whole > max)
        fail(concat("expected a whole number from ", min, " to ", max, "."));
    return whole;
}

void JsonNode::read(bool& target) const {
    if (!value_.isBool())
        fail("expected true or false.");
    target = value_.toBool();
}

void JsonNode::fail(const std::string& message) const {
    throw InputError(concat(place_, ": ", message));
}

} // namespace gridwright
