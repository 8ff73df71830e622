#pragma once

#include <string>
#include <string_view>

namespace gridwright::matpower {

enum class TokenKind { Number, Text, Name, Symbol, Newline, End };

struct Token {
    TokenKind kind = TokenKind::Newline;
    std::string_view text; ///< As written; a Text has its quotes.
    double number = 0;
    int line = 1;
    bool spaceBefore = false; ///< Within brackets, blanks tell [1 -2] from [1 - 2].
    bool spaceAfter = false;

    bool is(std::string_view spelling) const { return text == spelling; }
    bool opens() const { return is("(") || is("[") || is("{"); }
    bool closes() const { return is(")") || is("]") || is("}"); }
    /// A Text without its quotes.
    std::string unquoted() const;
    /// For a message.
    std::string inWords() const;
};

/// Splits MATLAB text into tokens, without comments and continuations. A copy is a bookmark.
class Lexer {
public:
    /// The text must outlive the lexer, and its lines end in \n.
    explicit Lexer(std::string_view source) : source_(source) { advance(); }

    const Token& token() const { return token_; }
    void advance();
    /// Advances if the token is that one.
    bool accept(std::string_view spelling);

    /// The brackets that are open before the token.
    int depth() const { return depth_; }
    bool atStatementEnd() const;
    /// What follows the last %column_names%, once.
    std::string_view takeColumnNames();

private:
    char peek(std::size_t ahead = 0) const { return at_ + ahead < source_.size() ? source_[at_ + ahead] : '\0'; }
    std::string_view restOfLine() const;
    void skipBlanks();
    void skipComment();
    void readNumber();
    bool readText();

    std::string_view source_;
    std::size_t at_ = 0;
    int line_ = 1;
    int depth_ = 0;
    Token token_;
    std::string_view columnNames_;
};

} // namespace gridwright::matpower
