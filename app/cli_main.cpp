#include "app/cli/verbs.h"

#include <QCoreApplication>

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    return static_cast<int>(gridwright::cli::run(QCoreApplication::arguments().mid(1)));
}
