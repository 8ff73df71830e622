#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace gridwright::psse {

/// Why a statement of a .con file cannot be used, as a clause with its full stop.
struct ConFault : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The words of one line of a .con file, read from left to right. A comment has none.
class ConStatement {
public:
    struct Word {
        std::string_view text; ///< Without quotes and padding.
        bool quoted = false;
    };
    /// In capitals. A word fits one in any letter case, and may be cut to three letters or more.
    using Keywords = std::initializer_list<std::string_view>;

    /// The text must outlive the statement.
    explicit ConStatement(std::string_view line);

    bool atEnd() const { return next_ == words_.size(); }
    bool nextIs(Keywords keywords) const;
    bool endsWith(Keywords keywords) const;
    /// Moves on if the next word is one of these.
    bool accept(Keywords keywords);
    /// These three throw a ConFault if the statement goes on in another way.
    Word take();
    void expect(Keywords keywords);
    void expectEnd() const;
    [[noreturn]] void failUnknown() const;

    /// The words that are left, with a blank between them.
    std::string takeRest();
    /// In quotation marks, and short enough for a message.
    std::string quotation() const;

private:
    std::vector<Word> words_;
    std::size_t next_ = 0;
};

/// In capitals, with single blanks between its words: names and identifiers are compared in this form.
std::string comparable(std::string_view text);

} // namespace gridwright::psse
