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
    unquoted_.clear();
    line_ = nextLine_++;
    const char separator = separator_;
    const char* at = rest_.data();
    const char* const end = at + rest_.size();
    for (;; ++at) {
        while (at != end && *at == ' ')
            ++at;
        const bool isQuoted = at != end && *at == '"';
        if (isQuoted)
            at = readQuoted(at + 1, end);
        const char* const start = at;
        while (at != end && *at != separator && *at != '\n' && *at != '\r')
            ++at;
        std::string_view cell(start, at - start);
        if (isQuoted)
            cell = unquoted_.back().append(cell);
        const auto isPlain = [](char letter) { return static_cast<signed char>(letter) > ' '; };
        if (!cell.empty() && !(isPlain(cell.front()) && isPlain(cell.back())))
            cell = withoutPadding(cell);
        if (std::ssize(cells_) <= mostCsvColumns)
            cells_.emplace_back(cell.data(), cell.size());
        else if (isQuoted)
            unquoted_.pop_back();
        if (at == end || *at != separator)
            break;
    }
    rest_ = {at, end};
    rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest_.size(), 1));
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
