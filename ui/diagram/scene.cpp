#include "ui/diagram/scene.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"

namespace gridwright::diagram {
namespace {

std::optional<QPointF> drawablePoint(std::optional<double> x, std::optional<double> y) {
    constexpr double farthest = 1e9;
    if (x && y && std::abs(*x) < farthest && std::abs(*y) < farthest)
        return QPointF(*x, *y);
    return std::nullopt;
}

/// Keeps the noise of arithmetic out of files and tables.
double tidyCoordinate(double value) {
    return std::round(value * 1e6) / 1e6 + 0.0;
}

/// A plan for the case has its corridors alone, or all its projects. Those are slow to count, so this comes last.
int countIfFitting(int count, const Plan& plan, const Case& network) {
    const bool stands =
        count == 0 || plan.projects() == countOf(network.corridors) || plan.projects() == projectCountOf(network);
    return stands ? count : 0;
}

} // namespace

int Scene::condition() const {
    return network->condition(std::clamp(stage, 0, countOf(network->stages) - 1),
                              std::clamp(scenario, 0, countOf(network->scenarios) - 1));
}

int Scene::addedIn(int planStage, int corridor) const {
    const Plan* plan = overlay.plan.get();
    const bool fits = plan && plan->projects() >= countOf(network->corridors) && planStage < plan->stages();
    return fits ? countIfFitting(plan->at(planStage, projectOf(*network, corridor)), *plan, *network) : 0;
}

int Scene::added(int corridor) const {
    const Plan* plan = overlay.plan.get();
    const bool fits = plan && plan->projects() >= countOf(network->corridors);
    return fits ? countIfFitting(newCircuits(*network, *plan, std::min(stage, plan->stages() - 1), corridor), *plan,
                                 *network)
                : 0;
}

const FlowReport* Scene::flows() const {
    const FlowReport* report = overlay.flows.get();
    const bool fits = report && report->corridors.size() == network->corridors.size() &&
                      report->generationMw.size() == network->buses.size() &&
                      report->unservedMw.size() == network->buses.size();
    return fits && layers.flows ? report : nullptr;
}

const SimulatedState* Scene::simulated() const {
    const SimulatedState* state = overlay.simulated.get();
    const bool fits = state && state->prices.size() == network->buses.size() &&
                      state->loadsMw.size() == network->loads.size() &&
                      state->outputsMw.size() == network->generators.size() &&
                      state->congestedHours.size() == network->corridors.size();
    return fits ? state : nullptr;
}

double Scene::loadMw(int load) const {
    const SimulatedState* state = simulated();
    return state ? state->loadsMw[load] : valueAt(network->loads[load].mw, condition());
}

const CorridorFlow* Scene::flow(int corridor) const {
    const FlowReport* report = flows();
    return report && report->corridors[corridor].circuits > 0 ? &report->corridors[corridor] : nullptr;
}

bool Scene::isOverloaded(int corridor) const {
    const CorridorFlow* own = flow(corridor);
    return own && own->overloaded();
}

std::optional<double> Scene::linkFlowMw(int link) const {
    const FlowReport* report = flows();
    return report && report->linksMw.size() == network->links.size() ? std::optional(report->linksMw[link])
                                                                     : std::nullopt;
}

Contingency Scene::lost() const {
    if (!overlay.outage)
        return {};
    const std::vector<Contingency> all = contingenciesOf(*network);
    return *overlay.outage < countOf(all) ? all[*overlay.outage] : Contingency();
}

std::optional<QPointF> positionOf(const Bus& bus) {
    return drawablePoint(bus.x, bus.y);
}

bool lacksPositions(const Case& network) {
    return std::ranges::any_of(network.buses, [](const Bus& bus) { return !positionOf(bus); });
}

void setPosition(Bus& bus, QPointF position) {
    bus.x = tidyCoordinate(position.x());
    bus.y = tidyCoordinate(position.y());
}

bool isLocated(const Bus& bus) {
    return bus.latitude && bus.longitude && std::abs(*bus.latitude) <= 90 && std::abs(*bus.longitude) <= 360;
}

std::optional<QPolygonF> bendsOf(const Corridor& corridor) {
    QPolygonF bends;
    for (const QString& pair : QString::fromStdString(corridor.bends).split(' ', Qt::SkipEmptyParts)) {
        const std::optional<QPointF> point = drawablePoint(parseNumber(pair.section(',', 0, 0).toStdString()),
                                                           parseNumber(pair.section(',', 1).toStdString()));
        if (!point)
            return std::nullopt;
        bends.append(*point);
    }
    return bends;
}

void setBends(Corridor& corridor, const QPolygonF& bends) {
    corridor.bends.clear();
    for (const QPointF bend : bends) {
        corridor.bends += concat(corridor.bends.empty() ? "" : " ", formatNumber(tidyCoordinate(bend.x()), 6), ",",
                                 formatNumber(tidyCoordinate(bend.y()), 6));
    }
}

QString megawattText(double mw) {
    return QString::fromStdString(formatNumber(mw, std::abs(mw) < 10 ? 1 : 0)) + " MW";
}

QString priceText(const SimulatedState& state, int bus) {
    const double price = state.prices[bus];
    return QString::fromStdString(formatNumber(price, std::abs(price) < 100 ? 1 : 0)) + ' ' + state.priceUnit;
}

QString loadingText(const CorridorFlow& flow) {
    const double percent = flow.loading.value_or(0) * 100;
    const bool barelyOver = flow.overloaded() && percent < 101;
    return QString::fromStdString(barelyOver ? formatNumber(std::ceil(percent * 10) / 10, 1)
                                             : formatNumber(percent, 0)) +
           " %";
}

} // namespace gridwright::diagram
