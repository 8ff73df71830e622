#include "engine/formats/psse/con_statement.h"

#include "engine/formats/common/plain_text.h"
#include "engine/model/text.h"

namespace gridwright::psse {
namespace {

constexpr std::string_view conSeparators = " \t,\f\x1A";

bool fitsKeyword(const ConStatement::Word& word, ConStatement::Keywords keywords) {
    const std::string text = comparable(word.text);
    return !word.quoted && std::ranges::any_of(keywords, [&](std::string_view keyword) {
        return text.size() >= 3 ? keyword.starts_with(text) : keyword == text;
    });
}

/// A name may hold an apostrophe, so only a quote before a separator or a comment closes it.
std::size_t endOfQuote(std::string_view text) {
    std::size_t at = text.find(text.front(), 1);
    while (at < text.size() - 1 && text[at + 1] != '/' && conSeparators.find(text[at + 1]) == std::string_view::npos)
        at = text.find(text.front(), at + 1);
    return std::min(at, text.size());
}

} // namespace

std::string comparable(std::string_view text) {
    std::string plain;
    for (const char character : unpadded(text)) {
        if (!isPadding(character))
            plain += character >= 'a' && character <= 'z' ? static_cast<char>(character - 'a' + 'A') : character;
        else if (plain.back() != ' ')
            plain += ' ';
    }
    return plain;
}

ConStatement::ConStatement(std::string_view line) {
    constexpr std::size_t mostWords = 100; // No statement has half as many.
    while (words_.size() < mostWords) {
        line.remove_prefix(std::min(line.find_first_not_of(conSeparators), line.size()));
        if (line.empty() || line.front() == '/' || line.front() == '!' ||
            (words_.empty() && (line.front() == '#' || line.starts_with("@!"))))
            break;
        const bool quoted = line.front() == '\'' || line.front() == '"';
        // A label may hold a slash; in a number or an identifier it begins the comment.
        const bool isLabel = words_.size() == 1 && fitsKeyword(words_.front(), {"CONTINGENCY"});
        const std::size_t end =
            quoted ? endOfQuote(line)
                   : std::min({line.find_first_of(conSeparators), isLabel ? line.size() : line.find('/'), line.size()});
        words_.push_back({quoted ? unpadded(line.substr(1, end - 1)) : line.substr(0, end), quoted});
        line.remove_prefix(std::min(quoted ? end + 1 : end, line.size()));
    }
    if (nextIs({"COMMENT", "TEXT"}))
        words_.clear();
}

bool ConStatement::nextIs(Keywords keywords) const {
    return !atEnd() && fitsKeyword(words_[next_], keywords);
}

bool ConStatement::endsWith(Keywords keywords) const {
    return !words_.empty() && fitsKeyword(words_.back(), keywords);
}

bool ConStatement::accept(Keywords keywords) {
    const bool fits = nextIs(keywords);
    next_ += fits ? 1 : 0;
    return fits;
}

ConStatement::Word ConStatement::take() {
    if (atEnd())
        throw ConFault(quotation() + " ends too early.");
    return words_[next_++];
}

void ConStatement::expect(Keywords keywords) {
    if (!accept(keywords))
        failUnknown();
}

void ConStatement::expectEnd() const {
    if (!atEnd())
        failUnknown();
}

void ConStatement::failUnknown() const {
    throw ConFault(concat("Gridwright does not read ", quotation(), "."));
}

std::string ConStatement::takeRest() {
    std::string rest;
    while (!atEnd())
        rest += concat(rest.empty() ? "" : " ", take().text);
    return rest;
}

std::string ConStatement::quotation() const {
    ConStatement whole = *this;
    whole.next_ = 0;
    return concat("\"", excerptOf(whole.takeRest(), 80), "\"");
}

} // namespace gridwright::psse
