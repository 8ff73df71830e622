#include "engine/export/drawing_request.h"
#include "ui/common/theme.h"
#include "ui/export/drawn_products.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QCommandLineParser>

#include <algorithm>
#include <csignal>
#include <memory>
#include <span>

namespace {

/// --help and --version need no display.
std::unique_ptr<QCoreApplication> makeApplication(int& argc, char** argv) {
    const bool onlyPrints = std::ranges::any_of(std::span(argv, argc), [](std::string_view argument) {
        return argument == "--help" || argument == "-h" || argument == "--version" || argument == "-v";
    });
    if (onlyPrints)
        return std::make_unique<QCoreApplication>(argc, argv);
    return std::make_unique<QApplication>(argc, argv);
}

} // namespace

int main(int argc, char** argv) {
    // Writing to a pipe whose reader has gone is an error to report, and must not cost unsaved work.
    std::signal(SIGPIPE, SIG_IGN);
    if (argc == 2 && std::string_view(argv[1]) == gridwright::drawingFlag) {
        std::signal(SIGHUP, SIG_IGN); // The export outlives its terminal.
        return gridwright::drawForCommandLine(argc, argv);
    }
    const std::unique_ptr<QCoreApplication> application = makeApplication(argc, argv);
    QCoreApplication::setOrganizationName("Gridwright");
    QCoreApplication::setApplicationName("Gridwright");
    QCoreApplication::setApplicationVersion(GRIDWRIGHT_VERSION);

    QCommandLineParser parser;
    parser.setApplicationDescription("A studio for planning the expansion of power systems.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("case", "A study file, a .m or .raw file, a CSV folder, or an example's name.",
                                 "[case]");
    parser.process(*application);
    const QStringList sources = parser.positionalArguments();
    if (sources.size() > 1)
        parser.showHelp(2);

    QGuiApplication::setDesktopFileName("gridwright");
    gridwright::applyTheme(gridwright::savedTheme());
    gridwright::MainWindow window;
    window.show();
    window.files().offerRecovery();
    if (!sources.isEmpty())
        window.files().open(sources.front());
    return QCoreApplication::exec();
}
