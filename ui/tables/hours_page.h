#pragma once

#include "engine/formats/common/import_notes.h"
#include "ui/tables/table_page.h"

class QMenu;

namespace gridwright {

class ProfilePlot;

/// The hours, with a plot of the selected profiles and the commands that bring in, rename and remove profiles.
class HoursPage : public TablePage {
    Q_OBJECT

public:
    HoursPage(Document& document, const CaseReview& review);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QMenu* profileMenu();
    /// Those with a selected cell, in order.
    std::vector<int> selectedProfiles() const;
    void refreshPlot();

    /// False leaves the text to be pasted cell by cell.
    bool pasteColumns();
    void importFile();
    void bringIn(const QString& undoText, const std::function<void(Case&, ImportNotes&)>& change);

    /// Empty if the user declines.
    std::optional<std::string> askForName(const QString& title, const std::string& name);
    void addNewProfile();
    void renameSelected();
    void giveToAllLoads();
    void removeSelected();

    Document& study_;
    ProfilePlot* plot_;
};

} // namespace gridwright
