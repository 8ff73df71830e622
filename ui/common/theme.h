#pragma once

#include "engine/model/finding.h"

#include <QPalette>

namespace gridwright {

enum class Theme { System, Light, Dark };

Theme savedTheme();
bool applicationIsDark();

/// The light palette, for what is exported whatever the theme.
QPalette paperPalette();

/// Restyles the whole application, and remembers the choice.
void applyTheme(Theme theme);

/// Meanings that have a colour. Each reads as text on the present palette, and words always go with it.
enum class Tone { Accent, Good, Caution, Bad, Muted };

QColor toneColor(Tone tone);

/// A translucent wash of the tone, for backgrounds.
QColor toneWash(Tone tone);

inline Tone toneOf(Severity severity) {
    return severity == Severity::Error ? Tone::Bad : Tone::Caution;
}

} // namespace gridwright
