#pragma once

#include "engine/formats/common/case_import.h"

namespace gridwright::psse {

/// One line of a RAW file. Fields count from 1, and carry PSS/E's names in messages.
class Record {
public:
    Record(const std::string& file, int line, std::string_view text);

    int line() const { return line_; }
    int size() const { return countOf(fields_); }
    /// What follows the slash.
    std::string_view comment() const { return comment_; }

    /// Without its quotes and padding; empty if omitted.
    std::string text(int field) const;
    /// Nothing unless the field is a number outside quotes.
    std::optional<double> numberIfAny(int field) const;
    double number(int field, const char* name, std::optional<double> omitted = std::nullopt) const;
    int code(int field, const char* name, int least, int most, int omitted) const;
    bool isOn(int field, const char* name) const { return code(field, name, 0, 1, 1) == 1; }
    /// Of a circuit or a unit; PSS/E's default is 1.
    std::string identifier(int field) const { return text(field).empty() ? "1" : text(field); }
    /// The three that begin at the field.
    BranchRatings ratings(int field) const {
        return {number(field, "The rating", 0), number(field + 1, "The second rating", 0),
                number(field + 2, "The third rating", 0)};
    }

    [[noreturn]] void fail(const std::string& message) const { failAtLine(*file_, line_, message); }

private:
    struct Cell {
        std::string_view text;
        bool quoted = false;
    };

    Cell cell(int field) const { return field <= size() ? fields_[field - 1] : Cell(); }

    const std::string* file_;
    int line_;
    std::vector<Cell> fields_;
    std::string_view comment_;
    bool quoteIsOpen_ = false;
};

/// Hands out the lines of a RAW file, section by section. Lines that begin with @! are skipped.
class RecordStream {
public:
    /// Both must outlive the stream and its records.
    RecordStream(std::string_view source, const std::string& file) : rest_(source), file_(&file) {}

    /// The next line, blank or not. `of` names what it belongs to, should the file end.
    std::string_view nextLine(std::string_view of);
    Record next(std::string_view of);
    /// The next record that is not blank, without moving on. Nothing at the end of the data.
    std::optional<Record> peek();

    /// The next record of a section, or nothing at its end. `section` is a name such as "bus data".
    std::optional<Record> nextIn(std::string_view section);
    /// The comment of the record that ended the last section.
    std::string_view lastHeading() const { return heading_; }
    /// The first section that the file does not reach, unless it ends with Q.
    const std::string& missingSection() const { return missingSection_; }

private:
    std::string_view firstLine() const { return rest_.substr(0, rest_.find('\n')); }
    void dropLine();
    void skipComments(bool andBlankLines);

    std::string_view rest_;
    const std::string* file_;
    int line_ = 0;
    bool quit_ = false;
    bool withinSection_ = false;
    std::string_view heading_;
    std::string missingSection_;
};

} // namespace gridwright::psse
