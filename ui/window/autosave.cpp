#include "ui/window/autosave.h"

#include "engine/formats/common/files.h"
#include "engine/formats/study/study_file.h"

#include <QDir>
#include <QSettings>
#include <QStandardPaths>
#include <QUuid>

namespace gridwright {
namespace {

// Beside each copy lie its lock, which a living studio holds, and the path of its original.

QDir recoveryFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/recovery";
}

QString lockPathOf(const QString& copyPath) {
    return copyPath + ".lock";
}

QString originPathOf(const QString& copyPath) {
    return copyPath + ".origin";
}

void removeCopy(const QString& copyPath) {
    QFile::remove(copyPath);
    QFile::remove(originPathOf(copyPath));
}

} // namespace

LostWork::LostWork(const QString& copyPath) : copyPath_(copyPath), lock_(lockPathOf(copyPath)) {
    // A lock is stale when its process has gone, however old it is.
    lock_.setStaleLockTime(0);
}

std::unique_ptr<LostWork> LostWork::claim() {
    for (const QFileInfo& copy : recoveryFolder().entryInfoList({"*.gridwright"}, QDir::Files, QDir::Time)) {
        auto lost = std::make_unique<LostWork>(copy.filePath());
        if (lost->lock_.tryLock())
            return lost;
    }
    return nullptr;
}

QString LostWork::originalPath() const {
    QFile origin(originPathOf(copyPath_));
    return origin.open(QIODevice::ReadOnly) ? QString::fromUtf8(origin.readAll()) : QString();
}

QDateTime LostWork::time() const {
    return QFileInfo(copyPath_).lastModified();
}

void LostWork::discard() {
    removeCopy(copyPath_);
}

Autosave::Autosave(const Document& document)
    : document_(document),
      copyPath_(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".gridwright")),
      lock_(lockPathOf(copyPath_)) {
    writer_.setMaxThreadCount(1);
    timer_.setSingleShot(true);
    const double seconds = QSettings().value("autosave/seconds").toDouble();
    setInterval(std::chrono::milliseconds(seconds >= 0.1 && seconds <= 3600 ? qRound(1000 * seconds) : 10'000));
    connect(&timer_, &QTimer::timeout, this, &Autosave::writeCopy);
    connect(&document, &Document::caseChanged, this, &Autosave::noteChange);
    for (const auto changed :
         {&Document::settingsChanged, &Document::whatIfChanged, &Document::runsChanged, &Document::modifiedChanged})
        connect(&document, changed, this, &Autosave::noteChange);
}

Autosave::~Autosave() {
    writer_.waitForDone();
    removeCopy(copyPath_);
}

void Autosave::noteChange() {
    if (!document_.isModified()) {
        timer_.stop();
        writer_.start([this] { removeCopy(copyPath_); });
    } else if (!timer_.isActive()) {
        timer_.start();
    }
}

void Autosave::inherit(LostWork& lost) {
    writer_.waitForDone();
    if (lock_.isLocked() || lock_.tryLock()) {
        QFile::rename(originPathOf(lost.copyPath()), originPathOf(copyPath_));
        QFile::rename(lost.copyPath(), copyPath_);
    }
}

void Autosave::writeCopy() {
    if (!lock_.isLocked() && recoveryFolder().mkpath("."))
        lock_.tryLock();
    writer_.start([this, study = document_.study(), original = document_.path()] {
        try {
            writeFile(originPathOf(copyPath_), original.toUtf8());
            saveStudy(study, copyPath_);
        } catch (const std::exception& error) {
            emit failed(QString::fromUtf8(error.what()));
        }
    });
}

} // namespace gridwright
