#pragma once

#include "engine/model/case.h"
#include "engine/model/verdict.h"
#include "ui/common/plot.h"

namespace gridwright {

/// One aspect of a generation plan, stage by stage. Resting the pointer on a stage gives its figures.
class StageChart : public Plot {
public:
    enum class Kind { Capacity, Lolp, Reserve, Energy, Costs };

    explicit StageChart(Kind kind);

    /// A verdict without stages clears the chart.
    void present(const Case& system, const Verdict& verdict);

protected:
    void restyle() override;
    bool event(QEvent* event) override;

private:
    using Values = QVector<double>;

    struct Series {
        enum class Style { Bars, Line, Limit, Breaches };

        QString name;
        Style style = Style::Bars;
        Values values;
        int colour = 0; ///< For bars.
    };

    void describe(const Case& system, const Verdict& verdict);
    void addBandCheck(const QString& name, const Values& values, std::optional<double> least, double most);
    void draw();
    QString figuresAt(double year) const;

    Kind kind_;
    int decimals_ = 0;
    Values years_;
    std::vector<Series> series_;
};

} // namespace gridwright
