#include "ui/simulation/shown_year.h"

#include "engine/report/simulation_tables.h"
#include "ui/common/text.h"
#include "ui/simulation/hour_picture.h"

namespace gridwright {

ShownYear::ShownYear(Document& document, ShownPlan& shown, const Simulator& simulator)
    : document_(document), shown_(shown), simulator_(simulator) {
    connect(&simulator, &Simulator::changed, this, &ShownYear::follow);
    connect(&document, &Document::conditionChanged, this, &ShownYear::follow);
    connect(&shown, &ShownPlan::viewChanged, this, &ShownYear::follow);
}

void ShownYear::follow() {
    const std::shared_ptr<const Simulated> result = simulator_.result();
    if (!result && !result_)
        return;
    int year = 0;
    if (result) {
        // A simulation of one stage alone has no other.
        const auto distance = [this](const SimulatedYear& own) {
            return std::pair(own.stage != document_.stage(), own.scenario != document_.scenario());
        };
        const std::vector<SimulatedYear>& years = result->before->years;
        year = static_cast<int>(std::ranges::min_element(years, {}, distance) - years.begin());
    }
    const bool isAfterPlan = result && result->after && shown_.flowView() != ShownPlan::FlowView::WithoutPlan;
    if (std::tie(result, year, isAfterPlan) != std::tie(result_, year_, isAfterPlan_)) {
        prefersHours_ |= result != result_;
        std::tie(result_, year_, isAfterPlan_) = std::tie(result, year, isAfterPlan);
        if (!result_ || hour_ >= timeline().count())
            hour_.reset();
        if (result_) {
            hourlySteps_ = hourlyPriceSteps(this->year(), timeline());
            meanSteps_ = meanPriceSteps(this->year());
        }
        emit yearChanged();
    }
    emit pictureChanged();
}

void ShownYear::showAfterPlan(bool after) {
    shown_.setFlowView(after ? ShownPlan::FlowView::WithPlan : ShownPlan::FlowView::WithoutPlan);
}

QString ShownYear::inWords() const {
    QStringList parts{isAfterPlan_     ? result_->planName
                      : result_->after ? tr("Before %1").arg(result_->planName)
                                       : tr("The existing network"),
                      result_->question.settings.security == Security::None ? QString() : tr("N-1"),
                      toQt(network().conditionLabel(year().stage, year().scenario))};
    parts.removeAll(QString());
    return parts.join(", ");
}

void ShownYear::showHour(std::optional<int> hour) {
    if (!result_)
        return;
    prefersHours_ = true;
    if (std::exchange(hour_, hour) != hour)
        emit hourChanged();
    emit pictureChanged();
}

void ShownYear::stepHour(int steps) {
    if (!result_)
        return;
    const int hour = std::min(hour_.value_or(-1) + steps, timeline().count() - 1);
    showHour(hour < 0 ? std::nullopt : std::optional(hour));
}

bool ShownYear::canBeDrawn() const {
    return result_ && result_ == simulator_.result() && simulator_.isOfShownPlan() && !shown_.variant() &&
           !shown_.situation().outage && year().stage == document_.stage() && year().scenario == document_.scenario();
}

void ShownYear::preferHours(bool prefers) {
    if (std::exchange(prefersHours_, prefers) != prefers && result_)
        emit pictureChanged();
}

Overlay ShownYear::overlay() const {
    Overlay overlay = shown_.overlay();
    if (!isDrawn())
        return overlay;
    const SimulatedYear& own = year();
    const bool isOneHour = hour_ && !own.prices.empty();
    const int hour = hour_.value_or(0);
    overlay.flows.reset();
    QString moment = isOneHour ? timeline().inWords(hour) : tr("Means over the year");
    if (isOneHour && own.hours[hour].state != SystemHour::State::Dispatched) {
        moment = tr("%1: no dispatch was found").arg(moment);
    } else {
        const std::shared_ptr<const Case> standing = standingIn(*simulation(), own);
        HourPicture picture =
            isOneHour ? pictureOfHour(*standing, own, hour) : pictureOfYear(*standing, own, timeline());
        picture.state.priceSteps = isOneHour ? hourlySteps_ : meanSteps_;
        overlay.simulated = std::make_shared<const SimulatedState>(std::move(picture.state));
        if (shown_.flowView() != ShownPlan::FlowView::Hidden)
            overlay.flows = std::make_shared<const FlowReport>(std::move(picture.flows));
    }
    overlay.caption = (simulator_.isOutdated() ? tr("%1 (outdated) · %2") : QString("%1 · %2")).arg(inWords(), moment);
    return overlay;
}

} // namespace gridwright
