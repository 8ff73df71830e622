#include "ui/simulation/hourly_series.h"

#include "engine/study/total_cost_wording.h"
#include "ui/common/text.h"

#include <QObject>

#include <array>
#include <cmath>

namespace gridwright {
namespace {

template <auto figure>
double ofSystem(const SimulatedYear& year, int hour, int /*row*/) {
    return year.hours[hour].*figure;
}

template <HourlyValues SimulatedYear::*values>
double ofRow(const SimulatedYear& year, int hour, int row) {
    return (year.*values).in(hour)[row];
}

} // namespace

std::span<const HourlyQuantity> hourlyQuantities() {
    using enum HourlyQuantity::Of;
    const auto power = [](const Case&) { return QString("MW"); };
    const auto price = [](const Case& network) { return toQt(priceUnit(network)); };
    static const std::array all{
        HourlyQuantity{QObject::tr("Demand"), System, power, ofSystem<&SystemHour::demandMw>},
        HourlyQuantity{QObject::tr("Mean price"), System, price, ofSystem<&SystemHour::meanPrice>},
        HourlyQuantity{QObject::tr("Price at bus"), Bus, price, ofRow<&SimulatedYear::prices>},
        HourlyQuantity{QObject::tr("Flow in corridor"), Corridor, power, ofRow<&SimulatedYear::flowsMw>},
        HourlyQuantity{QObject::tr("Flow in DC link"), Link, power, ofRow<&SimulatedYear::linkFlowsMw>},
        HourlyQuantity{QObject::tr("Output of generator"), Generator, power, ofRow<&SimulatedYear::outputsMw>},
        HourlyQuantity{QObject::tr("Unserved power"), System, power, ofSystem<&SystemHour::unservedMw>},
        HourlyQuantity{QObject::tr("Curtailed power"), System, power, ofSystem<&SystemHour::curtailedMw>},
        HourlyQuantity{QObject::tr("CO2"), System, [](const Case&) { return QString("t/h"); },
                       ofSystem<&SystemHour::co2TPerHour>},
        HourlyQuantity{QObject::tr("Congested corridors"), System, [](const Case&) { return QString(); },
                       ofSystem<&SystemHour::congestedCorridors>}};
    return all;
}

QString HourlySeries::title(const Case& network) const {
    return withUnit((quantity->title + ' ' + rowName).trimmed(), quantity->unit(network));
}

std::vector<double> HourlySeries::valuesIn(const SimulatedYear& year) const {
    using enum HourlyQuantity::Of;
    const std::array rows{1, countOf(year.buses), countOf(year.corridors), countOf(year.links),
                          countOf(year.generators)};
    std::vector<double> values;
    if (row >= rows[static_cast<int>(quantity->of)] || (quantity->of != System && year.prices.empty()) ||
        (quantity->of == Corridor && year.circuits[row] == 0))
        return values;
    for (int hour = 0; hour < countOf(year.hours); ++hour)
        values.push_back(year.hours[hour].state == SystemHour::State::Dispatched ? quantity->value(year, hour, row)
                                                                                 : NAN);
    return values;
}

std::optional<double> HourlySeries::ratingMw(const Case& network, const SimulatedYear& year) const {
    if (quantity->of == HourlyQuantity::Of::Link)
        return network.links[row].existing * network.links[row].capacityMw;
    const std::optional<double> each =
        quantity->of == HourlyQuantity::Of::Corridor ? network.corridors[row].capacityMw : std::nullopt;
    return each ? std::optional(year.circuits[row] * *each) : std::nullopt;
}

std::vector<DurationPoint> durationCurve(const std::vector<double>& values, const Hours& hours) {
    std::vector<DurationPoint> curve;
    for (int hour = 0; hour < countOf(values); ++hour) {
        if (!std::isnan(values[hour]))
            curve.push_back({hour, values[hour]});
    }
    std::ranges::stable_sort(curve, std::greater(), &DurationPoint::value);
    for (double soFar = 0; DurationPoint & point : curve)
        point.hoursSoFar = soFar += hours.weight(point.hour);
    return curve;
}

} // namespace gridwright
