#pragma once

#include <QObject>

#include <functional>
#include <memory>

namespace gridwright::test {

using SuiteFactory = std::function<std::unique_ptr<QObject>()>;

bool registerSuite(const char* sourceFile, SuiteFactory factory);

/// Runs the suite whose file stem is the first argument, or all of them. Further arguments go to QtTest.
int runSuites(QStringList arguments);

} // namespace gridwright::test

#define GRIDWRIGHT_TEST(Suite)                                                                                         \
    static const bool registered##Suite =                                                                              \
        gridwright::test::registerSuite(__FILE__, [] { return std::unique_ptr<QObject>(new (Suite)); });
