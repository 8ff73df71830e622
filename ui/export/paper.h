#pragma once

#include "ui/export/figure.h"

#include <map>

namespace gridwright {

/// Sets HTML on numbered A4 pages, or Letter where that is the custom. Images are the figures of those names, and
/// stay vector drawings. Any thread may call it.
QByteArray htmlToPdf(const QString& html, const QString& title, const std::map<QString, Figure>& figures);

} // namespace gridwright
