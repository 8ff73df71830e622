#pragma once

#include "engine/formats/csv/csv_table.h"
#include "engine/formats/open.h"
#include "ui/run/run_worker.h"
#include "ui/window/autosave.h"

#include <QFileSystemWatcher>
#include <QFutureWatcher>
#include <QPointer>

class QAction;
class QDialog;

namespace gridwright {

/// New, Open, Save and the recent files. Nothing replaces the document before it has been read in full, and nothing
/// unsaved is dropped without asking.
class StudyFiles : public QObject {
    Q_OBJECT

public:
    StudyFiles(Document& document, const RunWorker& worker, QWidget* window);

    void startNew() { startWith({}); }
    void startNewGeneration();
    /// A path or an example's name. It is read in the background, and the user may cancel.
    void open(const QString& source) { openWith(source, {}); }
    bool isOpening() const { return opening_.busy(); }
    void askToOpen();
    void askToOpenFolder();
    /// Adds the contingencies of a file to the open study, as one undo step.
    void askToReadContingencies();
    /// Shows again what was read, adjusted and left out. Enabled while the study comes from an import.
    QAction* summaryAction() const { return summaryAction_; }
    /// Offers to grow the case, fill in its ratings and propose candidates.
    void askToPrepare();
    /// False if the study is not saved. A large one is still being written when these return true.
    bool save();
    bool saveAs();
    bool isSaving() const { return saving_.has_value(); }
    /// Offers to save what would be lost. False if the user would rather stay.
    bool mayLeave();

    /// Offers the unsaved work of a studio that crashed, if there is any.
    void offerRecovery();
    Autosave& autosave() { return autosave_; }

    /// The file's name, or else the case's.
    QString title() const;
    static QStringList recentPaths();

signals:
    /// The document holds another study. `warnings` say what was adjusted in reading it.
    void opened(const QStringList& warnings);
    void contingenciesRead();
    /// What another program has done to the study's file; empty once the file is as the studio left it.
    void diskNews(const QString& news);

protected:
    /// Takes a file that is dropped anywhere on the window, before a text field can take it for text.
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void startWith(Case network);
    enum class Parting { Stay, Leave, LeaveSaved };
    /// An imported file that could be read with other emergency ratings.
    struct RatingChoice {
        QString path;
        EmergencyFrom taken = EmergencyFrom::Second;
    };

    /// A write in progress, and what the document held when it began.
    struct Saving {
        QString path;
        std::shared_ptr<const Case> network;
        Study rest;
    };

    static void setRecent(const QString& path, bool isRecent);
    Parting askToLeave();
    void openWith(const QString& source, const ColumnChoices& columns,
                  EmergencyFrom emergencyFrom = EmergencyFrom::Second);
    void readContingencies(const QString& path);
    void showProgress(const QString& name);
    void endOpening();
    void askAboutColumns(const QString& source, const ColumnChoices& columns, const ColumnQuestion& question);
    void setImport(const QString& name, ImportNotes notes, std::optional<RatingChoice> ratingChoice = {});
    void showSummary();
    void adopt(const QString& source, OpenedStudy read, EmergencyFrom emergencyFrom);
    bool saveTo(const QString& path);
    /// Waits for the write in progress, if any, and says whether all is well.
    bool finishSaving();
    void watchFile();
    void checkFile();
    bool changedOnDisk() const;

    Document& document_;
    const RunWorker& worker_;
    QWidget* window_;
    Autosave autosave_;
    QFileSystemWatcher watcher_;
    std::pair<QDateTime, qint64> stamp_; ///< The file's time and size when it was last read or written here.
    QString importName_;
    ImportNotes importNotes_;
    std::optional<RatingChoice> ratingChoice_;
    QAction* summaryAction_;
    QPointer<QDialog> summary_;
    QPointer<QDialog> progress_;
    LatestJob opening_;
    std::optional<Saving> saving_;
    QFutureWatcher<QString> writing_; ///< Its result says why the write failed, if it did.
    QThreadPool writer_;              ///< Of its own, so that no other work holds a save up.
};

} // namespace gridwright
