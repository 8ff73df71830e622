#pragma once

#include <QByteArray>
#include <QString>

namespace gridwright {

/// Throws InputError if the file cannot be read or is larger than any real case.
QByteArray readFile(const QString& path);

/// The text as UTF-8, whatever its encoding (see decodeText). Plain ASCII is not copied.
QByteArray asUtf8(const QByteArray& bytes);

/// Atomic: a failure throws InputError and leaves the old file whole.
void writeFile(const QString& path, const QByteArray& contents);

} // namespace gridwright
