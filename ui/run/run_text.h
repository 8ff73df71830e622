#pragma once

#include "engine/study/run.h"
#include "ui/common/theme.h"

#include <QStringList>

// How the studio's panels speak of a run. It is plain text unless it says otherwise.
namespace gridwright {

/// "200 k$", "9 years" or, for a total cost, "91 M$ a year".
QString objectiveText(const Run& run, double value);

/// "Cost (M$)", "Total cost (M$)" or "Adequacy (years)"
QString objectiveTitle(const Run& run);

/// "200 k$", "9 years for 348 k$", "No plan"; for a run in progress, its best so far, and for a given plan that
/// awaits its check, "200 k$, unchecked".
QString outcomeText(const Run& run);

/// "vgs, fixed dispatch, N-1"
QString methodText(const Run& run);

/// "2-6 ×4", with " in stage 2" where there are several.
QString additionText(const Case& network, const Addition& addition);

/// What has changed in the data since an outdated run.
QString outdatedText(const Run& run, const Case& present);

/// The engine's sentences as rich text, with the titles that the tables give its columns.
QString asParagraphs(const QStringList& sentences, const QString& heading = {});

Tone toneOf(Status status);

} // namespace gridwright
