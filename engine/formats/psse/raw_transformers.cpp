// PSS/E puts an ideal transformer at each end of the impedance: bus I, t1:1, Z, 1:t2, bus J. With the whole ratio at
// the from end, that is a tap of t1/t2 before Z·t2². Three windings meet in a star: Z1 = (Z12 − Z23 + Z31)/2.
#include "engine/formats/psse/raw_transformers.h"

#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <cmath>

namespace gridwright::psse {
namespace {

constexpr double wattsPerMw = 1e6;
constexpr int mostTables = 1'000'000;

} // namespace

std::string Transformers::labelOf(const Transformer& transformer) const {
    std::string label;
    for (const Winding& winding : transformer.windings)
        label += concat(label.empty() ? "" : "-", import_.network().buses[winding.bus].label);
    return label;
}

Transformers::Winding Transformers::readWinding(const Record& record, int bus, int unitCode, const std::string& label) {
    const std::optional<double> busKv = import_.network().buses[bus].baseKv;
    const double nominalKv = record.number(2, "NOMV", 0);
    if (!busKv && (unitCode == 2 || (unitCode == 3 && nominalKv != 0)))
        record.fail(concat("The winding's voltage is in kV, but bus ", import_.network().buses[bus].label,
                           " has no base voltage. Give the bus its BASKV."));
    const int control = record.code(version_ == 33 ? 7 : 16, "COD", -9, 9, 0);
    Winding winding{.bus = bus,
                    .nominal = busKv && nominalKv > 0 ? nominalKv / *busKv : 1,
                    .shiftDeg = record.number(3, "ANG", 0),
                    .ratings = record.ratings(4),
                    .shiftsPhase = std::abs(control) == 3 || std::abs(control) == 5,
                    .table = record.code(version_ == 33   ? 14
                                         : version_ == 34 ? 23
                                                          : 24,
                                         "TAB", 0, mostTables, 0)};
    winding.ratio = unitCode == 2 ? record.number(1, "WINDV", busKv) / *busKv
                                  : record.number(1, "WINDV", 1) * (unitCode == 3 ? winding.nominal : 1);
    if (!(winding.ratio > 0))
        record.fail("WINDV (field 1) must be positive. Correct it, or check that the transformer has all its lines.");
    if (control > 0)
        import_.adjust("Automatic taps and phase shifters stay where the file has them", "transformer", label);
    return winding;
}

Transformers::Impedance Transformers::readImpedance(const Record& record, int pair, int unitCode) const {
    const double systemMva = import_.network().baseMva;
    Impedance impedance(record.number(3 * pair + 1, "R", 0), record.number(3 * pair + 2, "X"));
    if (unitCode == 1)
        return impedance;
    const double windingMva = record.number(3 * pair + 3, "SBASE", systemMva);
    if (windingMva <= 0)
        record.fail(concat("The winding's SBASE (field ", 3 * pair + 3, ") must be positive. Give its rating in MVA."));
    if (unitCode == 3) {
        const double resistance = impedance.real() / wattsPerMw / windingMva;
        const double magnitude = impedance.imag();
        if (std::abs(resistance) > std::abs(magnitude))
            record.fail(
                "The load loss is more than the impedance allows. With CZ = 3, give watts and |Z| in per unit.");
        impedance = {resistance, std::copysign(std::sqrt(magnitude * magnitude - resistance * resistance), magnitude)};
    }
    return impedance * systemMva / windingMva;
}

void Transformers::addMagnetising(const Record& first, const Winding& winding, double windingMva,
                                  const std::string& label) {
    const double conductance = first.number(8, "MAG1", 0);
    const double susceptance = first.number(9, "MAG2", 0);
    if (conductance == 0 && susceptance == 0)
        return;
    std::complex<double> shuntMva = std::complex(conductance, susceptance) * import_.network().baseMva;
    if (first.code(7, "CM", 1, 2, 1) == 2) {
        // No-load loss in watts, and the exciting current in per unit of the winding, both at its nominal voltage.
        const double mw = conductance / wattsPerMw;
        const double mva = susceptance * windingMva;
        shuntMva =
            std::complex(mw, -std::sqrt(std::max(mva * mva - mw * mw, 0.0))) / (winding.nominal * winding.nominal);
    }
    Bus& bus = import_.network().buses[winding.bus];
    bus.shuntMw += shuntMva.real();
    bus.shuntMvar += shuntMva.imag();
    import_.adjust("Magnetising admittance becomes a shunt at the first winding's bus", "transformer", label);
}

void Transformers::read(const Record& first, RecordStream& stream) {
    if (countOf(transformers_) == limits::rows)
        first.fail(concat("There are more than ", limits::rows,
                          " transformers, the most that Gridwright reads. Reduce the network first."));
    const int count = first.number(3, "K", 0) == 0 ? 2 : 3;
    Transformer transformer{.line = first.line(),
                            .name = first.text(11),
                            .circuit = first.identifier(4),
                            .status = first.code(12, "STAT", 0, count == 2 ? 1 : 4, 1),
                            .correctsPairs = version_ > 33 && count == 3 && first.code(22, "ZCOD", 0, 1, 0) == 1};
    for (int field = 1; field <= count; ++field)
        transformer.windings.push_back(
            {import_.busAt(std::abs(first.number(field, "The bus")), "A winding of the transformer")});
    const std::string label = labelOf(transformer);
    const std::string whole = "transformer " + label;
    const Record impedances = stream.next(whole);
    for (int pair = 0; pair < (count == 2 ? 1 : 3); ++pair)
        transformer.between[pair] = readImpedance(impedances, pair, first.code(6, "CZ", 1, 3, 1));
    transformer.starVoltagePu = impedances.number(10, "VMSTAR", 1);
    transformer.starAngleDeg = impedances.number(11, "ANSTAR", 0);
    for (Winding& winding : transformer.windings)
        winding = readWinding(stream.next(whole), winding.bus, first.code(5, "CW", 1, 3, 1), label);
    if (transformer.status != 0 && transformer.status != 4)
        addMagnetising(first, transformer.windings[0], impedances.number(3, "SBASE", import_.network().baseMva), label);
    transformers_.push_back(std::move(transformer));
}

/// Version 33 has pairs on one line. Later ones have a complex factor, six points a line, and zeros at the end.
void Transformers::readCorrectionTable(const Record& first, RecordStream& stream) {
    std::map<double, Impedance>& table = tables_[first.code(1, "The table's number", 1, mostTables, 0)];
    const int width = version_ == 33 ? 2 : 3;
    Record record = first;
    for (int field = 2;; field += width) {
        if (field > record.size()) {
            const std::optional<Record> following = stream.peek();
            if (width == 2 || !following || following->size() % width != 0)
                return;
            record = stream.next("the impedance correction table");
            field = 1;
        }
        const Impedance factor(record.number(field + 1, "F", 0), width == 3 ? record.number(field + 2, "Im(F)", 0) : 0);
        if (factor == 0.0)
            return;
        if (constexpr int mostPoints = 1000; countOf(table) == mostPoints)
            record.fail(concat("The table has more than ", mostPoints, " points. End it with 0, 0, 0."));
        table[record.number(field, "T", 0)] = factor;
    }
}

Transformers::Impedance Transformers::correction(const Transformer& transformer, int winding) {
    const Winding& own = transformer.windings[winding];
    if (own.table == 0)
        return 1;
    const std::map<double, Impedance>& table = tables_[own.table];
    if (table.empty()) {
        import_.leaveOut("An impedance correction table is named but missing", "transformer", labelOf(transformer));
        return 1;
    }
    import_.adjust("Impedance is corrected for the present tap or angle", "transformer", labelOf(transformer));
    // No ratio lies that far from 1.
    const bool byAngle = own.shiftsPhase || table.begin()->first <= 0 || table.rbegin()->first > 2;
    const double at = byAngle ? own.shiftDeg : own.ratio / own.nominal;
    const auto above = table.lower_bound(at);
    if (above == table.begin())
        return above->second;
    const auto below = std::prev(above);
    if (above == table.end())
        return below->second;
    return below->second + (above->second - below->second) * (at - below->first) / (above->first - below->first);
}

void Transformers::addTwoWindings(const Transformer& transformer) {
    const Winding& from = transformer.windings[0];
    const Winding& to = transformer.windings[1];
    const Impedance impedance = transformer.between[0] * correction(transformer, 0) * to.ratio * to.ratio;
    if (std::abs(to.ratio - 1) > 1e-9)
        import_.adjust("The second winding's ratio is moved to the first, which scales the impedance by its square",
                       "transformer", labelOf(transformer));
    import_.addCorridor({.from = from.bus,
                         .to = to.bus,
                         .name = transformer.name,
                         .existing = 1,
                         .reactancePu = impedance.imag(),
                         .resistancePu = impedance.real(),
                         .tap = from.ratio / to.ratio,
                         .shiftDeg = from.shiftDeg,
                         .inService = transformer.status == 1,
                         .kind = nameOf(CorridorKind::Transformer),
                         .circuit = transformer.circuit},
                        from.ratings);
}

void Transformers::addStar(const Transformer& transformer, long long starNumber) {
    const std::string label = labelOf(transformer);
    const BusType type = transformer.status == 0 ? BusType::Isolated : BusType::Load;
    const Bus& first = import_.network().buses[transformer.windings[0].bus];
    const int star = import_.addBus(static_cast<double>(starNumber), static_cast<int>(type),
                                    {.name = "Star of " + label,
                                     .voltagePu = transformer.starVoltagePu,
                                     .angleDeg = transformer.starAngleDeg,
                                     .area = first.area,
                                     .zone = first.zone});
    import_.adjust("Three windings become three branches to a new star bus, which are built and lost together",
                   "transformer", concat(label, " at ", starNumber));
    std::array<Impedance, 3> between = transformer.between;
    for (int pair = 0; pair < 3 && transformer.correctsPairs; ++pair)
        between[pair] *= correction(transformer, pair);
    const std::string whole = labels_.take(label);
    constexpr std::array statusWithout{4, 2, 3};
    for (int leg = 0; leg < 3; ++leg) {
        const Winding& winding = transformer.windings[leg];
        const Impedance impedance = (between[leg] - between[(leg + 1) % 3] + between[(leg + 2) % 3]) / 2.0 *
                                    (transformer.correctsPairs ? 1 : correction(transformer, leg));
        import_.addCorridor({.from = winding.bus,
                             .to = star,
                             .name = transformer.name,
                             .existing = 1,
                             .reactancePu = impedance.imag(),
                             .resistancePu = impedance.real(),
                             .tap = winding.ratio,
                             .shiftDeg = winding.shiftDeg,
                             .inService = transformer.status != 0 && transformer.status != statusWithout[leg],
                             .kind = nameOf(CorridorKind::Transformer),
                             .circuit = transformer.circuit,
                             .transformer = whole},
                            winding.ratings);
    }
}

void Transformers::addCorridors() {
    long long starNumber = 10;
    while (starNumber <= import_.highestBusNumber())
        starNumber *= 10;
    for (const int count : {2, 3}) {
        for (const Transformer& transformer : transformers_) {
            import_.setLine(transformer.line);
            if (countOf(transformer.windings) == count)
                count == 2 ? addTwoWindings(transformer) : addStar(transformer, ++starNumber);
        }
    }
}

} // namespace gridwright::psse
