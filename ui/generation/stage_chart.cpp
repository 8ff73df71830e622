#include "ui/generation/stage_chart.h"

#include "engine/generation/conventions.h"
#include "engine/model/text.h"
#include "ui/common/text.h"

#include <QToolTip>

#include <array>
#include <numeric>

namespace gridwright {
namespace {

QString chartName(StageChart::Kind kind) {
    constexpr std::array names{"capacity", "lolp", "reserve", "energy", "costs"};
    return QString(names[static_cast<int>(kind)]) + " chart";
}

template <class Rows, class Read>
QVector<double> eachOf(const Rows& rows, Read read) {
    QVector<double> values;
    for (const auto& row : rows)
        values << std::invoke(read, row);
    return values;
}

} // namespace

StageChart::StageChart(Kind kind)
    : Plot(chartName(kind), tr("There is nothing to draw until the problems in the data are mended.")), kind_(kind) {
    placeLegendAbove();
    legend->setWrap(6);
    legend->setIconSize(18, fontMetrics().height() - 2);
    xAxis->grid()->setVisible(false);
    xAxis->setTickLength(0, 3);
    yAxis->setLabelPadding(6);
}

void StageChart::present(const Case& system, const Verdict& verdict) {
    series_.clear();
    years_ = eachOf(system.demand, &Demand::year);
    if (!verdict.stages.empty())
        describe(system, verdict);
    restyle();
}

void StageChart::addBandCheck(const QString& name, const Values& values, std::optional<double> least, double most) {
    series_.push_back({name, Series::Style::Line, values});
    if (least)
        series_.push_back({tr("Least"), Series::Style::Limit, Values(values.size(), *least)});
    series_.push_back({least ? tr("Greatest") : tr("Limit"), Series::Style::Limit, Values(values.size(), most)});
    const double slack = 1e-7 * std::abs(most);
    const auto ifOutside = [&](double value) {
        return value < least.value_or(value) - slack || value > most + slack ? value : qQNaN();
    };
    if (const Values outside = eachOf(values, ifOutside);
        !std::ranges::all_of(outside, [](double value) { return std::isnan(value); }))
        series_.push_back({tr("Limit broken"), Series::Style::Breaches, outside});
}

void StageChart::describe(const Case& system, const Verdict& verdict) {
    using enum Series::Style;
    const GenerationRules& rules = *system.generation;
    const auto byStage = [&](auto read) { return eachOf(verdict.stages, read); };
    const auto addFuels = [&](std::vector<double> StageOutcome::*values) {
        for (int fuel = 0; fuel < countOf(system.fuels); ++fuel)
            series_.push_back({toQt(system.fuels[fuel].name), Bars,
                               byStage([&](const StageOutcome& stage) { return (stage.*values)[fuel]; }), fuel});
    };
    const auto addCost = [&](const QString& name, double CostParts::*part, int colour, double sign = 1) {
        const Values values = byStage([&](const StageOutcome& stage) { return sign * (stage.discounted.*part); });
        if (values.count(0.0) < values.size())
            series_.push_back({name, Bars, values, colour});
    };
    switch (kind_) {
    case Kind::Capacity:
        yAxis->setLabel(tr("Capacity (MW)"));
        addFuels(&StageOutcome::capacityByFuelMw);
        series_.push_back({tr("Peak demand"), Line, eachOf(system.demand, &Demand::peakMw)});
        series_.push_back({tr("Peak and least reserve"), Limit, eachOf(system.demand, [&](const Demand& demand) {
                               return demand.peakMw * (1 + rules.reserveMin);
                           })});
        break;
    case Kind::Lolp:
        yAxis->setLabel(tr("LOLP"));
        decimals_ = 7;
        addBandCheck(tr("Loss-of-load probability"), byStage(&StageOutcome::lolp), std::nullopt, rules.lolpMax);
        break;
    case Kind::Reserve:
        yAxis->setLabel(tr("Reserve (%)"));
        decimals_ = 1;
        addBandCheck(tr("Reserve margin"), byStage([](const StageOutcome& stage) { return 100 * stage.reserve; }),
                     100 * rules.reserveMin, 100 * rules.reserveMax);
        break;
    case Kind::Energy:
        yAxis->setLabel(tr("Energy (GWh a year)"));
        addFuels(&StageOutcome::energyByFuelGwh);
        series_.push_back({tr("Demand"), Line, byStage([](const StageOutcome& stage) {
                               return std::reduce(stage.energyByFuelGwh.begin(), stage.energyByFuelGwh.end(),
                                                  stage.unservedGwh);
                           })});
        break;
    case Kind::Costs:
        yAxis->setLabel(withUnit(tr("Discounted cost"), toQt(system.costUnit)));
        decimals_ = 1;
        addCost(tr("Investment"), &CostParts::investment, 0);
        addCost(tr("Fixed"), &CostParts::fixed, 5);
        addCost(tr("Running"), &CostParts::running, 1);
        addCost(tr("Unserved"), &CostParts::unserved, 4);
        addCost(tr("Salvage"), &CostParts::salvage, 2, -1);
        series_.push_back(
            {tr("Total"), Line, byStage([](const StageOutcome& stage) { return stage.discounted.total(); })});
    }
}

void StageChart::restyle() {
    Plot::restyle();
    draw();
}

void StageChart::draw() {
    clearPlottables();
    const QColor ink = palette().color(QPalette::Text);
    const QColor ground = palette().color(QPalette::Base);
    const bool dark = ground.lightness() < 128;
    double gap = years_.size() > 1 ? infinity : 1;
    for (int stage = 1; stage < years_.size(); ++stage)
        gap = std::min(gap, years_[stage] - years_[stage - 1]);
    QCPBars* below = nullptr;
    for (const Series& series : series_) {
        if (series.style == Series::Style::Bars) {
            auto* bars = new QCPBars(xAxis, yAxis);
            bars->setName(series.name);
            bars->setData(years_, series.values);
            bars->setWidth(0.7 * gap);
            bars->setBrush(seriesColor(series.colour, dark));
            bars->setPen(QPen(ground, 0.5));
            bars->moveAbove(std::exchange(below, bars));
            continue;
        }
        QCPGraph* graph = addSeries(series.name);
        graph->setData(years_, series.values);
        if (series.style == Series::Style::Line) {
            graph->setPen(QPen(ink, 2));
            graph->setScatterStyle({QCPScatterStyle::ssCircle, ink, ground, 7});
        } else if (series.style == Series::Style::Limit) {
            graph->setPen(QPen(kind_ == Kind::Capacity ? ink : seriesColor(4, dark), 1.5, Qt::DashLine));
            graph->setScatterStyle(years_.size() > 1 ? QCPScatterStyle::ssNone : QCPScatterStyle::ssPlus);
        } else {
            graph->setLineStyle(QCPGraph::lsNone);
            graph->setScatterStyle({QCPScatterStyle::ssCross, QPen(seriesColor(4, dark), 2.5), Qt::NoBrush, 13});
        }
    }
    fitAndRedraw();
    if (series_.empty())
        return;
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    for (qsizetype stage = 0; stage < years_.size(); stage += (years_.size() + 11) / 12)
        ticker->addTick(years_[stage], QString::number(years_[stage]));
    xAxis->setTicker(ticker);
    xAxis->setRange(years_.front() - 0.6 * gap, years_.back() + 0.6 * gap);
    const auto isNegative = [](const Series& series) { return std::ranges::min(series.values) < 0; };
    if (std::ranges::none_of(series_, isNegative))
        yAxis->setRange(0, (kind_ == Kind::Lolp ? 1.1 : 1) * yAxis->range().upper);
}

QString StageChart::figuresAt(double year) const {
    const auto stage =
        std::ranges::min_element(years_, {}, [year](double own) { return std::abs(own - year); }) - years_.begin();
    QStringList lines{QString("%1: %2").arg(years_[stage]).arg(yAxis->label())};
    for (const Series& series : series_) {
        if (series.style != Series::Style::Breaches)
            lines << QString("%1: %2").arg(series.name, toQt(formatNumber(series.values[stage], decimals_)));
    }
    return lines.join('\n');
}

bool StageChart::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip || series_.empty())
        return Plot::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    QToolTip::showText(help->globalPos(), asRichText(figuresAt(xAxis->pixelToCoord(help->pos().x()))), this);
    return true;
}

} // namespace gridwright
