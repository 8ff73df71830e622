#include "engine/formats/common/decoding.h"

#include <QLocale>
#include <QScopeGuard>
#include <QStringDecoder>

#include <cerrno>
#include <iconv.h>
#include <map>

namespace gridwright {
namespace {

int likelyCodePage(const QByteArray& bytes) {
    static const std::map<int, QStringList> languages{{932, {"ja"}},
                                                      {936, {"zh"}},
                                                      {949, {"ko"}},
                                                      {1250, {"cs", "hr", "hu", "pl", "ro", "sk", "sl", "sq", "bs"}},
                                                      {1251, {"be", "bg", "kk", "mk", "ru", "uk"}},
                                                      {1253, {"el"}},
                                                      {1254, {"tr", "az"}},
                                                      {1255, {"he"}},
                                                      {1256, {"ar", "fa", "ur"}},
                                                      {1257, {"et", "lt", "lv"}}};
    for (const auto& [codePage, codes] : languages) {
        if (codes.contains(QLocale().name().section('_', 0, 0)))
            return codePage;
    }
    // Accents stand singly among plain letters.
    qsizetype high = 0;
    qsizetype inWords = 0;
    for (int run = 0; const char byte : bytes) {
        run = (byte & 0x80) != 0 ? std::min(run + 1, 3) : 0;
        high += run > 0 ? 1 : 0;
        inWords += run == 3 ? 1 : 0;
    }
    return 4 * inWords > high ? 1251 : 1252;
}

/// Qt 6.4 has no such codecs without ICU.
QString fromCodePage(QByteArray bytes, int codePage) {
    iconv_t converter = iconv_open("UTF-8", ("CP" + QByteArray::number(codePage)).constData());
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        return QString::fromLatin1(bytes);
    const auto closer = qScopeGuard([converter] { iconv_close(converter); });
    QByteArray utf8(3 * bytes.size(), Qt::Uninitialized);
    char* in = bytes.data();
    char* out = utf8.data();
    auto inLeft = static_cast<std::size_t>(bytes.size());
    auto outLeft = static_cast<std::size_t>(utf8.size());
    while (iconv(converter, &in, &inLeft, &out, &outLeft) == static_cast<std::size_t>(-1) && errno != E2BIG &&
           inLeft > 0)
        *in = '?'; // The code page has no such character.
    return QString::fromUtf8(utf8.data(), out - utf8.data());
}

} // namespace

DecodedText decodeText(const QByteArray& bytes) {
    std::optional<QStringConverter::Encoding> encoding = QStringConverter::encodingForData(bytes);
    if (!encoding && bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
        encoding = bytes[0] == 0 ? QStringConverter::Utf16BE : QStringConverter::Utf16LE;
    QStringDecoder decoder(encoding.value_or(QStringConverter::Utf8), QStringConverter::Flag::Stateless);
    const QString text = decoder(bytes);
    if (!decoder.hasError() || encoding)
        return {text};
    const int codePage = likelyCodePage(bytes);
    return {fromCodePage(bytes, codePage), codePage};
}

} // namespace gridwright
