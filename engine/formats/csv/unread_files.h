#pragma once

#include "engine/formats/csv/csv_columns.h"

#include <QDir>

namespace gridwright {

/// Names every file of a case's folder that looks like a table and is not among those `accountedFor`, with a hint.
/// `stems` are those of the tables that this kind of case can have.
std::vector<std::string> unreadFileNotes(const QDir& folder, const QStringList& accountedFor, const Keys& stems);

} // namespace gridwright
