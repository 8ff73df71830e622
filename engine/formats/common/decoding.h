#pragma once

#include <QByteArray>
#include <QString>

#include <optional>

namespace gridwright {

struct DecodedText {
    QString text;
    std::optional<int> guessedCodePage; ///< If the bytes were no Unicode.
};

/// UTF-8, UTF-16 and UTF-32, with or without a mark; otherwise the Windows code page of the user's language,
/// or Cyrillic if whole words lie outside ASCII.
DecodedText decodeText(const QByteArray& bytes);

} // namespace gridwright
