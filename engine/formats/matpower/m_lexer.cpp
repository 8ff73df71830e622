#include "engine/formats/matpower/m_lexer.h"

#include "engine/formats/common/plain_text.h"
#include "engine/model/basics.h"
#include "engine/model/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace gridwright::matpower {
namespace {

bool isDigit(char character) {
    return character >= '0' && character <= '9';
}

bool isLetter(char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') || character == '_';
}

} // namespace

std::string Token::unquoted() const {
    std::string plain;
    for (std::size_t at = 1; at + 1 < text.size(); at += text[at] == text.front() ? 2 : 1)
        plain += text[at];
    return plain;
}

std::string Token::inWords() const {
    if (kind == TokenKind::End || kind == TokenKind::Newline)
        return kind == TokenKind::End ? "the end of the file" : "the end of the line";
    if (kind == TokenKind::Text)
        return "a text";
    return concat("\"", excerptOf(text), "\"");
}

bool Lexer::accept(std::string_view spelling) {
    const bool found = token_.is(spelling);
    if (found)
        advance();
    return found;
}

bool Lexer::atStatementEnd() const {
    return token_.kind == TokenKind::End ||
           (depth_ == 0 && (token_.kind == TokenKind::Newline || token_.is(";") || token_.is(",")));
}

std::string_view Lexer::takeColumnNames() {
    return std::exchange(columnNames_, {});
}

std::string_view Lexer::restOfLine() const {
    return source_.substr(at_, source_.find('\n', at_) - at_);
}

void Lexer::skipComment() {
    constexpr std::string_view columnMark = "%column_names%";
    std::string_view comment = restOfLine();
    if (comment.starts_with(columnMark))
        columnNames_ = comment.substr(columnMark.size());
    at_ += comment.size();
    // %{ and %} stand alone on their lines, and nest.
    int blocks = token_.kind == TokenKind::Newline && unpadded(comment) == "%{" ? 1 : 0;
    while (blocks > 0 && at_ < source_.size()) {
        ++at_;
        ++line_;
        comment = restOfLine();
        at_ += comment.size();
        blocks += unpadded(comment) == "%{" ? 1 : unpadded(comment) == "%}" ? -1 : 0;
    }
}

void Lexer::skipBlanks() {
    while (at_ < source_.size()) {
        if (isPadding(peek())) {
            ++at_;
        } else if (peek() == '%' || peek() == '#') {
            skipComment();
        } else if (peek() == '.' && peek(1) == '.' && peek(2) == '.') {
            at_ = std::min(at_ + restOfLine().size() + 1, source_.size());
            ++line_;
        } else {
            return;
        }
    }
}

void Lexer::readNumber() {
    const std::size_t start = at_;
    const auto skipDigits = [&] {
        while (isDigit(peek()))
            ++at_;
    };
    skipDigits();
    if (peek() == '.' && !(peek(1) == '.' && peek(2) == '.') && peek(1) != '*' && peek(1) != '/' && peek(1) != '^')
        ++at_;
    skipDigits();
    const bool hasSign = peek(1) == '+' || peek(1) == '-';
    const bool hasExponent =
        std::string_view("eEdD").find(peek()) != std::string_view::npos && isDigit(peek(hasSign ? 2 : 1));
    const bool shrinks = hasExponent && peek(1) == '-';
    const std::size_t exponent = at_ - start;
    if (hasExponent) {
        at_ += 2;
        skipDigits();
    }
    std::string digits(source_.substr(start, at_ - start));
    if (hasExponent)
        digits[exponent] = 'e';
    if (std::from_chars(digits.data(), digits.data() + digits.size(), token_.number).ec != std::errc())
        token_.number = shrinks ? 0 : infinity;
}

bool Lexer::readText() {
    const char quote = peek();
    for (std::size_t ahead = 1; at_ + ahead < source_.size() && peek(ahead) != '\n'; ++ahead) {
        if (peek(ahead) != quote)
            continue;
        if (peek(++ahead) != quote) {
            at_ += ahead;
            return true;
        }
    }
    return false;
}

void Lexer::advance() {
    const bool afterValue =
        token_.kind == TokenKind::Number || token_.kind == TokenKind::Name || token_.closes() || token_.is("'");
    depth_ += token_.opens() ? 1 : token_.closes() && depth_ > 0 ? -1 : 0;
    const std::size_t previousEnd = at_;
    skipBlanks();
    const std::size_t start = at_;
    token_ = {.kind = TokenKind::Symbol, .line = line_, .spaceBefore = start > previousEnd};
    const char first = peek();
    if (at_ == source_.size()) {
        token_.kind = TokenKind::End;
    } else if (first == '\n') {
        token_.kind = TokenKind::Newline;
        ++at_;
        ++line_;
    } else if (isDigit(first) || (first == '.' && isDigit(peek(1)))) {
        token_.kind = TokenKind::Number;
        readNumber();
    } else if (isLetter(first)) {
        token_.kind = TokenKind::Name;
        while (isLetter(peek()) || isDigit(peek()))
            ++at_;
    } else if ((first == '"' || (first == '\'' && (!afterValue || token_.spaceBefore))) && readText()) {
        token_.kind = TokenKind::Text;
    } else {
        static constexpr std::array<std::string_view, 11> pairs{
            ".*", "./", ".^", ".'", "==", "~=", "!=", "<=", ">=", "&&", "||"};
        at_ += std::ranges::find(pairs, source_.substr(at_, 2)) == pairs.end() ? 1 : 2;
        while ((peek() & 0xC0) == 0x80) // The rest of a UTF-8 character.
            ++at_;
    }
    token_.text = source_.substr(start, at_ - start);
    token_.spaceAfter = isPadding(peek());
}

} // namespace gridwright::matpower
