#include "engine/io/decoding.h"

#include <QStringDecoder>

namespace gridwright {
namespace {

QString fromWindows1252(const QByteArray& bytes) {
    // It differs from Latin-1 in 0x80 to 0x9F alone, and Qt 6.4 has no such codec without ICU.
    static const QString high = QStringLiteral("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ");
    QString text = QString::fromLatin1(bytes);
    for (QChar& character : text) {
        if (character.unicode() >= 0x80 && character.unicode() <= 0x9F)
            character = high[character.unicode() - 0x80];
    }
    return text;
}

} // namespace

DecodedText decodeText(const QByteArray& bytes) {
    std::optional<QStringConverter::Encoding> encoding = QStringConverter::encodingForData(bytes);
    if (!encoding && bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
        encoding = bytes[0] == 0 ? QStringConverter::Utf16BE : QStringConverter::Utf16LE;
    QStringDecoder decoder(encoding.value_or(QStringConverter::Utf8));
    const QString text = decoder(bytes);
    if (decoder.hasError() && !encoding)
        return {fromWindows1252(bytes), true};
    return {text};
}

} // namespace gridwright
