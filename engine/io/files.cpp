#include "engine/io/files.h"

#include "engine/io/decoding.h"
#include "engine/model/finding.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <QFile>
#include <QSaveFile>

namespace gridwright {

QByteArray readFile(const QString& path) {
    constexpr qint64 mostBytes = qint64{limits::fileMegabytes} << 20;
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throw InputError(concat(path.toStdString(), ": cannot be read: ", file.errorString().toStdString(), "."));
    QByteArray contents;
    // A pipe or a device does not know its size.
    const auto tooLarge = [&] { return std::max<qint64>(file.size(), contents.size()) > mostBytes; };
    if (!tooLarge())
        contents.reserve(file.size());
    for (QByteArray chunk; !tooLarge() && !(chunk = file.read(1 << 16)).isEmpty();)
        contents += chunk;
    if (tooLarge())
        throw InputError(concat(path.toStdString(), ": is larger than ", limits::fileMegabytes,
                                " MB, the most that Gridwright reads. Check that it is the right file."));
    if (file.error() != QFileDevice::NoError)
        throw InputError(concat(path.toStdString(), ": cannot be read: ", file.errorString().toStdString(), "."));
    return contents;
}

QByteArray asUtf8(const QByteArray& bytes) {
    const bool isAscii = std::ranges::all_of(bytes, [](unsigned char byte) { return byte > 0 && byte < 0x80; });
    return isAscii ? bytes : decodeText(bytes).text.toUtf8();
}

void writeFile(const QString& path, const QByteArray& contents) {
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(contents) != contents.size() || !file.commit())
        throw InputError(concat(path.toStdString(), ": cannot be written: ", file.errorString().toStdString(),
                                ". Check that the folder exists, has room and may be written to."));
}

} // namespace gridwright
