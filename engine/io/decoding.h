#pragma once

#include <QByteArray>
#include <QString>

namespace gridwright {

struct DecodedText {
    QString text;
    bool guessed = false; ///< The bytes were no Unicode, and were taken as Windows-1252.
};

/// UTF-8, UTF-16 and UTF-32, with or without a mark; otherwise Windows-1252.
DecodedText decodeText(const QByteArray& bytes);

} // namespace gridwright
