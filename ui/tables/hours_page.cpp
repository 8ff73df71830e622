#include "ui/tables/hours_page.h"

#include "engine/formats/common/files.h"
#include "engine/formats/csv/hours/hours_merge.h"
#include "engine/model/hours_edits.h"
#include "engine/model/profile_users.h"
#include "engine/model/text.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/tables/hours_spec.h"
#include "ui/tables/profile_plot.h"

#include <QClipboard>
#include <QFileDialog>
#include <QGuiApplication>
#include <QInputDialog>
#include <QMenu>
#include <QPushButton>

#include <numeric>
#include <set>

namespace gridwright {
namespace {

constexpr int mostProfilesDrawn = 6;

int countUsers(const Case& network, const std::string& profile) {
    int users = 0;
    forEachProfileName(network, [&](const std::string& name) { users += name == profile ? 1 : 0; });
    return users;
}

} // namespace

HoursPage::HoursPage(Document& document, const CaseReview& review)
    : TablePage(document, review, hoursSpec()), study_(document), plot_(new ProfilePlot) {
    auto* profiles = new QPushButton(tr("Profiles"));
    profiles->setMenu(profileMenu());
    auto* paste = new QPushButton(tr("Paste"));
    paste->setObjectName("pasteHours");
    paste->setToolTip(tr("Paste columns from a spreadsheet, with or without headings and times"));
    auto* file = new QPushButton(tr("Import…"));
    file->setObjectName("importHours");
    file->setToolTip(tr("Read a CSV file with a column for each profile"));
    for (QPushButton* button : {profiles, file, paste})
        addButton(button);
    addBelow(plot_);

    sheet().pasteWhole = [this] { return pasteColumns(); };
    connect(paste, &QPushButton::clicked, &sheet(), &SheetView::paste);
    connect(file, &QPushButton::clicked, this, &HoursPage::importFile);
    connect(sheet().selectionModel(), &QItemSelectionModel::selectionChanged, this, &HoursPage::refreshPlot);
    connect(&model(), &CaseTableModel::headerDataChanged, this, &HoursPage::refreshPlot);
    connect(&model(), &CaseTableModel::modelReset, this, &HoursPage::refreshPlot);
    connect(plot_, &ProfilePlot::rowClicked, this, [this](int row) { sheet().showRow(row); });
}

QMenu* HoursPage::profileMenu() {
    auto* menu = new QMenu(this);
    menu->setObjectName("profileMenu");
    menu->addAction(tr("&Add…"), this, &HoursPage::addNewProfile);
    const QList<QAction*> needOne{
        menu->addAction(tr("Re&name the selected one…"), this, &HoursPage::renameSelected),
        menu->addAction(tr("Use the selected one for all &loads"), this, &HoursPage::giveToAllLoads)};
    QAction* remove = menu->addAction(tr("&Remove the selected ones"), this, &HoursPage::removeSelected);
    connect(menu, &QMenu::aboutToShow, this, [this, needOne, remove] {
        const int count = countOf(selectedProfiles());
        for (QAction* action : needOne)
            action->setEnabled(count == 1);
        remove->setEnabled(count > 0);
    });
    return menu;
}

void HoursPage::showEvent(QShowEvent* event) {
    TablePage::showEvent(event);
    refreshPlot();
}

std::vector<int> HoursPage::selectedProfiles() const {
    std::set<int> profiles;
    const int count = countOf(study_.network().hours.profiles);
    for (const QItemSelectionRange& range : sheet().selectionModel()->selection()) {
        for (int profile = std::max(range.left() - firstProfileColumn, 0);
             profile <= range.right() - firstProfileColumn && profile < count; ++profile)
            profiles.insert(profile);
    }
    return {profiles.begin(), profiles.end()};
}

void HoursPage::refreshPlot() {
    if (!isVisible())
        return;
    const Hours& hours = study_.network().hours;
    std::vector<int> drawn = selectedProfiles();
    if (drawn.empty()) {
        // A year of several profiles is a tangle.
        drawn.resize(std::min(countOf(hours.profiles), countOf(hours.rows) > 24 * 31 ? 1 : mostProfilesDrawn));
        std::iota(drawn.begin(), drawn.end(), 0);
    }
    drawn.resize(std::min(countOf(drawn), mostProfilesDrawn));
    plot_->setVisible(!drawn.empty());
    plot_->showProfiles(study_.snapshot(), std::move(drawn));
    const std::vector<int> rows = sheet().selectedRows();
    plot_->markRow(rows.size() == 1 ? rows.front() : -1);
}

bool HoursPage::pasteColumns() {
    const QByteArray text = QGuiApplication::clipboard()->text().toUtf8();
    const Hours& hours = study_.network().hours;
    const std::vector<int> selected = selectedProfiles();
    const std::vector<int> rows = sheet().selectedRows();
    // The one row of new hours gives way to a whole column.
    const bool fillsAll =
        hours.empty() || (hours.rows.size() == 1 && text.trimmed().contains('\n') && selected.size() <= 1 &&
                          hours.profiles.size() <= 1 && (!selected.empty() || rows.empty()));
    if (text.trimmed().isEmpty() || !(fillsAll || describesOwnColumns(text, study_.network())))
        return false;
    bringIn(tr("Paste"), [&](Case& network, ImportNotes& notes) {
        mergeHours(network.hours, readHoursTable(text, "The pasted text", network, notes, HoursSource::Clipboard),
                   selected.empty() ? 0 : selected.front());
    });
    return true;
}

void HoursPage::importFile() {
    const QString path = QFileDialog::getOpenFileName(this, tr("Import hours"), lastFolder(),
                                                      tr("Tables (*.csv *.tsv *.txt);;All files (*)"));
    if (path.isEmpty())
        return;
    rememberFolderOf(path);
    bringIn(tr("Import hours"), [&](Case& network, ImportNotes& notes) {
        mergeHours(network.hours,
                   readHoursTable(readFile(path), QFileInfo(path).fileName().toStdString(), network, notes));
    });
}

void HoursPage::bringIn(const QString& undoText, const std::function<void(Case&, ImportNotes&)>& change) {
    ImportNotes notes;
    if (!model().tryEdit(undoText, [&](Case& network) { change(network, notes); }))
        return;
    const Case& network = study_.network();
    QStringList sentences = toQt(notes.warnings());
    const Tone tone = sentences.isEmpty() ? Tone::Accent : Tone::Caution;
    const auto isUnused = [&](const HourlyProfile& profile) { return countUsers(network, profile.name) == 0; };
    if (std::ranges::any_of(network.hours.profiles, isUnused))
        sentences << tr("A profile counts once a load or generator names it in its Profile column.");
    notice().say(sentences.join(' '), tone);
    announce(this, toQt(notes.read).join(' '));
    sheet().setFocus();
}

std::optional<std::string> HoursPage::askForName(const QString& title, const std::string& name) {
    bool accepted = false;
    const QString typed = QInputDialog::getText(this, title, tr("Name:"), QLineEdit::Normal, toQt(name), &accepted);
    return accepted ? std::optional(typed.trimmed().toStdString()) : std::nullopt;
}

void HoursPage::addNewProfile() {
    const std::optional<std::string> name = askForName(tr("Add a profile"), freeProfileName(study_.network().hours));
    if (name && model().tryEdit(tr("Add profile"), [&](Case& network) { addProfile(network.hours, *name); }))
        showCell(0, *name);
}

void HoursPage::renameSelected() {
    const int profile = selectedProfiles().front();
    const std::optional<std::string> name =
        askForName(tr("Rename the profile"), study_.network().hours.profiles[profile].name);
    if (name)
        model().tryEdit(tr("Rename profile"), [&](Case& network) { renameProfile(network, profile, *name); });
}

void HoursPage::giveToAllLoads() {
    const std::string name = study_.network().hours.profiles[selectedProfiles().front()].name;
    model().tryEdit(tr("Use a profile for all loads"), [&](Case& network) {
        for (Load& load : network.loads)
            load.profile = name;
    });
    announce(this, tr("Every load now follows the profile %1.").arg(toQt(name)));
}

void HoursPage::removeSelected() {
    const std::vector<int> doomed = selectedProfiles();
    int users = 0;
    model().tryEdit(tr("Remove profiles"), [&](Case& network) {
        for (int last = countOf(doomed) - 1; last >= 0; --last) {
            users += countUsers(network, network.hours.profiles[doomed[last]].name);
            removeProfile(network, doomed[last]);
        }
    });
    if (users > 0)
        notice().say(tr("That leaves %1 without a profile, and so at full MW in every hour. Undo brings it back.")
                         .arg(toQt(countInWords(users, "load or generator", "loads and generators"))),
                     Tone::Caution);
}

} // namespace gridwright
