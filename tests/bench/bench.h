#pragma once

#include <QJsonObject>
#include <QStringList>

#include <functional>
#include <vector>

// Benchmarks print Markdown tables, and assert nothing. Each compares with a peer or baseline in the same run.
namespace gridwright::bench {

bool registerBenchmark(const char* name, std::function<void()> run);

/// The arguments are benchmarks' names (none for all), and --only REGEX to choose among their rows.
int runBenchmarks(QStringList arguments);
bool isWanted(const QString& row);

void printHeader(const QStringList& columns);
void printRow(const QStringList& cells);
/// To three significant digits.
QString figure(double value);
double median(std::vector<double> values);

/// Of this process, over all its threads.
double cpuSeconds();

struct ProgramRun {
    QByteArray output;
    double cpuSeconds = 0;
    double peakMegabytes = 0;

    QJsonObject json() const;
};

ProgramRun runProgram(const QString& program, const QStringList& arguments);
/// gridwright-cli solve, quietly and with JSON output.
ProgramRun runSolve(const QStringList& arguments);

} // namespace gridwright::bench

#define GRIDWRIGHT_BENCHMARK(name, function)                                                                           \
    static const bool function##Registered = gridwright::bench::registerBenchmark(name, function);
