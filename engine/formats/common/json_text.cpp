#include "engine/formats/common/json_text.h"

#include <QJsonArray>
#include <QJsonDocument>

#include <cmath>

namespace gridwright {
namespace {

std::vector<std::string> textsOf(const std::vector<Json>& items) {
    std::vector<std::string> texts;
    std::ranges::transform(items, std::back_inserter(texts), &Json::text);
    return texts;
}

std::vector<std::string> textsOf(const Json::Members& members, bool keepNulls) {
    std::vector<std::string> texts;
    for (const auto& [key, value] : members) {
        if (keepNulls || value.text() != "null")
            texts.push_back(concat(Json(std::string(key)).text(), ": ", value.text()));
    }
    return texts;
}

} // namespace

Json::Json(const std::string& text) {
    if (std::ranges::all_of(text,
                            [](unsigned char own) { return own >= ' ' && own <= '~' && own != '"' && own != '\\'; })) {
        text_ = concat("\"", text, "\"");
        return;
    }
    const QByteArray array = QJsonDocument(QJsonArray{QString::fromStdString(text)}).toJson(QJsonDocument::Compact);
    text_ = array.sliced(1, array.size() - 2).toStdString();
}

Json::Json(double number) : text_(std::isfinite(number) ? formatExact(number) : "null") {}

Json Json::join(char open, const std::vector<std::string>& parts, char close, bool lines) {
    Json joined;
    joined.text_ = std::string(1, open);
    for (const std::string& part : parts) {
        if (&part != &parts.front())
            joined.text_ += lines ? "," : ", ";
        if (lines)
            joined.text_ += "\n  ";
        std::string_view rest = part;
        for (std::size_t end = rest.find('\n'); end != std::string_view::npos; end = rest.find('\n')) {
            joined.text_.append(rest.substr(0, end + 1)).append("  ");
            rest.remove_prefix(end + 1);
        }
        joined.text_ += rest;
    }
    if (lines && !parts.empty())
        joined.text_ += '\n';
    joined.text_ += close;
    return joined;
}

Json Json::row(const Members& members) {
    return join('{', textsOf(members, false), '}', false);
}

Json Json::block(const Members& members) {
    return join('{', textsOf(members, true), '}', true);
}

Json Json::values(const std::vector<Json>& items) {
    return join('[', textsOf(items), ']', false);
}

Json Json::list(const std::vector<Json>& items) {
    return join('[', textsOf(items), ']', true);
}

} // namespace gridwright
