#pragma once

#include "engine/io/open.h"
#include "ui/run/run_worker.h"

namespace gridwright {

/// New, Open, Save and the recent files. Nothing replaces the document before it has been read in full, and nothing
/// unsaved is dropped without asking.
class StudyFiles : public QObject {
    Q_OBJECT

public:
    StudyFiles(Document& document, const RunWorker& worker, QWidget* window);

    void startNew();
    /// A path or an example's name. It is read in the background.
    void open(const QString& source);
    bool isOpening() const { return opening_.busy(); }
    void askToOpen();
    void askToOpenFolder();
    /// Whether the study was saved.
    bool save();
    bool saveAs();
    void exportCaseAsCsv();
    /// Offers to save what would be lost. False if the user would rather stay.
    bool mayLeave();

    /// The file's name, or else the case's.
    QString title() const;
    static QStringList recentPaths();

signals:
    /// The document holds another study. `warnings` say what was adjusted in reading it.
    void opened(const QStringList& warnings);

private:
    enum class Parting { Stay, Leave, LeaveSaved };

    Parting askToLeave();
    void adopt(const QString& source, OpenedStudy read);
    bool saveTo(const QString& path);

    Document& document_;
    const RunWorker& worker_;
    QWidget* window_;
    LatestJob opening_;
};

} // namespace gridwright
