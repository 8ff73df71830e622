// The ways in which StudyFiles opens a file, and what it says of an import.
#include "engine/prepare/preparation.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/import/column_dialog.h"
#include "ui/import/import_summary.h"
#include "ui/import/prepare_dialog.h"
#include "ui/window/study_files.h"

#include <QAction>
#include <QDropEvent>
#include <QFileDialog>
#include <QMimeData>
#include <QProgressDialog>

namespace gridwright {

void StudyFiles::askToOpen() {
    const QStringList filters{tr("Studies and cases (*.gridwright *.m *.raw *.RAW *.csv *.CSV *.tsv)"),
                              tr("Gridwright studies (*.gridwright)"),
                              tr("MATPOWER cases (*.m)"),
                              tr("PSS/E RAW files (*.raw *.RAW)"),
                              tr("A table of a CSV case (*.csv *.CSV *.tsv *.txt)"),
                              tr("All files (*)")};
    const QString path =
        QFileDialog::getOpenFileName(window_, tr("Open a study or case"), lastFolder(), filters.join(";;"));
    if (!path.isEmpty())
        open(path);
}

void StudyFiles::askToOpenFolder() {
    const QString path =
        QFileDialog::getExistingDirectory(window_, tr("Open a folder with buses.csv or plants.csv"), lastFolder());
    if (!path.isEmpty())
        open(path);
}

bool StudyFiles::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    if (type != QEvent::DragEnter && type != QEvent::DragMove && type != QEvent::Drop)
        return false;
    const auto* widget = qobject_cast<QWidget*>(watched);
    auto* drop = static_cast<QDropEvent*>(event);
    const QString path = drop->mimeData()->urls().value(0).toLocalFile();
    if (!widget || widget->window() != window_ || path.isEmpty())
        return false;
    // A file manager deletes what it believes to have moved.
    drop->setDropAction(Qt::CopyAction);
    drop->accept();
    if (type == QEvent::Drop)
        open(path);
    return true;
}

void StudyFiles::openWith(const QString& source, const ColumnChoices& columns) {
    using Outcome = std::variant<OpenedStudy, ColumnQuestion>;
    const QString name = QFileInfo(QDir::cleanPath(source)).fileName();
    endOpening();
    showProgress(name);
    opening_.start(
        [source, columns](const std::stop_token&) -> Outcome {
            try {
                return openStudy(source, {columns, true});
            } catch (const ColumnError& error) {
                return *error.question;
            }
        },
        [this, source, columns](Outcome outcome) {
            endOpening();
            if (auto* read = std::get_if<OpenedStudy>(&outcome))
                adopt(source, std::move(*read));
            else
                askAboutColumns(source, columns, std::get<ColumnQuestion>(outcome));
        },
        [this, source, name](const QString& message) {
            endOpening();
            if (!QFileInfo::exists(source))
                setRecent(source, false);
            tellUser(window_, QMessageBox::Critical, tr("“%1” could not be opened.").arg(name), message);
        });
}

void StudyFiles::showProgress(const QString& name) {
    announce(window_, tr("Opening %1…").arg(name));
    auto* progress = new QProgressDialog(window_);
    progress->setObjectName("openingProgress");
    progress->setWindowTitle("Gridwright");
    progress->setLabel(plainLabel(tr("Opening %1…").arg(name)));
    progress->setRange(0, 0);
    progress->setMinimumDuration(400);
    progress->setMinimumWidth(22 * progress->fontMetrics().height());
    connect(progress, &QProgressDialog::canceled, this, &StudyFiles::endOpening);
    connect(progress, &QDialog::rejected, this, &StudyFiles::endOpening);
    progress_ = progress;
}

void StudyFiles::endOpening() {
    opening_.cancel();
    if (auto* progress = qobject_cast<QProgressDialog*>(std::exchange(progress_, nullptr))) {
        progress->disconnect(this);
        progress->reset();
        progress->deleteLater();
        announce(window_, {});
    }
}

void StudyFiles::askAboutColumns(const QString& source, const ColumnChoices& columns, const ColumnQuestion& question) {
    auto* dialog = new ColumnDialog(question, window_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::accepted, this, [this, dialog, source, columns] {
        ColumnChoices all = columns;
        std::ranges::copy(dialog->choices(), std::back_inserter(all));
        openWith(source, all);
    });
    dialog->open();
}

void StudyFiles::setImport(const QString& name, ImportNotes notes) {
    delete summary_;
    importName_ = name;
    importNotes_ = std::move(notes);
    summaryAction_->setEnabled(!importNotes_.read.empty());
    if (importNotes_.read.empty())
        return;
    const Case& network = document_.network();
    if (importNotes_.warnings().empty() && (!document_.kind().hasNetwork() || hasCandidates(network)))
        announce(window_, tr("%1 Nothing was adjusted or left out.").arg(toQt(importNotes_.read.front())));
    else
        showSummary();
}

void StudyFiles::showSummary() {
    delete summary_;
    const Case& network = document_.network();
    auto* summary =
        new ImportSummary(importName_, importNotes_, document_.kind().hasNetwork() && !hasCandidates(network), window_);
    summary->setAttribute(Qt::WA_DeleteOnClose);
    connect(summary, &ImportSummary::preparationWanted, this, &StudyFiles::askToPrepare, Qt::QueuedConnection);
    summary_ = summary;
    summary->show();
}

void StudyFiles::askToPrepare() {
    finishTyping();
    if (summary_)
        summary_->close();
    auto* dialog = new PrepareDialog(document_, window_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(&document_, &Document::wasReset, dialog, &QDialog::reject);
    dialog->open();
}

} // namespace gridwright
