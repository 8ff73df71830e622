#pragma once

#include "engine/study/run.h"

#include <QStringList>

namespace gridwright {

/// The bundled examples' names, smallest first.
QStringList exampleNames();

/// Throws InputError if there is none of that name.
Study loadExample(const QString& name);

} // namespace gridwright
