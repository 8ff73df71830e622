#include "tests/bench/bench.h"
#include "tests/support/own_home.h"

#include <QApplication>

int main(int argc, char** argv) {
    const gridwright::test::OwnHome home;
    const QApplication application(argc, argv);
    return gridwright::bench::runBenchmarks(QApplication::arguments().mid(1));
}
