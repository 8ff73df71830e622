#include "tests/bench/bench.h"

#include <QJsonDocument>
#include <QRegularExpression>
#include <QTemporaryFile>

#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>

namespace gridwright::bench {
namespace {

std::map<QString, std::function<void()>>& benchmarks() {
    static std::map<QString, std::function<void()>> all;
    return all;
}

QRegularExpression& wantedRows() {
    static QRegularExpression pattern;
    return pattern;
}

double secondsOf(const rusage& usage) {
    return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

} // namespace

bool registerBenchmark(const char* name, std::function<void()> run) {
    return benchmarks().emplace(name, std::move(run)).second;
}

int runBenchmarks(QStringList arguments) {
    if (const qsizetype option = arguments.indexOf("--only"); option >= 0 && option + 1 < arguments.size()) {
        wantedRows().setPattern(arguments[option + 1]);
        arguments.remove(option, 2);
    }
    for (const auto& [name, run] : benchmarks()) {
        if (arguments.empty() || arguments.contains(name)) {
            std::cout << "\n## " << name.toStdString() << "\n";
            run();
        }
    }
    return 0;
}

bool isWanted(const QString& row) {
    return wantedRows().match(row).hasMatch();
}

void printHeader(const QStringList& columns) {
    std::cout << '\n';
    printRow(columns);
    std::cout << QString("|---").repeated(columns.size()).toStdString() << "|\n";
}

void printRow(const QStringList& cells) {
    std::cout << "| " << cells.join(" | ").toStdString() << " |" << std::endl;
}

QString figure(double value) {
    if (value == 0 || !std::isfinite(value))
        return QString::number(value);
    const int decimals = 2 - static_cast<int>(std::floor(std::log10(std::abs(value))));
    const double unit = std::pow(10, -decimals);
    return QString::number(std::round(value / unit) * unit, 'f', std::max(decimals, 0));
}

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values.empty() ? std::nan("") : (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

double cpuSeconds() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return secondsOf(usage);
}

QJsonObject ProgramRun::json() const {
    return QJsonDocument::fromJson(output).object();
}

/// QProcess does not tell a child's processor time or memory.
ProgramRun runProgram(const QString& program, const QStringList& arguments) {
    QByteArrayList words{program.toLocal8Bit()};
    std::ranges::transform(arguments, std::back_inserter(words),
                           [](const QString& word) { return word.toLocal8Bit(); });
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](QByteArray& word) { return word.data(); });
    QTemporaryFile output;
    output.open();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output.handle(), STDOUT_FILENO);
    pid_t child = 0;
    if (posix_spawnp(&child, pointers.front(), &actions, nullptr, pointers.data(), environ) != 0)
        qFatal("%s could not be started.", pointers.front());
    posix_spawn_file_actions_destroy(&actions);
    rusage usage{};
    wait4(child, nullptr, 0, &usage);
    output.seek(0);
    return {output.readAll(), secondsOf(usage), static_cast<double>(usage.ru_maxrss) / 1024};
}

ProgramRun runSolve(const QStringList& arguments) {
    return runProgram(GRIDWRIGHT_BIN_DIR "/gridwright-cli", QStringList{"solve", "--json", "--quiet"} + arguments);
}

} // namespace gridwright::bench
