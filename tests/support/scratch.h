#pragma once

#include "engine/formats/common/files.h"
#include "engine/formats/csv/plan_csv.h"
#include "engine/model/finding.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>

namespace gridwright::test {

/// A temporary folder whose name has a space and an accent.
class Scratch {
public:
    QString path(const QString& name = {}) const { return name.isEmpty() ? folder_.path() : folder_.filePath(name); }
    QString write(const QString& name, const QByteArray& contents) const {
        writeFile(path(name), contents);
        return path(name);
    }

private:
    QTemporaryDir folder_{QDir::tempPath() + "/réseau test-XXXXXX"};
};

/// The plan in a CSV file, whatever the warnings.
inline Plan planIn(const Case& network, const QString& path) {
    std::vector<std::string> warnings;
    return readPlanCsv(network, path, warnings);
}

/// The message of the InputError that the call throws; empty if it throws none.
template <class Call>
QString inputErrorOf(Call call) {
    try {
        call();
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

} // namespace gridwright::test

#define VERIFY_CONTAINS(text, part) QVERIFY2(QString(text).contains(part), qPrintable(text))
