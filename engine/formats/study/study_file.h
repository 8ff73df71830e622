#pragma once

#include "engine/study/run.h"

#include <QByteArray>
#include <QString>

namespace gridwright {

inline constexpr int studyFormatVersion = 3;

QByteArray studyToJson(const Study& study);

/// `fileName` is for messages. Throws InputError.
Study studyFromJson(const QByteArray& json, const QString& fileName);

/// Atomic, and only if the reader takes what would be written: a failure throws InputError and leaves the old file
/// whole.
void saveStudy(const Study& study, const QString& path);

/// The same for a study whose last `newRuns` runs would be lost otherwise. If only their curves make it too large, it
/// is saved with the last point of each, and the returned remark says so.
std::vector<std::string> saveStudyWithNewRuns(Study study, int newRuns, const QString& path);

/// Throws InputError if the study with so many more runs could not be saved, however short their curves.
void requireRoomForRuns(const Study& study, int moreRuns);

} // namespace gridwright
