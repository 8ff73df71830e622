#pragma once

#include <QFileInfo>
#include <QString>
#include <QTest>

namespace gridwright::test {

inline QString sourcePath(const QString& relative) {
    return QStringLiteral(GRIDWRIGHT_SOURCE_DIR "/") + relative;
}

/// Other people's data lie beside the checkout, and may be absent.
inline QString sharedPath(const QString& relative) {
    return sourcePath("../shared/" + relative);
}

} // namespace gridwright::test

#define SKIP_WITHOUT(path)                                                                                             \
    if (!QFileInfo::exists(path))                                                                                      \
    QSKIP("This test needs a file from ../shared.")
