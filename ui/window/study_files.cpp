#include "ui/window/study_files.h"

#include "engine/formats/common/files.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/tables/generation_tables.h"

#include <QAction>
#include <QApplication>
#include <QFileInfo>
#include <QSettings>
#include <QtConcurrentRun>

namespace gridwright {
namespace {

std::pair<QDateTime, qint64> stampOf(const QString& path) {
    const QFileInfo file(path);
    return {file.lastModified(), file.size()};
}

/// Whether writing it would hold the window for long enough to notice. Each run keeps a case of its own.
bool isSlowToWrite(const Document& document) {
    constexpr std::size_t mostRows = 3000;
    const auto rowsOf = [](const Case& network) {
        return network.buses.size() + network.corridors.size() +
               (network.loads.size() + network.generators.size()) * network.conditionCount();
    };
    std::size_t rows = rowsOf(document.network());
    for (const std::shared_ptr<const Run>& run : document.runs())
        rows += rowsOf(*run->network);
    return rows > mostRows;
}

} // namespace

StudyFiles::StudyFiles(Document& document, const RunWorker& worker, QWidget* window)
    : document_(document), worker_(worker), window_(window), autosave_(document),
      summaryAction_(new QAction(tr("&Import summary"), this)) {
    summaryAction_->setEnabled(false);
    connect(summaryAction_, &QAction::triggered, this, &StudyFiles::showSummary);
    qApp->installEventFilter(this);
    connect(this, &StudyFiles::opened, this, &StudyFiles::watchFile);
    connect(&watcher_, &QFileSystemWatcher::directoryChanged, this, &StudyFiles::checkFile);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, this, &StudyFiles::checkFile);
    connect(&writing_, &QFutureWatcherBase::finished, this, &StudyFiles::finishSaving);
    connect(&autosave_, &Autosave::failed, this, [this](const QString& reason) {
        announce(window_, tr("The autosave failed, so save your work. %1").arg(reason));
    });
}

void StudyFiles::watchFile() {
    if (const QStringList watched = watcher_.files() + watcher_.directories(); !watched.isEmpty())
        watcher_.removePaths(watched);
    stamp_ = stampOf(document_.path());
    // Most programs replace a file rather than write in it, which only its folder notices.
    if (!document_.path().isEmpty())
        watcher_.addPaths({document_.path(), QFileInfo(document_.path()).path()});
    emit diskNews({});
}

bool StudyFiles::changedOnDisk() const {
    return !document_.path().isEmpty() && stampOf(document_.path()) != stamp_;
}

void StudyFiles::checkFile() {
    if (isSaving())
        return;
    if (!changedOnDisk())
        return emit diskNews({});
    const QFileInfo file(document_.path());
    document_.markUnsaved();
    emit diskNews((file.exists()
                       ? tr("Another program has changed %1. File > Reload shows that version; Save replaces it.")
                       : tr("%1 has been moved or deleted. Save to keep this study."))
                      .arg(file.fileName()));
}

void StudyFiles::offerRecovery() {
    while (const std::unique_ptr<LostWork> lost = LostWork::claim()) {
        const QString original = lost->originalPath();
        const QMessageBox::StandardButton answer =
            askUser(window_, tr("Gridwright did not close properly. Open the unsaved work?"),
                    tr("%1, as it was on %2. Cancel keeps it for the next start.")
                        .arg(original.isEmpty() ? tr("A study without a file") : original,
                             lost->time().toString("yyyy-MM-dd hh:mm")),
                    QMessageBox::Open | QMessageBox::Discard | QMessageBox::Cancel);
        if (answer == QMessageBox::Cancel)
            return;
        if (answer == QMessageBox::Discard) {
            lost->discard();
            continue;
        }
        try {
            document_.reset(openStudy(lost->copyPath()).study, original);
        } catch (const InputError& error) {
            tellUser(window_, QMessageBox::Critical, tr("The work could not be recovered."), toQt(error.what()));
            return;
        }
        document_.markUnsaved();
        const QDateTime copied = lost->time();
        autosave_.inherit(*lost);
        emit opened({});
        if (stamp_.first > copied) {
            stamp_ = {};
            checkFile();
        }
        return;
    }
}

void StudyFiles::setRecent(const QString& path, bool isRecent) {
    constexpr int mostRecent = 8;
    QStringList paths = recentPaths();
    paths.removeAll(path);
    if (isRecent)
        paths.prepend(path);
    QSettings().setValue("recent", paths.mid(0, mostRecent));
}

QStringList StudyFiles::recentPaths() {
    return QSettings().value("recent").toStringList();
}

QString StudyFiles::title() const {
    if (!document_.path().isEmpty())
        return QFileInfo(document_.path()).completeBaseName();
    return document_.network().name.empty() ? tr("Untitled") : toQt(document_.network().name);
}

void StudyFiles::startNewGeneration() {
    startWith(starterGenerationCase());
}

void StudyFiles::startWith(Case network) {
    endOpening();
    if (!mayLeave())
        return;
    document_.reset({std::move(network)});
    emit opened({});
    setImport({}, {});
}

void StudyFiles::adopt(const QString& source, OpenedStudy read, EmergencyFrom emergencyFrom) {
    const Parting parting = askToLeave();
    if (parting == Parting::Stay)
        return;
    const QString path = QFileInfo(source).canonicalFilePath();
    // What was read is stale if the user has just saved over it.
    if (parting == Parting::LeaveSaved && path == QFileInfo(document_.path()).canonicalFilePath())
        read = {document_.study(), {}, true};
    document_.reset(std::move(read.study), read.isStudyFile ? path : QString());
    if (!path.isEmpty()) {
        setRecent(path, true);
        rememberFolderOf(path);
    }
    emit opened(toQt(read.notes.warnings()));
    setImport(QFileInfo(QFileInfo(path).isFile() && path.endsWith(".csv", Qt::CaseInsensitive) ? QFileInfo(path).path()
                                                                                               : path)
                  .fileName(),
              std::move(read.notes),
              read.offersEmergencyChoice ? std::optional(RatingChoice{path, emergencyFrom}) : std::nullopt);
}

bool StudyFiles::save() {
    finishSaving();
    if (document_.path().isEmpty())
        return saveAs();
    if (changedOnDisk() && QFileInfo::exists(document_.path()) &&
        askUser(window_, tr("Another program has changed this file. Save over its changes?"),
                tr("To keep both versions, cancel and use Save as."),
                QMessageBox::Save | QMessageBox::Cancel) != QMessageBox::Save)
        return false;
    return saveTo(document_.path());
}

bool StudyFiles::saveAs() {
    const QString path = askSavePath(window_, tr("Save the study"), title(), tr("Gridwright studies"), "gridwright");
    return !path.isEmpty() && saveTo(path);
}

bool StudyFiles::saveTo(const QString& path) {
    finishSaving();
    finishTyping();
    saving_ = {path,
               document_.snapshot(),
               {{}, document_.settings(), document_.request(), document_.runs(), document_.whatIf()}};
    writing_.setFuture(QtConcurrent::run(&writer_, [saving = *saving_]() mutable {
        try {
            // The write would wait for the pipe's reader, and the study would count as saved with no file to show for
            // it.
            if (isStream(saving.path))
                throw InputError(concat(saving.path.toStdString(), " is a pipe or a device. Choose an ordinary file."));
            saving.rest.network = *saving.network;
            saveStudy(saving.rest, saving.path);
            return QString();
        } catch (const std::exception& error) {
            return toQt(error.what());
        }
    }));
    if (!isSlowToWrite(document_))
        return finishSaving();
    announce(window_, tr("Saving %1…").arg(path));
    return true;
}

bool StudyFiles::finishSaving() {
    if (!saving_)
        return true;
    const Saving saved = *std::exchange(saving_, std::nullopt);
    if (const QString failure = writing_.result(); !failure.isEmpty()) {
        announce(window_, {});
        tellUser(window_, QMessageBox::Critical, tr("The study could not be saved."), failure);
        return false;
    }
    const bool isCurrent = saved.network == document_.snapshot() && saved.rest.settings == document_.settings() &&
                           saved.rest.request == document_.request() && saved.rest.runs == document_.runs() &&
                           saved.rest.whatIf == document_.whatIf();
    document_.markSaved(saved.path);
    if (!isCurrent)
        document_.markUnsaved();
    watchFile();
    setRecent(QFileInfo(saved.path).canonicalFilePath(), true);
    announce(window_, tr("Saved as %1").arg(saved.path));
    return true;
}

bool StudyFiles::mayLeave() {
    return askToLeave() != Parting::Stay;
}

StudyFiles::Parting StudyFiles::askToLeave() {
    finishTyping();
    if (!finishSaving())
        return Parting::Stay;
    const bool modified = document_.isModified();
    if (!modified && !worker_.isRunning())
        return Parting::Leave;
    QStringList losses;
    if (modified)
        losses << tr("Its changes and new runs are lost unless you save them.");
    if (worker_.isRunning())
        losses << tr("The run in progress will be dropped. To keep its best plan, cancel and press Stop first.");
    const QMessageBox::StandardButton answer = askUser(
        window_, (modified ? tr("Save “%1”?") : tr("“%1” is still being solved.")).arg(title()), losses.join('\n'),
        (modified ? QMessageBox::Save : QMessageBox::NoButton) | QMessageBox::Discard | QMessageBox::Cancel);
    if (answer == QMessageBox::Save)
        return save() && finishSaving() ? Parting::LeaveSaved : Parting::Stay;
    return answer == QMessageBox::Discard ? Parting::Leave : Parting::Stay;
}

} // namespace gridwright
