#include "engine/formats/common/files.h"

#include "engine/formats/common/decoding.h"
#include "engine/model/finding.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <QFile>
#include <QSaveFile>

#include <filesystem>

namespace gridwright {
namespace {

namespace fs = std::filesystem;

struct Destination {
    fs::path path;                 ///< Still a link only if the links form a loop.
    std::optional<int> descriptor; ///< For /dev/stdout and /dev/fd/63.
};

/// Qt takes ".." in a link's target by the letter, which leads astray if the link's folder was reached by a link too.
Destination followLinks(const QString& name) {
    constexpr int mostLinks = 40; // As in Linux.
    std::error_code ignored;
    const fs::path ownDescriptors = fs::canonical("/dev/fd", ignored);
    fs::path path = fs::absolute(QFile::encodeName(name).toStdString(), ignored);
    for (int link = 0; link < mostLinks; ++link) {
        const fs::path folder = fs::canonical(path.parent_path(), ignored);
        if (folder.empty())
            break;
        path = folder / path.filename();
        bool isNumber = false;
        if (const int number = QByteArray(path.filename().c_str()).toInt(&isNumber);
            isNumber && folder == ownDescriptors)
            return {path, number};
        if (!fs::is_symlink(path, ignored))
            break;
        path = folder / fs::read_symlink(path, ignored);
    }
    return {path};
}

void writeInPlace(const QString& path, const std::function<bool(const PieceWriter&)>& produce) {
    // Opening a descriptor again by its name would empty a file that the shell has opened for appending.
    const std::optional<int> descriptor = followLinks(path).descriptor;
    const QIODevice::OpenMode mode = QIODevice::WriteOnly | QIODevice::Unbuffered;
    QFile stream(descriptor ? QString() : path);
    const auto require = [&](bool holds) {
        if (!holds)
            throw InputError(concat(path.toStdString(), ": cannot be written: ", stream.errorString().toStdString(),
                                    ". Check what is at the other end of this pipe or device."));
    };
    require(descriptor ? stream.open(*descriptor, mode) : stream.open(mode));
    produce(
        [&](std::string_view piece) { require(stream.write(piece.data(), std::ssize(piece)) == std::ssize(piece)); });
}

} // namespace

bool isStream(const QString& path) {
    std::error_code ignored;
    return fs::is_other(QFile::encodeName(path).toStdString(), ignored) || followLinks(path).descriptor;
}

bool isSameFile(const QString& one, const QString& other) {
    return !isStream(one) && followLinks(one).path == followLinks(other).path;
}

QByteArray peekFile(const QString& path) {
    QFile file(path);
    return !isStream(path) && file.open(QIODevice::ReadOnly) ? file.read(1 << 16) : QByteArray();
}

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
    // Without an early exit, the loop is vectorised.
    unsigned char highest = 0;
    for (const char byte : bytes)
        highest = std::max(highest, static_cast<unsigned char>(byte - 1));
    return highest < 0x7F ? bytes : decodeText(bytes).text.toUtf8();
}

QByteArray asUtf8Lines(const QByteArray& bytes) {
    QByteArray text = asUtf8(bytes);
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    return text;
}

void writeFile(const QString& path, const QByteArray& contents) {
    writeFileInPieces(path, [&](const PieceWriter& write) {
        write({contents.constData(), static_cast<std::size_t>(contents.size())});
        return true;
    });
}

void writeFileInPieces(const QString& path, const std::function<bool(const PieceWriter&)>& produce) {
    if (isStream(path))
        return writeInPlace(path, produce);
    const fs::path target = followLinks(path).path;
    if (std::error_code ignored; fs::is_symlink(target, ignored))
        throw InputError(
            concat(path.toStdString(), ": cannot be written: its symbolic links form a loop. Remove one."));
    QSaveFile file(QFile::decodeName(target.c_str()));
    const auto require = [&](bool holds) {
        if (!holds)
            throw InputError(concat(path.toStdString(), ": cannot be written: ", file.errorString().toStdString(),
                                    ". Check that the folder exists, has room and may be written to."));
    };
    require(file.open(QIODevice::WriteOnly));
    if (produce(
            [&](std::string_view piece) { require(file.write(piece.data(), std::ssize(piece)) == std::ssize(piece)); }))
        require(file.commit());
}

} // namespace gridwright
