#include "tests/support/own_home.h"
#include "tests/support/suite.h"

#include <QApplication>

int main(int argc, char** argv) {
    const gridwright::test::OwnHome home;
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("Gridwright");
    return gridwright::test::runSuites(QApplication::arguments());
}
