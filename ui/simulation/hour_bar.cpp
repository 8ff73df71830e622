#include "ui/simulation/hour_bar.h"

#include "engine/model/text.h"
#include "engine/study/total_cost_wording.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/diagram/scene.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QSlider>
#include <QToolButton>

namespace gridwright {

HourBar::HourBar(ShownYear& shown, Under place)
    : shown_(shown), place_(place), drawn_(new QCheckBox(tr("Simulated"))), wholeYear_(new QToolButton),
      slider_(new QSlider(Qt::Horizontal)), words_(plainLabel()) {
    const QString name = place == Under::Diagram ? "diagramHour" : "plotHour";
    slider_->setObjectName(name);
    slider_->setAccessibleName(tr("Hour"));
    slider_->setToolTip(
        asRichText(tr("The hour that is shown. The arrow keys move it by one row, Page Up and Page Down "
                      "by 24, and Home goes to the whole year.")));
    slider_->setPageStep(hoursInDay);
    slider_->setMinimum(-1);
    // The style's own handle is lost on the dark theme.
    slider_->setStyleSheet("QSlider::groove { height: 4px; border-radius: 2px; background: #8a919b; }"
                           "QSlider::handle { width: 10px; margin: -7px 0; border-radius: 4px; background: #2f80dc;"
                           "  border: 2px solid #2f80dc; }"
                           "QSlider::handle:focus { border-color: #f0b44c; }");
    slider_->setMinimumHeight(20);
    words_->setObjectName(name + "Words");
    words_->setWordWrap(false);
    // A width that followed the text would move the slider under the pointer.
    words_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    wholeYear_->setObjectName(name + "Year");
    wholeYear_->setText(tr("Whole year"));
    wholeYear_->setToolTip(tr("Show the means over the year instead of one hour (Alt+Home)"));
    drawn_->setObjectName(name + "Drawn");
    drawn_->setToolTip(tr("Draw the simulated hours. Without this, the diagram has the flows at the peak."));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(6, 2, 6, 3);
    layout->addWidget(drawn_);
    layout->addWidget(wholeYear_);
    layout->addWidget(slider_, 4);
    layout->addWidget(words_, 5);

    pace_.setSingleShot(true);
    connect(slider_, &QSlider::valueChanged, &pace_, qOverload<>(&QTimer::start));
    connect(&pace_, &QTimer::timeout, this,
            [this] { shown_.showHour(slider_->value() < 0 ? std::nullopt : std::optional(slider_->value())); });
    connect(wholeYear_, &QToolButton::clicked, this, [this] { shown_.showHour({}); });
    connect(drawn_, &QCheckBox::clicked, &shown, &ShownYear::preferHours);
    connect(&shown, &ShownYear::pictureChanged, this, &HourBar::refresh);
    hide();
}

void HourBar::refresh() {
    const bool underDiagram = place_ == Under::Diagram;
    const bool isOfUse = underDiagram
                             ? shown_.canBeDrawn() && (shown_.hasAlternative() || !shown_.year().prices.empty())
                             : shown_.result() != nullptr;
    setVisible(isOfUse);
    if (!isOfUse)
        return pace_.stop();
    const bool isOff = underDiagram && !shown_.isDrawn();
    drawn_->setVisible(underDiagram && shown_.hasAlternative());
    drawn_->setChecked(!isOff);
    wholeYear_->setEnabled(shown_.hour() || isOff);
    const QSignalBlocker silent(slider_);
    slider_->setMaximum(shown_.timeline().count() - 1);
    if (!pace_.isActive())
        slider_->setValue(shown_.hour().value_or(-1));
    words_->setText(isOff ? tr("The diagram has the flows at the peak.") : figures());
    words_->setToolTip(asRichText(words_->text()));
}

QString HourBar::figures() const {
    const std::optional<int> hour = shown_.hour();
    if (!hour)
        return place_ == Under::Diagram ? tr("The whole year. Move the slider to see one hour.")
                                        : tr("The whole year. Click a time to see its hour.");
    const SystemHour& own = shown_.year().hours[*hour];
    const QString when = shown_.timeline().inWords(*hour);
    if (own.state != SystemHour::State::Dispatched)
        return tr("%1: no dispatch was found").arg(when);
    const QString text = tr("%1: demand %2").arg(when, diagram::megawattText(own.demandMw));
    return own.unservedMw >= diagram::leastShownMw
               ? tr("%1, %2 unserved").arg(text, diagram::megawattText(own.unservedMw))
               : tr("%1 at %2 %3").arg(text, toQt(formatNumber(own.meanPrice, 1)), toQt(priceUnit(shown_.network())));
}

} // namespace gridwright
