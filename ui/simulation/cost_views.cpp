#include "ui/simulation/cost_views.h"

#include "engine/model/text.h"
#include "engine/study/total_cost_wording.h"
#include "ui/common/text.h"

#include <array>

namespace gridwright {
namespace {

struct TotalCostPart {
    QString name;
    double (*of)(const TotalCost& cost);
    int colour;
};

/// Those that either side has. Either may be null.
std::vector<TotalCostPart> partsOfTotalCost(const TotalCost* before, const TotalCost* after) {
    std::vector<TotalCostPart> parts{
        {QObject::tr("Investment charge"), [](const TotalCost& cost) { return cost.charge; }, 0},
        {QObject::tr("Fuel"), [](const TotalCost& cost) { return cost.operation.fuelCost; }, 1},
        {QObject::tr("CO2"), [](const TotalCost& cost) { return cost.operation.co2Cost; }, 6},
        {QObject::tr("Unserved energy"), [](const TotalCost& cost) { return cost.operation.unservedCost; }, 4},
        {QObject::tr("Must-run surplus"), [](const TotalCost& cost) { return cost.operation.mustRunCost; }, 3}};
    std::erase_if(parts, [&](const TotalCostPart& part) {
        return std::ranges::none_of(std::array{before, after},
                                    [&](const TotalCost* cost) { return cost && std::abs(part.of(*cost)) > 1e-6; });
    });
    return parts;
}

} // namespace

CostChart::CostChart(ShownYear& shown) : SimulationPlot("cost before and after", shown) {
    placeLegendAbove();
    legend->setWrap(2);
    xAxis->grid()->setVisible(false);
    xAxis->setTickLength(0, 0);
}

QString CostChart::draw() {
    const Simulated& result = *shown().result();
    std::vector<const TotalCost*> sides{&result.before->cost};
    if (result.after)
        sides.push_back(&result.after->cost);
    if (!sides.front()->isComplete() || !sides.back()->isComplete())
        return tr("Some hours have no dispatch, so the costs do not compare.");
    QCPBars* below = nullptr;
    for (const TotalCostPart& part : partsOfTotalCost(sides.front(), sides.back())) {
        auto* bars = new QCPBars(xAxis, yAxis);
        bars->setName(part.name);
        bars->setWidth(0.6);
        bars->setBrush(seriesColor(part.colour, isDark()));
        bars->setPen(Qt::NoPen);
        bars->moveAbove(std::exchange(below, bars));
        for (int side = 0; side < countOf(sides); ++side)
            bars->addData(side, part.of(*sides[side]));
    }
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    for (int side = 0; side < countOf(sides); ++side) {
        const QString name = side > 0       ? tr("With the plan")
                             : result.after ? tr("Before the plan")
                                            : tr("Existing network");
        ticker->addTick(side, name + '\n' + toQt(moneyInWords(shown().network(), sides[side]->total())));
    }
    xAxis->setTicker(ticker);
    xAxis->setRange(-0.6, countOf(sides) - 0.4);
    yAxis->setRange(0, 1);
    yAxis->rescale();
    yAxis->setRange(std::min(0.0, yAxis->range().lower), 1.05 * yAxis->range().upper);
    yAxis->setLabel(withUnit(tr("Total cost"), toQt(moneyUnit(shown().network()))));
    return {};
}

CostSummary::CostSummary(const ShownPlan& shown, const Simulator& simulator) : shown_(shown), simulator_(simulator) {
    setObjectName("costSummary");
    setTextFormat(Qt::RichText);
    setWordWrap(true);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    connect(&simulator, &Simulator::changed, this, &CostSummary::refresh);
    hide();
}

void CostSummary::refresh() {
    const std::shared_ptr<const Run> run = shown_.run();
    const std::shared_ptr<const Simulated> result = simulator_.result();
    const bool isOfPlan = simulator_.isOfShownPlan();
    if (run && run->verdict && run->verdict->totalCost) {
        // The run's own figures stand, and a simulation only adds those of the existing network on the same terms.
        const HoursQuestion own = HoursQuestion::of(run->network, run->settings, nullptr);
        if (pricedRun_ != run)
            before_.reset();
        pricedRun_ = run;
        if (result && own.hasSameStudy(result->question))
            before_ = result->before->cost;
        const bool builds = run->plan && !run->plan->additions().empty();
        const TotalCost* priced = &*run->verdict->totalCost;
        return tabulate(*run->network, !builds ? priced : before_ ? &*before_ : nullptr, builds ? priced : nullptr, {});
    }
    pricedRun_.reset();
    if (!isOfPlan || (run && shown_.isOfTotalCost()))
        return hide();
    tabulate(*result->question.network, &result->before->cost, result->after ? &result->after->cost : nullptr,
             simulator_.isOutdated() ? tr("Outdated: the study has changed since this simulation.") : QString());
}

void CostSummary::tabulate(const Case& network, const TotalCost* before, const TotalCost* after,
                           const QString& remark) {
    const auto cell = [](const QString& text) { return "<td align='right'>&nbsp;" + text.toHtmlEscaped() + "</td>"; };
    const double largest = std::max(before ? before->total() : 0, after ? after->total() : 0);
    const int decimals = largest >= 1e5 ? 0 : largest >= 100 ? 1 : 2;
    const auto row = [&](const QString& name, auto of, const char* style = "") {
        const auto figure = [&](const TotalCost* cost) {
            return cell(cost && cost->isComplete()     ? QString::number(std::invoke(of, *cost), 'f', decimals)
                        : !cost && simulator_.isBusy() ? "…"
                                                       : "–");
        };
        return QString("<tr style='%1'><td>%2</td>").arg(style, name) + figure(before) +
               (after ? figure(after) : QString()) + "</tr>";
    };
    const QString unit = toQt(moneyUnit(network));
    QString text =
        "<table width='100%' cellspacing='0' cellpadding='0'><tr><td><i>" +
        (spansStages(after ? *after : *before) ? tr("%1, discounted") : tr("%1 a year")).arg(unit).toHtmlEscaped() +
        "</i></td>" + (after ? cell(tr("Before")) + cell(tr("After")) : cell(tr("Existing"))) + "</tr>";
    for (const TotalCostPart& part : partsOfTotalCost(before, after))
        text += row(part.name, part.of);
    text += row(tr("Total"), &TotalCost::total, "font-weight:bold") + "</table>";
    if (!remark.isEmpty())
        text += QString("<p style='margin:2px 0 0; color:%1'>%2</p>").arg(toneColor(Tone::Caution).name(), remark);
    setText(text);
    setToolTip(before && after ? asRichText(toQt(savingInWords(network, *before, *after))) : QString());
    show();
}

} // namespace gridwright
