#pragma once

#include <QFile>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>

namespace gridwright::test {

inline constexpr const char* cliProgram = GRIDWRIGHT_BIN_DIR "/gridwright-cli";

/// A temporary folder in which programs run, without a display.
class Workshop : public QTemporaryDir {
public:
    struct Outcome {
        int exit = -1;
        QString out;
        QString errors;

        QJsonObject json() const { return QJsonDocument::fromJson(out.toUtf8()).object(); }
    };

    /// For a test that acts while the program runs; `finish` then waits for it.
    void start(QProcess& process, const QString& program, const QStringList& words) const {
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
            environment.remove(name);
        environment.insert("PARALLEL_HOME", path());
        process.setProcessEnvironment(environment);
        process.setWorkingDirectory(path());
        process.start(program, words);
        process.closeWriteChannel();
    }
    static Outcome finish(QProcess& process) {
        const bool ended = process.waitForFinished(300'000) && process.exitStatus() == QProcess::NormalExit;
        return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
    }

    Outcome run(const QString& program, const QStringList& words) const {
        QProcess process;
        start(process, program, words);
        return finish(process);
    }
    Outcome cli(const QString& line) const { return run(cliProgram, QProcess::splitCommand(line)); }

    /// A line of bash, in which `cli` is the program.
    Outcome shell(const QString& line) const {
        return run("bash", {"-c", R"(cli() { timeout 120 "$0" "$@"; }; )" + line, cliProgram});
    }

    /// Empty if there is no such file.
    QByteArray read(const QString& name) const {
        QFile file(filePath(name));
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    }
};

} // namespace gridwright::test
