#include "engine/formats/common/cell_scanner.h"

#include "engine/formats/common/csv_records.h"

#include <algorithm>

namespace gridwright {
namespace {

bool isCellPadding(char letter) {
    return letter == ' ' || letter == '\t' || letter == '\x1A'; // The last ends a file in DOS.
}

std::string_view withoutPadding(std::string_view cell) {
    constexpr std::string_view hardSpace = "\xC2\xA0";
    while (!cell.empty() && (isCellPadding(cell.front()) || cell.starts_with(hardSpace)))
        cell.remove_prefix(isCellPadding(cell.front()) ? 1 : hardSpace.size());
    while (!cell.empty() && (isCellPadding(cell.back()) || cell.ends_with(hardSpace)))
        cell.remove_suffix(isCellPadding(cell.back()) ? 1 : hardSpace.size());
    return cell;
}

} // namespace

bool CellScanner::next() {
    while (!rest_.empty()) {
        readRecord();
        if (hasOpenQuote_ || !std::ranges::all_of(cells_, &std::string_view::empty))
            return true;
    }
    return false;
}

void CellScanner::readRecord() {
    cells_.clear();
    numbers_.clear();
    unquoted_.clear();
    line_ = nextLine_++;
    const char separator = separator_;
    const char mark = decimalMark_ == separator ? '.' : decimalMark_;
    const char* at = rest_.data();
    const char* const end = at + rest_.size();
    for (;; ++at) {
        const char* const start = at;
        double number = takeShortDecimal(at, end, mark);
        if (at == end || *at == separator || *at == '\n' || *at == '\r') {
            cells_.emplace_back(start, at - start);
        } else {
            number = std::numeric_limits<double>::quiet_NaN();
            at = readText(start, end);
        }
        numbers_.push_back(number);
        if (at == end || *at != separator || std::ssize(cells_) > mostCsvColumns)
            break;
    }
    at = std::find_if(at, end, [](char letter) { return letter == '\n' || letter == '\r'; });
    rest_ = {at, end};
    rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest_.size(), 1));
}

const char* CellScanner::readText(const char* at, const char* end) {
    while (at != end && *at == ' ')
        ++at;
    const bool isQuoted = at != end && *at == '"';
    const char* const start = isQuoted ? readQuoted(at + 1, end) : at;
    at = std::find_if(start, end,
                      [this](char letter) { return letter == separator_ || letter == '\n' || letter == '\r'; });
    const std::string_view rest(start, at);
    cells_.push_back(withoutPadding(isQuoted ? std::string_view(unquoted_.back().append(rest)) : rest));
    return at;
}

const char* CellScanner::readQuoted(const char* at, const char* end) {
    std::string& cell = unquoted_.emplace_back();
    for (; at != end; ++at) {
        if (*at == '"' && (++at == end || *at != '"'))
            return at;
        nextLine_ += *at == '\n' ? 1 : 0;
        cell += *at;
    }
    hasOpenQuote_ = true;
    return at;
}

} // namespace gridwright
