#include "engine/formats/psse/raw_records.h"

#include "engine/formats/common/plain_text.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>

namespace gridwright::psse {
namespace {

/// A name may hold an apostrophe, doubled or not, so only a single quote before a separator closes it.
std::size_t closingQuote(std::string_view text) {
    const char quote = text.front();
    std::size_t at = text.find(quote, 1);
    while (at < text.size() - 1 && std::string_view(" \t,/").find(text[at + 1]) == std::string_view::npos)
        at = text.find(quote, at + (text[at + 1] == quote ? 2 : 1));
    return at;
}

} // namespace

Record::Record(const std::string& file, int line, std::string_view text) : file_(&file), line_(line) {
    constexpr int mostFields = 100; // No record has half as many.
    for (text = unpadded(text); !text.empty() && size() < mostFields;) {
        if (text.front() == '/') {
            comment_ = text.substr(1);
            return;
        }
        const bool quoted = text.front() == '\'' || text.front() == '"';
        const std::size_t end = quoted ? closingQuote(text) : std::min(text.find_first_of(" \t,/"), text.size());
        if (end == std::string_view::npos) {
            quoteIsOpen_ = true;
            fields_.push_back({text.substr(1), true});
            return;
        }
        fields_.push_back({quoted ? unpadded(text.substr(1, end - 1)) : text.substr(0, end), quoted});
        text = unpadded(text.substr(quoted ? end + 1 : end));
        if (text.starts_with(','))
            text = unpadded(text.substr(1));
    }
}

std::string Record::text(int field) const {
    std::string plain(cell(field).text);
    plain.erase(std::unique(plain.begin(), plain.end(), [](char a, char b) { return a == '\'' && b == '\''; }),
                plain.end());
    return plain;
}

std::optional<double> Record::numberIfAny(int field) const {
    if (cell(field).quoted)
        return std::nullopt;
    if (const std::optional<double> number = parseNumber(cell(field).text))
        return number;
    std::string fortran = text(field);
    std::ranges::replace_if(
        fortran, [](char letter) { return letter == 'D' || letter == 'd'; }, 'E');
    return parseNumber(fortran);
}

double Record::number(int field, const char* name, std::optional<double> omitted) const {
    if (quoteIsOpen_)
        fail("A quote is never closed. Close it.");
    if (const std::optional<double> number = numberIfAny(field))
        return *number;
    if (!cell(field).text.empty() || cell(field).quoted)
        fail(concat(name, " (field ", field, ") is \"", excerptOf(cell(field).text),
                    "\", which is not a number. Correct it, or check the version in the first line."));
    if (!omitted)
        fail(concat(name, " (field ", field, ") is missing, and has no default. Add it."));
    return *omitted;
}

int Record::code(int field, const char* name, int least, int most, int omitted) const {
    const double value = number(field, name, omitted);
    if (value < least || value > most || value != std::floor(value))
        fail(concat(name, " (field ", field, ") is ", value, ". Give a whole number from ", least, " to ", most,
                    ", or check the version in the first line."));
    return static_cast<int>(value);
}

void RecordStream::dropLine() {
    rest_.remove_prefix(std::min(firstLine().size() + 1, rest_.size()));
    ++line_;
}

void RecordStream::skipComments(bool andBlankLines) {
    for (; !rest_.empty(); dropLine()) {
        const std::string_view text = unpadded(firstLine());
        if (!text.starts_with("@!") && !(andBlankLines && text.empty()))
            return;
    }
}

std::string_view RecordStream::nextLine(std::string_view of) {
    skipComments(false);
    if (rest_.empty())
        failAtLine(*file_, line_, concat("The file ends within ", of, ". Check that it is whole."));
    const std::string_view text = firstLine();
    dropLine();
    return text;
}

Record RecordStream::next(std::string_view of) {
    const std::string_view text = nextLine(of);
    return {*file_, line_, text};
}

std::optional<Record> RecordStream::peek() {
    while (!quit_) {
        skipComments(true);
        if (rest_.empty())
            break;
        Record record(*file_, line_ + 1, firstLine());
        quit_ = record.size() == 1 && (record.text(1) == "Q" || record.text(1) == "q");
        if (record.size() > 0 && !quit_)
            return record;
        dropLine();
    }
    return std::nullopt;
}

std::optional<Record> RecordStream::nextIn(std::string_view section) {
    std::optional<Record> record = peek();
    if (!record && !quit_ && missingSection_.empty())
        missingSection_ = section;
    if (record || (withinSection_ && !quit_))
        nextLine(concat("the ", section));
    withinSection_ = record && record->numberIfAny(1) != 0;
    if (withinSection_)
        return record;
    heading_ = record ? record->comment() : "";
    return std::nullopt;
}

} // namespace gridwright::psse
