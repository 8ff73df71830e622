#include "ui/diagram/look.h"

#include <QFontInfo>

namespace gridwright::diagram {

Look::Look(const QPalette& palette, const QFont& baseFont, double zoom)
    : zoom(zoom), paper(palette.color(QPalette::Active, QPalette::Base)), font(baseFont) {
    const bool dark = paper.lightness() < 128;
    ink = dark ? 0xe8ebef : 0x1d232b;
    muted = dark ? 0xaeb6c0 : 0x505a66;
    faint = dark ? 0x69727d : 0xaab2bc;
    accent = dark ? 0x6cb0ff : 0x1560d8;
    light = dark ? 0x62b894 : 0x3a8468;
    heavy = dark ? 0xf0b73a : 0xd28500;
    alarm = dark ? 0xff6b6b : 0xcf1f2e;
    link = dark ? 0xc79bff : 0x7a35b8;
    selection = palette.color(QPalette::Active, QPalette::Highlight);
    selection.setAlpha(dark ? 150 : 90);
    marker = dark ? QColor(214, 130, 255, 105) : QColor(190, 90, 240, 70);

    const double share = std::clamp(0.85 * std::sqrt(zoom), 0.75, 1.2);
    font.setPixelSize(std::max(9, qRound(QFontInfo(baseFont).pixelSize() * share)));
    boldFont = font;
    boldFont.setBold(true);
}

QPen Look::pen(Stroke stroke) const {
    // Qt draws lines of at most one pixel many times faster, which an overview of thousands needs.
    const double usual = zoom < 0.7 ? 1 : 1.35 * weight();
    const auto made = [](const QColor& colour, double width, const QList<qreal>& dashes = {}) {
        QPen pen(colour, width, Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin);
        if (!dashes.empty())
            pen.setDashPattern(dashes);
        return pen;
    };
    switch (stroke) {
    case Stroke::Candidate:
        return made(faint, 1, {2, 2});
    case Stroke::Idle:
        return made(faint, usual, {6, 2, 1, 2});
    case Stroke::Added:
        return made(accent, std::max(1.7, 1.9 * weight()), {3.2, 1.4});
    case Stroke::Light:
        return made(light, usual);
    case Stroke::Heavy:
        return made(heavy, zoom < 0.7 ? 1 : 1.2 * usual);
    case Stroke::Overloaded:
        return made(alarm, std::max(2.0, 2.6 * weight()));
    case Stroke::Link:
        return made(link, std::max(1.7, 2.1 * weight()), {7, 1.5});
    case Stroke::Existing:
        break;
    }
    return made(muted, usual);
}

Stroke strokeOf(const CorridorFlow* flow) {
    if (!flow || !flow->loading)
        return Stroke::Existing;
    if (flow->overloaded())
        return Stroke::Overloaded;
    return *flow->loading >= heavyLoading ? Stroke::Heavy : Stroke::Light;
}

} // namespace gridwright::diagram
