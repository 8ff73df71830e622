#pragma once

#include "engine/model/hours.h"

#include <QString>

#include <span>

namespace gridwright {

inline constexpr int hoursInDay = 24;

/// The rows of a case's hours, laid along an axis that counts hours. A period is taken to begin at midnight.
class Timeline {
public:
    struct Period {
        QString label;
        int first = 0;
        int end = 0;        ///< The row after its last.
        double repeats = 1; ///< How often it counts in a year.
    };

    explicit Timeline(const Hours& hours);

    int count() const { return countOf(rows_); }
    std::span<const Period> periods() const { return periods_; }
    /// "Day" where each period is a numbered day, and otherwise "Period".
    const QString& periodNoun() const { return periodNoun_; }
    /// Whether gaps part the periods on the axis, as they do where there are a few.
    bool hasGaps() const { return gap_ > 0; }
    double start(int hour) const { return starts_[hour]; }
    double end(int hour) const { return starts_[hour] + duration(hour); }
    double duration(int hour) const { return rows_[hour].duration; }
    double weight(int hour) const { return rows_[hour].weight; }
    double totalWeight() const { return totalWeight_; }
    /// The last row that begins at the position or before, or else the first.
    int hourAt(double position) const;
    /// The row's own time, or else "Day 12, 13:00" or "Period winter, 13:00".
    QString inWords(int hour) const;

private:
    std::vector<Hour> rows_;
    std::vector<Period> periods_;
    std::vector<double> starts_;
    QString periodNoun_;
    double gap_ = 0;
    double totalWeight_ = 0;
};

} // namespace gridwright
