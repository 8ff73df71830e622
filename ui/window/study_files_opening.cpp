// The ways in which StudyFiles opens a file, and what it says of an import.
#include "engine/formats/contingency_file.h"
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

void StudyFiles::askToReadContingencies() {
    finishTyping();
    const QStringList filters{tr("Lists of contingencies (*.con *.CON *.m *.csv *.CSV *.tsv)"), tr("All files (*)")};
    const QString path =
        QFileDialog::getOpenFileName(window_, tr("Read contingencies"), lastFolder(), filters.join(";;"));
    if (!path.isEmpty())
        readContingencies(path);
}

void StudyFiles::readContingencies(const QString& path) {
    const QString name = QFileInfo(path).fileName();
    const std::shared_ptr<const Case> network = document_.snapshot();
    endOpening();
    showProgress(name);
    opening_.start([path, network](const std::stop_token&) { return readContingencyFile(path, *network); },
                   [this, path, name, network](ContingencyFile file) {
                       endOpening();
                       // Its rows are those of the case that it was read for.
                       if (document_.snapshot() != network)
                           return readContingencies(path);
                       document_.edit(tr("Read contingencies"),
                                      [&](Case& edited) { addContingencies(edited, file.items, file.notes); });
                       rememberFolderOf(path);
                       emit contingenciesRead();
                       auto* summary = new ImportSummary(name, file.notes, false, window_);
                       summary->setAttribute(Qt::WA_DeleteOnClose);
                       connect(&document_, &Document::wasReset, summary, &QDialog::reject);
                       if (document_.settings().security == Security::None)
                           summary->addFootnote(tr("Plans must withstand these contingencies once Security is N-1."));
                       summary->show();
                   },
                   [this, name](const QString& message) {
                       endOpening();
                       tellUser(window_, QMessageBox::Critical, tr("“%1” could not be read.").arg(name), message);
                   });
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
    const bool addsToStudy = path.endsWith(".con", Qt::CaseInsensitive) && !document_.network().buses.empty();
    if (type == QEvent::Drop)
        addsToStudy ? readContingencies(path) : open(path);
    return true;
}

void StudyFiles::openWith(const QString& source, const ColumnChoices& columns, EmergencyFrom emergencyFrom) {
    using Outcome = std::variant<OpenedStudy, ColumnQuestion>;
    const QString name = QFileInfo(QDir::cleanPath(source)).fileName();
    endOpening();
    showProgress(name);
    opening_.start(
        [source, columns, emergencyFrom](const std::stop_token&) -> Outcome {
            try {
                return openStudy(source, {columns, true}, emergencyFrom);
            } catch (const ColumnError& error) {
                return *error.question;
            }
        },
        [this, source, columns, emergencyFrom](Outcome outcome) {
            endOpening();
            if (auto* read = std::get_if<OpenedStudy>(&outcome))
                adopt(source, std::move(*read), emergencyFrom);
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

void StudyFiles::setImport(const QString& name, ImportNotes notes, std::optional<RatingChoice> ratingChoice) {
    delete summary_;
    importName_ = name;
    ratingChoice_ = std::move(ratingChoice);
    importNotes_ = std::move(notes);
    summaryAction_->setEnabled(!importNotes_.read.empty());
    if (importNotes_.read.empty())
        return;
    const Case& network = document_.network();
    if (importNotes_.warnings().empty() && !ratingChoice_ && (!document_.kind().hasNetwork() || hasCandidates(network)))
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
    summary->addFootnote(tr("File > Import summary shows this again."));
    if (ratingChoice_) {
        summary->offerEmergencyRatings(ratingChoice_->taken);
        connect(
            summary, &ImportSummary::emergencyRatingsChosen, this,
            [this, path = ratingChoice_->path](EmergencyFrom source) { openWith(path, {}, source); },
            Qt::QueuedConnection);
    }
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
