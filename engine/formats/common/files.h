#pragma once

#include <QByteArray>
#include <QString>

#include <functional>
#include <string_view>

namespace gridwright {

/// Throws InputError if the file cannot be read or is larger than any real case.
QByteArray readFile(const QString& path);

/// The first 64 kB, to tell what a file holds. Empty if it cannot be read, and for a stream, which it would use up.
QByteArray peekFile(const QString& path);

/// Whether the path leads to a pipe, a device, or a descriptor that this program has open, such as /dev/stdout.
bool isStream(const QString& path);

/// Whether writing to one path would replace what was written to the other.
bool isSameFile(const QString& one, const QString& other);

/// The text as UTF-8, whatever its encoding (see decodeText). Plain ASCII is not copied.
QByteArray asUtf8(const QByteArray& bytes);
/// The same, with \n at the end of each line.
QByteArray asUtf8Lines(const QByteArray& bytes);

/// Atomic: a failure throws InputError and leaves the old file whole. A symbolic link stays, and its target is
/// replaced. A stream is written in place; a named pipe waits for its reader.
void writeFile(const QString& path, const QByteArray& contents);

using PieceWriter = std::function<void(std::string_view piece)>;

/// The same for contents that are too large to hold at once. If `produce` returns false, the old file stays.
void writeFileInPieces(const QString& path, const std::function<bool(const PieceWriter&)>& produce);

} // namespace gridwright
