#include "ui/simulation/timeline.h"

#include "ui/common/text.h"

#include <QObject>

#include <cmath>

namespace gridwright {

Timeline::Timeline(const Hours& hours) : rows_(hours.empty() ? std::vector{Hour{.weight = hoursInYear}} : hours.rows) {
    constexpr int mostPartedPeriods = 60;
    double length = 0;
    for (int hour = 0; hour < count(); ++hour) {
        if (hour == 0 || rows_[hour].period != rows_[hour - 1].period)
            periods_.push_back({toQt(rows_[hour].period).simplified(), hour, hour, weight(hour) / duration(hour)});
        ++periods_.back().end;
        length += duration(hour);
        totalWeight_ += weight(hour);
    }
    if (periods_.size() > 1 && countOf(periods_) <= mostPartedPeriods)
        gap_ = length * std::min(0.015, 0.1 / countOf(periods_));
    double position = 0;
    for (const Period& period : periods_) {
        for (int hour = period.first; hour < period.end; ++hour)
            starts_.push_back(std::exchange(position, position + duration(hour)));
        position += gap_;
    }
    const auto isNumberedDay = [this](const Period& period) {
        return period.label.toInt() > 0 && std::abs(end(period.end - 1) - start(period.first) - hoursInDay) < 1e-3;
    };
    periodNoun_ = std::ranges::all_of(periods_, isNumberedDay) ? QObject::tr("Day") : QObject::tr("Period");
}

int Timeline::hourAt(double position) const {
    return std::max(0, static_cast<int>(std::ranges::upper_bound(starts_, position) - starts_.begin()) - 1);
}

QString Timeline::inWords(int hour) const {
    if (!rows_[hour].time.empty())
        return toQt(rows_[hour].time).simplified();
    if (count() == 1)
        return QObject::tr("The one hour");
    const Period& period = *std::ranges::upper_bound(periods_, hour, {}, &Period::end);
    const long long minutes = std::llround(60 * (start(hour) - start(period.first)));
    QStringList parts;
    if (periods_.size() > 1)
        parts << periodNoun_ + ' ' + period.label;
    if (start(period.end - 1) - start(period.first) >= hoursInDay)
        parts << QObject::tr("day %1").arg(minutes / 60 / hoursInDay + 1);
    parts << QString::asprintf("%02lld:%02lld", minutes / 60 % hoursInDay, minutes % 60);
    return capitalised(parts.join(", "));
}

} // namespace gridwright
