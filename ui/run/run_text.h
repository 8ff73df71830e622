#pragma once

#include "engine/study/run.h"
#include "ui/common/theme.h"

#include <QString>

// How the studio's panels speak of a run. All of it is plain text.
namespace gridwright {

/// A cost with its unit or, with the adequacy objective, years.
QString objectiveText(const Run& run, double value);

/// "Cost (M$)" or "Adequacy (years)"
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

Tone toneOf(Status status);

} // namespace gridwright
