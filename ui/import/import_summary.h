#pragma once

#include "engine/formats/common/emergency_ratings.h"
#include "engine/formats/common/import_notes.h"

#include <QDialog>

class QVBoxLayout;

namespace gridwright {

/// What was read of a file, what was adjusted and what was left out. The window stays usable beside it.
class ImportSummary : public QDialog {
    Q_OBJECT

public:
    /// With `offersPreparation`, it leads on to making a study of the snapshot.
    ImportSummary(const QString& fileName, const ImportNotes& notes, bool offersPreparation, QWidget* parent);

    void addFootnote(const QString& text);
    /// Offers to read the file again with its other rating as the emergency one.
    void offerEmergencyRatings(EmergencyFrom taken);

signals:
    void preparationWanted();
    void emergencyRatingsChosen(gridwright::EmergencyFrom source);

private:
    QVBoxLayout* footer_;
};

} // namespace gridwright
