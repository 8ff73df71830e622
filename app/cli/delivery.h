#pragma once

#include "app/cli/verbs.h"

#include <functional>

// Results reach their files whatever becomes of the terminal, the pipes or the other files.
namespace gridwright::cli {

/// From now on, a closed pipe or terminal does not end a program that has files to write. One that has none still
/// ends once nobody reads its standard output.
void outliveReaders(bool hasFilesToWrite);

/// Whether standard output is a pipe without a reader, or a terminal that was closed.
bool outputIsAbandoned();

struct OutputFile {
    QString path;
    std::function<std::vector<std::string>(const QString& path)> write; ///< Returns its warnings.
};

/// Writes every file that can be written, then calls `print`, and only then throws an InputError for those that failed.
Exit saveThenPrint(std::vector<OutputFile> files, const std::function<Exit()>& print);

} // namespace gridwright::cli
