#pragma once

#include "ui/document/document.h"

#include <QDateTime>
#include <QLockFile>
#include <QThreadPool>
#include <QTimer>

namespace gridwright {

/// The unsaved work of a studio that did not close properly. Holding this keeps other studios from it.
class LostWork {
public:
    /// The most recent, or null if there is none.
    static std::unique_ptr<LostWork> claim();
    explicit LostWork(const QString& copyPath);

    /// A study file.
    const QString& copyPath() const { return copyPath_; }
    /// Where the study was being saved; empty if nowhere yet.
    QString originalPath() const;
    QDateTime time() const;
    void discard();

private:
    QString copyPath_;
    QLockFile lock_;
};

/// Keeps a recent copy of the document for as long as it has unsaved changes. Writes are atomic, and in the background.
class Autosave : public QObject {
    Q_OBJECT

public:
    explicit Autosave(const Document& document);
    /// Leaving properly leaves no copy.
    ~Autosave() override;

    void setInterval(std::chrono::milliseconds interval) { timer_.setInterval(interval); }
    /// Takes over the lost copy as this document's own, so that the work is on disk throughout.
    void inherit(LostWork& lost);

signals:
    void failed(const QString& reason);

private:
    void noteChange();
    void writeCopy();

    const Document& document_;
    QString copyPath_;
    QLockFile lock_;
    QTimer timer_;
    QThreadPool writer_; ///< One thread, so that writes and removals keep their order.
};

} // namespace gridwright
