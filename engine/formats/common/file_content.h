#pragma once

#include <QByteArray>

namespace gridwright {

enum class FileContent { Unknown, Study, Matpower, PsseRaw, Table, Compressed };

/// What a file holds, judging by how it begins.
FileContent contentOf(const QByteArray& bytes);

} // namespace gridwright
