#include "tests/bench/bench.h"

#include <QApplication>

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    return gridwright::bench::runBenchmarks(QApplication::arguments().mid(1));
}
