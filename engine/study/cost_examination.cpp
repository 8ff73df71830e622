#include "engine/study/cost_examination.h"

#include "engine/model/economics.h"

namespace gridwright {

std::optional<CostExamination> examineCosts(const Case& network, const Run& run,
                                            std::span<const ProjectAppraisal> appraised, const std::stop_token& stop) {
    constexpr double mostAppraisalSeconds = 120;
    if (!run.plan)
        return std::nullopt;
    const auto shared = std::make_shared<const Case>(network);
    std::optional<Simulation> before = simulate(shared, run.settings, Plan(), {.stop = stop});
    std::optional<Simulation> after = simulate(shared, run.settings, *run.plan, {.stop = stop});
    if (!before || !after)
        return std::nullopt;
    // Each project is simulated once near the existing network, and once near the planned one.
    const double seconds = (before->seconds + after->seconds) * (countOf(run.plan->additions()) + 1);
    CostExamination found{std::move(*before), std::move(*after), {appraised.begin(), appraised.end()}, seconds};
    if (found.projects.empty() && !run.plan->additions().empty() && seconds <= mostAppraisalSeconds) {
        std::optional<Appraisal> appraisal = appraise(shared, run.settings, *run.plan, {.stop = stop});
        if (!appraisal)
            return std::nullopt;
        found.projects = std::move(appraisal->projects);
    }
    return found;
}

const SimulatedYear& simulatedYearOf(const Simulation& simulation, const Situation& situation) {
    const auto found = std::ranges::find_if(simulation.years, [&](const SimulatedYear& own) {
        return own.scenario == situation.scenario &&
               (own.stage == situation.stage || own.stage == simulation.years.back().stage);
    });
    return found == simulation.years.end() ? simulation.years.back() : *found;
}

Payments paymentsIn(const Case& network, const SimulatedYear& year) {
    Payments payments;
    for (int hour = 0; const SystemHour& own : year.hours)
        payments.byConsumers += network.hours.weight(hour++) * own.demandMw * own.meanPrice;
    payments.byConsumers /= currencyPerCostUnit(network);
    for (const GeneratorYear& own : year.generators)
        payments.producersMargin += own.revenue - own.cost;
    for (const StoreYear& own : year.storage)
        payments.storageMargin += own.revenue;
    for (const auto* flows : {&year.corridors, &year.links}) {
        for (const FlowYear& own : *flows)
            payments.congestionRent += own.congestionRent;
    }
    return payments;
}

std::vector<PriceStep> priceDurationOf(const Case& network, const SimulatedYear& year) {
    std::vector<PriceStep> steps;
    for (int hour = 0; hour < countOf(year.hours); ++hour) {
        if (year.hours[hour].state == SystemHour::State::Dispatched && network.hours.weight(hour) > 0)
            steps.push_back({network.hours.weight(hour), year.hours[hour].meanPrice});
    }
    std::ranges::sort(steps, std::greater(), &PriceStep::price);
    for (int step = 1; step < countOf(steps); ++step)
        steps[step].hours += steps[step - 1].hours;
    return steps;
}

} // namespace gridwright
