#include "tests/bench/engine/peers.h"

#include "engine/formats/open.h"
#include "engine/model/text.h"
#include "tests/bench/bench.h"

#include <QRegularExpression>
#include <QStandardPaths>
#include <QTemporaryDir>

namespace gridwright::bench {

PeerRun runCbc(const Study& study, int limitSeconds) {
    const QTemporaryDir folder;
    const QString model = folder.filePath("model.lp");
    writeStudy(study, model);
    const ProgramRun run = runProgram("cbc", {model, "sec", QString::number(limitSeconds), "solve"});
    return {run.cpuSeconds, run.output.contains("Result - Optimal solution found")};
}

std::optional<PeerRun> runHighs(const Study& study, int limitSeconds) {
    const QString program = QStandardPaths::findExecutable("highs");
    if (program.isEmpty())
        return std::nullopt;
    const QTemporaryDir folder;
    const QString model = folder.filePath("model.mps");
    writeStudy(study, model);
    QFile options(folder.filePath("options.txt"));
    options.open(QIODevice::WriteOnly);
    options.write(QString("threads=1\nmip_rel_gap=0\ntime_limit=%1\nlog_file=%2\n")
                      .arg(limitSeconds)
                      .arg(folder.filePath("log"))
                      .toUtf8());
    options.close();
    const ProgramRun run = runProgram(program, {"--options_file", options.fileName(), model});
    const auto reported = [&](const QString& title) {
        return QRegularExpression("\n  " + title + " +(\\S+)").match(run.output).captured(1).toStdString();
    };
    return PeerRun{run.cpuSeconds, reported("Status") == "Optimal", parseNumber(reported("Primal bound")),
                   parseNumber(reported("Dual bound"))};
}

} // namespace gridwright::bench
