#include "engine/io/files.h"

#include "engine/model/finding.h"
#include "engine/model/text.h"

#include <QFile>
#include <QSaveFile>

namespace gridwright {

QByteArray readFile(const QString& path) {
    constexpr qint64 mostMegabytes = 256;
    constexpr qint64 mostBytes = mostMegabytes << 20;
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throw InputError(concat(path.toStdString(), ": cannot be read: ", file.errorString().toStdString(), "."));
    QByteArray contents;
    for (QByteArray chunk; contents.size() <= mostBytes && !(chunk = file.read(1 << 16)).isEmpty();)
        contents += chunk;
    if (contents.size() > mostBytes)
        throw InputError(concat(path.toStdString(), ": is larger than ", mostMegabytes,
                                " MB, the most that Gridwright reads. Check that it is the right file."));
    if (file.error() != QFileDevice::NoError)
        throw InputError(concat(path.toStdString(), ": cannot be read: ", file.errorString().toStdString(), "."));
    return contents;
}

void writeFile(const QString& path, const QByteArray& contents) {
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(contents) != contents.size() || !file.commit())
        throw InputError(concat(path.toStdString(), ": cannot be written: ", file.errorString().toStdString(),
                                ". Check that the folder exists, has room and may be written to."));
}

} // namespace gridwright
