#pragma once

#include "engine/study/run.h"

#include <QByteArray>
#include <QString>

namespace gridwright {

inline constexpr int studyFormatVersion = 2;

QByteArray studyToJson(const Study& study);

/// `fileName` is for messages. Throws InputError.
Study studyFromJson(const QByteArray& json, const QString& fileName);

/// Atomic: a failure throws InputError and leaves the old file whole.
void saveStudy(const Study& study, const QString& path);

} // namespace gridwright
