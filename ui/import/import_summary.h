#pragma once

#include "engine/formats/common/import_notes.h"

#include <QDialog>

namespace gridwright {

/// What was read of a file, what was adjusted and what was left out. The window stays usable beside it.
class ImportSummary : public QDialog {
    Q_OBJECT

public:
    /// With `offersPreparation`, it leads on to making a study of the snapshot.
    ImportSummary(const QString& fileName, const ImportNotes& notes, bool offersPreparation, QWidget* parent);

signals:
    void preparationWanted();
};

} // namespace gridwright
