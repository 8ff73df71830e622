#include "ui/common/theme.h"

#include "ui/common/icons.h"

#include <QApplication>
#include <QPainter>
#include <QPalette>
#include <QProxyStyle>
#include <QSettings>
#include <QStyleOption>
#include <QToolTip>

#include <algorithm>
#include <array>

namespace gridwright {
namespace {

struct Shade {
    QPalette::ColorRole role;
    QRgb light;
    QRgb dark;
};

constexpr std::array shades{
    Shade{QPalette::Window, 0xf3f4f6, 0x2b2e33},      Shade{QPalette::WindowText, 0x1c2128, 0xe4e7eb},
    Shade{QPalette::Base, 0xffffff, 0x1d1f23},        Shade{QPalette::AlternateBase, 0xf6f8fa, 0x24272c},
    Shade{QPalette::Text, 0x1c2128, 0xe4e7eb},        Shade{QPalette::PlaceholderText, 0x656d78, 0x9aa3ae},
    Shade{QPalette::ButtonText, 0x1c2128, 0xe4e7eb},  Shade{QPalette::Highlight, 0x1f66c1, 0x2f6fc4},
    Shade{QPalette::Link, 0x1f66c1, 0x74b1ff},        Shade{QPalette::HighlightedText, 0xffffff, 0xffffff},
    Shade{QPalette::ToolTipBase, 0xffffff, 0x3a3e45}, Shade{QPalette::ToolTipText, 0x1c2128, 0xe4e7eb},
};

/// Fusion, with plainer dialogs and more air in the cells of tables.
class StudioStyle : public QProxyStyle {
public:
    StudioStyle() : QProxyStyle("Fusion") {}

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* result) const override {
        return hint == SH_DialogButtonBox_ButtonsHaveIcons ? 0 : QProxyStyle::styleHint(hint, option, widget, result);
    }

    QIcon standardIcon(StandardPixmap icon, const QStyleOption* option, const QWidget* widget) const override {
        if (icon == SP_MessageBoxQuestion || icon == SP_MessageBoxInformation)
            return symbolIcon(Symbol::Application);
        return icon == SP_MessageBoxCritical ? symbolIcon(Symbol::Error)
                                             : QProxyStyle::standardIcon(icon, option, widget);
    }

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        // Fusion's outline vanishes on a dark ground.
        if ((element == PE_IndicatorCheckBox || element == PE_IndicatorItemViewItemCheck) && applicationIsDark()) {
            painter->save();
            painter->setPen(toneColor(Tone::Muted));
            painter->setBrush(Qt::NoBrush);
            painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
            painter->restore();
        }
    }

    int pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const override {
        const bool inTable = widget && (widget->inherits("QTableView") || widget->inherits("QHeaderView"));
        if (inTable && metric == PM_FocusFrameHMargin)
            return 5;
        return inTable && metric == PM_HeaderMargin ? 4 : QProxyStyle::pixelMetric(metric, option, widget);
    }
};

QPalette studioPalette(bool dark) {
    QPalette palette(QColor(dark ? 0x2f3238 : 0xf3f4f6));
    for (const Shade& shade : shades)
        palette.setColor(shade.role, QColor(dark ? shade.dark : shade.light));
    for (const QPalette::ColorRole role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText})
        palette.setColor(QPalette::Disabled, role, QColor(dark ? 0x767d87 : 0x9aa1ab));
    palette.setColor(QPalette::Disabled, QPalette::Base, palette.color(QPalette::Window));
    palette.setColor(QPalette::Mid, QColor(dark ? 0x4a4f57 : 0xc4c9d0));
    return palette;
}

} // namespace

bool applicationIsDark() {
    return QApplication::palette().color(QPalette::Window).lightness() < 128;
}

QPalette paperPalette() {
    return studioPalette(false);
}

Theme savedTheme() {
    return static_cast<Theme>(std::clamp(QSettings().value("theme").toInt(), 0, static_cast<int>(Theme::Dark)));
}

void applyTheme(Theme theme) {
    static const bool desktopIsDark = [] {
        const bool dark = applicationIsDark();
        QApplication::setStyle(new StudioStyle);
        return dark;
    }();
    const QPalette palette = studioPalette(theme == Theme::System ? desktopIsDark : theme == Theme::Dark);
    QApplication::setPalette(palette);
    QToolTip::setPalette(palette);
    QSettings().setValue("theme", static_cast<int>(theme));
}

QColor toneColor(Tone tone) {
    const bool dark = applicationIsDark();
    switch (tone) {
    case Tone::Accent:
        return QApplication::palette().color(QPalette::Link);
    case Tone::Good:
        return QColor(dark ? 0x5fcf8b : 0x17753b);
    case Tone::Caution:
        return QColor(dark ? 0xf0b44c : 0x9a5f00);
    case Tone::Bad:
        return QColor(dark ? 0xff8078 : 0xc0271f);
    case Tone::Muted:
        break;
    }
    return QApplication::palette().color(QPalette::PlaceholderText);
}

QColor toneWash(Tone tone) {
    QColor wash = toneColor(tone);
    wash.setAlpha(36);
    return wash;
}

} // namespace gridwright
