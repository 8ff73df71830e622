#include "ui/diagram/look.h"

#include <QFontInfo>

namespace gridwright::diagram {

Look::Look(const QPalette& palette, const QFont& baseFont, double zoom, double openingZoom)
    : zoom(zoom), openingZoom(openingZoom), paper(palette.color(QPalette::Active, QPalette::Base)), font(baseFont) {
    const bool dark = isDark();
    ink = dark ? 0xe8ebef : 0x1d232b;
    muted = dark ? 0xaeb6c0 : 0x505a66;
    faint = dark ? 0x69727d : 0xaab2bc;
    accent = dark ? 0x6cb0ff : 0x1560d8;
    alarm = dark ? 0xff6b6b : 0xcf1f2e;
    link = dark ? 0x5fd0dc : 0x0a7480;
    selection = palette.color(QPalette::Active, QPalette::Highlight);
    selection.setAlpha(dark ? 150 : 90);
    marker = dark ? QColor(214, 130, 255, 105) : QColor(190, 90, 240, 70);
    spotlight = dark ? 0x5c4d00 : 0xffe766;

    const double share = std::clamp(0.85 * std::sqrt(zoom), 0.75, 1.2);
    font.setPixelSize(std::max(9, qRound(QFontInfo(baseFont).pixelSize() * share)));
    boldFont = font;
    boldFont.setBold(true);
}

QColor Look::faded(const QColor& colour, float share) const {
    return QColor::fromRgbF(std::lerp(colour.redF(), paper.redF(), share),
                            std::lerp(colour.greenF(), paper.greenF(), share),
                            std::lerp(colour.blueF(), paper.blueF(), share));
}

QPen Look::pen(Stroke stroke, double heft) const {
    // Far out, where lines crowd, the heavy ones thin toward one pixel.
    const double usual = zoom < 0.7 ? std::max(1.0, heft * std::min(1.0, 0.66 + 2.5 * zoom)) : 1.35 * weight() * heft;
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
        return made(accent, std::max({2.0, 1.9 * weight(), usual}), {3.2, 1.4});
    case Stroke::Overloaded:
        return made(alarm, std::max({2.4, 2.6 * weight(), 1.2 * usual}));
    case Stroke::Link:
        return made(link, std::max(1.7, 2.1 * weight()), {7, 1.5});
    case Stroke::Existing:
        break;
    }
    return made(muted, usual);
}

QPen Look::pen(const Swatch& swatch, double heft) const {
    QPen made = pen(Stroke::Existing, heft);
    made.setColor(colourOf(swatch));
    made.setWidthF(made.widthF() + (swatch.standsOut ? 0.7 : 0));
    return made;
}

} // namespace gridwright::diagram
