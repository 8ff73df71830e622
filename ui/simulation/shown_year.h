#pragma once

#include "ui/simulation/simulator.h"

namespace gridwright {

/// Which year of the last simulation the views show, and which of its hours. The stage and scenario are the document's,
/// and the choice between before and after the plan is the shown plan's flow view.
class ShownYear : public QObject {
    Q_OBJECT

public:
    ShownYear(Document& document, ShownPlan& shown, const Simulator& simulator);

    const Simulator& simulator() const { return simulator_; }
    /// Null for none. All below but the signals need one.
    const std::shared_ptr<const Simulated>& result() const { return result_; }
    const Case& network() const { return *result_->question.network; }
    const Timeline& timeline() const { return result_->timeline; }
    bool isAfterPlan() const { return isAfterPlan_; }
    void showAfterPlan(bool after);
    const std::shared_ptr<const Simulation>& simulation() const {
        return isAfterPlan_ ? result_->after : result_->before;
    }
    const SimulatedYear& year() const { return yearOf(*simulation()); }
    /// The same stage and scenario in either of the result's simulations.
    const SimulatedYear& yearOf(const Simulation& simulation) const { return simulation.years[year_]; }
    /// "Run 1, N-1, stage 2"
    QString inWords() const;

    /// A row of the hours; nothing for the whole year.
    std::optional<int> hour() const { return hour_; }
    void showHour(std::optional<int> hour);
    /// The whole year comes before the first hour.
    void stepHour(int steps);

    /// Whether the simulation is of what the diagram shows.
    bool canBeDrawn() const;
    /// Whether the diagram has the flows at the peak to draw instead.
    bool hasAlternative() const { return !shown_.isOfTotalCost(); }
    bool isDrawn() const { return canBeDrawn() && (prefersHours_ || !hasAlternative()); }
    void preferHours(bool prefers);
    /// The shown plan's, with the simulation's flows and prices while that is drawn.
    Overlay overlay() const;

signals:
    /// Another result, stage or scenario, or the other side of the plan.
    void yearChanged();
    void hourChanged();
    /// Whether and what the diagram draws. It follows each of the other two.
    void pictureChanged();

private:
    void follow();

    Document& document_;
    ShownPlan& shown_;
    const Simulator& simulator_;
    std::shared_ptr<const Simulated> result_;
    int year_ = 0;
    bool isAfterPlan_ = false;
    std::optional<int> hour_;
    bool prefersHours_ = true;
    std::vector<double> hourlySteps_; ///< Of the prices' colours. They hold for all hours, so that those compare.
    std::vector<double> meanSteps_;
};

} // namespace gridwright
