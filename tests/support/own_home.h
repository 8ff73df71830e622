#pragma once

#include <QTemporaryDir>

namespace gridwright::test {

/// Keeps the studio away from the user's own settings and autosaves.
class OwnHome : public QTemporaryDir {
public:
    OwnHome() {
        qputenv("XDG_CONFIG_HOME", filePath("config").toLocal8Bit());
        qputenv("XDG_DATA_HOME", filePath("data").toLocal8Bit());
    }
};

} // namespace gridwright::test
