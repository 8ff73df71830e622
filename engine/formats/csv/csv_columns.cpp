#include "engine/formats/csv/csv_columns.h"

#include "engine/model/spelling.h"
#include "engine/model/text.h"

#include <QRegularExpression>

#include <algorithm>
#include <map>

namespace gridwright {
namespace {

enum class Quantity {
    Label,
    Count,
    Power,
    Rating,
    Reactive,
    Impedance,
    PerUnit,
    Voltage,
    Length,
    Angle,
    Share,
    Years,
    Emission,
    Energy,
    Mass,
    Money,
    PerKwh,
    PerMwh,
    PerKw,
    PerKwMonth
};

struct UnitSpec {
    std::string name;
    double factor;
    QString spellings; ///< Squashed, with spaces between them.
};

const std::map<Quantity, std::vector<UnitSpec>>& unitSpecs() {
    using enum Quantity;
    static const UnitSpec mw{"MW", 1, "mw mwe megawatt megawatts"};
    static const UnitSpec kw{"kW", 1e-3, "kw kilowatt kilowatts"};
    static const UnitSpec gw{"GW", 1e3, "gw"};
    static const UnitSpec pu{"pu", 1, "pu perunit"};
    static const UnitSpec percent{"%", 0.01, "percent pct"};
    static const std::map<Quantity, std::vector<UnitSpec>> specs{
        {Power, {mw, kw, gw, {"W", 1e-6, "w"}}},
        {Rating, {mw, kw, gw, {"MVA", 1, "mva"}, {"kVA", 1e-3, "kva"}}},
        {Reactive, {{"Mvar", 1, "mvar mvars"}, {"kvar", 1e-3, "kvar"}}},
        {Impedance, {pu, percent, {"ohm", 1, "ohm ohms"}}},
        {PerUnit, {pu, percent}},
        {Voltage, {{"kV", 1, "kv"}, {"V", 1e-3, "v volt volts"}}},
        {Length, {{"km", 1, "km"}, {"m", 1e-3, "m"}, {"miles", 1.609344, "mi mile miles"}}},
        {Angle, {{"deg", 1, "deg degree degrees"}, {"rad", 1 / radiansPerDegree, "rad radians"}}},
        {Share, {{"fraction", 1, "fraction pu"}, percent}},
        {Years, {{"years", 1, "years year yr yrs y a"}}},
        {Emission,
         {{"t/MWh", 1, "tpermwh tco2permwh tonnespermwh kgperkwh"},
          {"kg/MWh", 1e-3, "kgpermwh kgco2permwh gperkwh gco2perkwh"},
          {"lb/MWh", 0.45359237e-3, "lbpermwh lbspermwh"}}},
        {Energy, {{"MWh", 1, "mwh"}, {"kWh", 1e-3, "kwh"}, {"GWh", 1e3, "gwh"}}},
        {Mass, {{"t", 1, "t tonnes tayear tperyear"}, {"kt", 1e3, "kt"}, {"Mt", 1e6, "mt"}}},
        {PerKwh, {{"per kWh", 1, "perkwh"}, {"per MWh", 1e-3, "permwh"}}},
        {PerMwh, {{"per MWh", 1, "permwh"}, {"per kWh", 1e3, "perkwh"}}},
        {PerKw, {{"per kW", 1, "perkw"}, {"per MW", 1e-3, "permw"}}},
        {PerKwMonth,
         {{"per kW-month", 1, "perkwmonth perkwpermonth perkwmo"},
          {"per kW-year", 1.0 / 12, "perkwyear perkwperyear perkwyr"}}}};
    return specs;
}

struct ColumnSpec {
    Quantity quantity;
    QString names; ///< Squashed and without a unit, with spaces between them.
};

using ColumnSpecs = std::map<std::string_view, ColumnSpec>;

const ColumnSpecs& labelColumns() {
    using enum Quantity;
    static const ColumnSpecs specs{
        {"bus", {Label, "busid busi busno busnr busnum busnumber buslabel busbar node nodeid nodeno nodenumber"}},
        {"name", {Label, "busname nodename linename branchname substation station"}},
        {"from", {Label, "frombus busfrom fbus fromnode nodefrom frombusnumber sendingbus sendingend startbus bus0"}},
        {"to", {Label, "tobus busto tbus tonode nodeto tobusnumber receivingbus receivingend endbus"}},
        {"load", {Label, "loadid loadno"}},
        {"generator", {Label, "generatorid genid genuid unitid"}},
        {"plant", {Label, "plantname name candidate technology"}},
        {"fuel", {Label, "fueltype fuelname"}},
        {"setting", {Label, "parameter key option"}},
        {"in_service", {Label, "status brstatus"}},
        {"reference", {Label, "slack slackbus referencebus swing"}},
        {"scenario", {Label, "scenarioname"}},
        {"area", {Label, "busarea controlarea areanum areanumber areano areaid"}},
        {"zone", {Label, "buszone zonenum zonenumber zoneno zoneid"}},
        {"load_profile", {Label, "profile demandprofile loadshape"}},
        {"profile", {Label, "availabilityprofile genprofile"}},
        {"cost_steps", {Label, ""}},
        {"project", {Label, ""}},
        {"rule", {Label, "relation"}},
        {"other", {Label, "otherproject"}},
        {"pinned", {Label, ""}},
        {"bends", {Label, ""}},
        {"kind", {Label, ""}},
        {"circuit", {Label, "ckt circuitid"}},
        {"unit", {Label, ""}},
        {"transformer", {Label, "windingof"}},
        {"outage", {Label, ""}},
        {"link", {Label, "linkid"}},
        {"contingency", {Label, "label contingencyname contingencylabel contingencyid"}},
        {"cost_unit", {Label, "currency"}}};
    return specs;
}

const ColumnSpecs& numberColumns() {
    using enum Quantity;
    static const ColumnSpecs specs{
        {"stage", {Count, "period stageno stagenumber"}},
        {"existing", {Count, "existingcircuits existinglines circuitsexisting n0 nij0 nexisting circuits numparallel"}},
        {"max_new", {Count, "mostnew maximumnew maxnewcircuits maxnewlines maxadditions nmax nijmax"}},
        {"min_new", {Count, "leastnew minimumnew minnewcircuits"}},
        {"circuits", {Count, "newcircuits added additions count numberofcircuits newlines units"}},
        {"count", {Count, "units newunits numberofunits"}},
        {"units", {Count, "numberofunits noofunits unitcount count"}},
        {"max_new_per_stage", {Count, "perstage maxperstage maxnew maxunitsperstage"}},
        {"latitude", {Angle, "latitude lat"}},
        {"longitude", {Angle, "longitude lon lng long"}},
        {"load_mw", {Power, "load demand pd pload pdemand activeload peakload peakdemand mwload consumption"}},
        {"gen_fixed_mw", {Power, "genfixed fixedgen fixedgeneration schedule generation gen pg pgen dispatch mwinj"}},
        {"gen_max_mw",
         {Power, "genmax maxgen maxgeneration maximumgeneration maximum pmax pgmax gmax capacity "
                 "installedcapacity generationcapacity pnom"}},
        {"gen_min_mw", {Power, "genmin mingen mingeneration minimumgeneration minimum pmin pgmin gmin"}},
        {"shunt_mw", {Power, "shunt gs"}},
        {"unit_mw", {Power, "unit size unitsize unitcapacity"}},
        {"peak_mw", {Power, "peak peakload peakdemand demand load"}},
        {"capacity_mw",
         {Rating, "capacity rating rate ratea limit flowlimit thermallimit thermalrating contrating "
                  "maxflow fmax pmax snom"}},
        {"emergency_mw", {Rating, "emergency emergencyrating"}},
        {"scheduled_mw", {Power, "scheduled schedule transfer pset"}},
        {"min_mw", {Power, "min minimum pmin"}},
        {"loss_mw", {Power, "loss losses"}},
        {"from_q_min_mvar", {Reactive, "qminf"}},
        {"from_q_max_mvar", {Reactive, "qmaxf"}},
        {"to_q_min_mvar", {Reactive, "qmint"}},
        {"to_q_max_mvar", {Reactive, "qmaxt"}},
        {"from_v_set_pu", {PerUnit, "vf"}},
        {"to_v_set_pu", {PerUnit, "vt"}},
        {"load_mvar", {Reactive, "load demand qd qload reactiveload mvarload"}},
        {"shunt_mvar", {Reactive, "shunt bs"}},
        {"q_min_mvar", {Reactive, "qmin reactiveminimum"}},
        {"q_max_mvar", {Reactive, "qmax reactivemaximum"}},
        {"reactance_pu", {Impedance, "reactance x xij brx seriesreactance"}},
        {"resistance_pu", {Impedance, "resistance r rij brr seriesresistance"}},
        {"charging_pu", {PerUnit, "charging linecharging b brb"}},
        {"tap", {PerUnit, "tap tapratio ratio trratio"}},
        {"kv", {Voltage, "voltage basekv basevoltage nominalvoltage voltagelevel vnom vn un"}},
        {"v_pu", {PerUnit, "voltage solvedvoltage vm"}},
        {"v_min_pu", {PerUnit, "vmin lowestvoltage minvoltage"}},
        {"v_max_pu", {PerUnit, "vmax highestvoltage maxvoltage"}},
        {"v_set_pu", {PerUnit, "vset vg voltagesetpoint"}},
        {"length_km", {Length, "length distance linelength"}},
        {"shift_deg", {Angle, "shift phaseshift shiftangle"}},
        {"angle_deg", {Angle, "angle solvedangle va"}},
        {"angle_min_deg", {Angle, "anglemin angmin lowestangle"}},
        {"angle_max_deg", {Angle, "anglemax angmax highestangle"}},
        {"cost",
         {Money, "cost costs investment investmentcost constructioncost capitalcost capex unitcost "
                 "costpercircuit cij"}},
        {"cost_per_mwh", {PerMwh, "cost runningcost marginalcost variablecost"}},
        {"operating_cost_per_kwh", {PerKwh, "operatingcost running runningcost variablecost"}},
        {"fixed_cost_per_kw_month", {PerKwMonth, "fixedcost fixed fixedom fixedomcost"}},
        {"capital_cost_per_kw", {PerKw, "capitalcost capital capex investmentcost"}},
        {"forced_outage_rate", {Share, "forcedoutagerate outagerate for efor"}},
        {"min_share", {Share, "minshare leastshare minimumshare"}},
        {"max_share", {Share, "maxshare greatestshare maximumshare"}},
        {"duration", {Share, "duration shareoftheyear"}},
        {"load_fraction", {Share, "load shareofthepeak"}},
        {"value", {Share, ""}}, // Of a setting: most are rates, which spreadsheets show in per cent.
        {"co2_t_per_mwh", {Emission, "co2 co2rate co2emissions co2intensity emissions emissionrate emissionfactor"}},
        {"must_run_mw", {Power, "mustrun"}},
        {"loss_share", {Share, "lossshare"}},
        {"probability", {Share, "prob"}},
        {"power_mw", {Power, "power pnom pmax"}},
        {"energy_mwh", {Energy, "energy energycapacity enom"}},
        {"start_mwh", {Energy, "start startinglevel initiallevel"}},
        {"inflow_mw", {Power, "inflow"}},
        {"charge_efficiency", {Share, "efficiencyin efficiencystore chargingefficiency"}},
        {"discharge_efficiency", {Share, "efficiencyout efficiencydispatch dischargingefficiency"}},
        {"uprate_mw", {Rating, "uprate upratedrating"}},
        {"uprate_reactance_pu", {PerUnit, "upratereactance upratedreactance"}},
        {"earliest_stage", {Count, "firststage"}},
        {"renewable_share", {Share, "renewableshare"}},
        {"co2_cap_t", {Mass, "co2cap co2limit"}},
        {"life_years", {Years, "life lifetime"}}};
    return specs;
}

const ColumnSpec& specOf(std::string_view key) {
    static const ColumnSpec plain{Quantity::Count, ""};
    for (const ColumnSpecs* specs : {&labelColumns(), &numberColumns()}) {
        if (const auto found = specs->find(key); found != specs->end())
            return found->second;
    }
    return plain;
}

/// Lower case, without spaces and punctuation. Signs that mean something stay, or become words.
QString squashed(QStringView text) {
    static const std::map<char16_t, QString> words{{u'%', "percent"}, {u'/', "per"}, {u'°', "deg"}, {u'ω', "ohm"}};
    QString letters;
    letters.reserve(text.size());
    for (const QChar character : text) {
        if (const auto word = words.find(character.toLower().unicode()); word != words.end())
            letters += word->second;
        else if (character.isLetterOrNumber() || character.category() == QChar::Symbol_Currency)
            letters += character.toLower();
    }
    return letters;
}

bool isAmong(const QString& word, const QString& words) {
    return !word.isEmpty() && words.contains(word) && (' ' + words + ' ').contains(' ' + word + ' ');
}

QString bare(const std::string& unit) {
    static const QRegularExpression trimmings(R"(^[\s_,:(\[{-]*(in[\s_]+)?|[\s)\]}]*$)");
    return QString::fromStdString(unit).remove(trimmings);
}

constexpr const char* currencies = R"((us\$|r\$|\p{Sc}|usd|eur|euros?|gbp|brl|chf|cad|aud|inr|cny|jpy|dollars?))";

bool isCurrency(const QString& unit) {
    static const QRegularExpression money(
        QString(R"(^(k|m|mm|mio|bn|thousands?|millions?|10*\d?|000)?%1(k|m|mm|mio|bn|thousands?|millions?|000)?$)")
            .arg(currencies));
    return money.match(squashed(unit)).hasMatch();
}

const UnitSpec* findUnit(Quantity quantity, const QString& unit) {
    static const QRegularExpression currencyBeforePer(QString("^%1(?=per)").arg(currencies));
    const QString spelling = squashed(unit).remove(currencyBeforePer);
    if (const auto units = unitSpecs().find(quantity); units != unitSpecs().end()) {
        for (const UnitSpec& spec : units->second) {
            if (isAmong(spelling, spec.spellings))
                return &spec;
        }
    }
    return nullptr;
}

/// "load_mw" names its unit, and "min_share" does not.
ColumnMeaning meaningOfKey(std::string_view key) {
    const std::vector<std::string> units = unitsOf(key);
    return {.key = std::string(key), .unit = units.empty() || specOf(key).quantity == Quantity::Share ? "" : units[0]};
}

} // namespace

std::optional<std::string_view> keyResembling(const std::string& text, const Keys& keys) {
    constexpr std::size_t longestKey = 40;
    const std::string written = headerKey(text.substr(0, longestKey));
    const auto nearest = std::ranges::min_element(keys, {}, [&](auto key) { return editDistance(written, key); });
    // One slip in four letters, and two at most.
    if (nearest == keys.end() || editDistance(written, *nearest) > std::min(countOf(*nearest) / 4, 2))
        return std::nullopt;
    return *nearest;
}

void ColumnMeaning::stateUnit(const std::string& stated) {
    const QString text = bare(stated);
    const Quantity quantity = specOf(key).quantity;
    // "$" below capital_cost_per_kw adds nothing, whereas "k$" would.
    const bool namesCurrency = quantity > Quantity::Money && !unit.empty() && text.size() == 1 && isCurrency(text);
    if (squashed(text).isEmpty() || !fault.empty() || namesCurrency)
        return;
    const UnitSpec* spec = findUnit(quantity, text);
    if (quantity == Quantity::Label || quantity == Quantity::Count) {
        const bool isInKey = squashed(text) == squashed(bare(unitIn(key)));
        if (isUnit(stated) && !isInKey && !findUnit(Quantity::Years, text))
            fault = concat("is in ", text.toStdString(), ", but ", key, " has no unit");
    } else if (quantity == Quantity::Money ? !isCurrency(text) : !spec) {
        fault = concat("is in ", text.toStdString(), ", but ", key, " takes ",
                       quantity == Quantity::Money ? "the whole cost of a circuit, such as M$"
                                                   : concat("only ", listInWords(unitsOf(key))));
    } else if (const std::string name = spec ? spec->name : text.toStdString();
               !unit.empty() && unit != name && (!spec || spec->factor != factor || name == "ohm" || isInOhms())) {
        fault = concat("is said to be both in ", unit, " and in ", name);
    } else {
        unit = name;
        factor = spec ? spec->factor : 1;
    }
}

double ColumnMeaning::convert(double value) const {
    return factor == 1 ? value : roundToDigits(value * factor, 15);
}

ColumnMeaning meaningOf(const std::string& header, const Keys& known) {
    constexpr std::size_t longestHeader = 80;
    if (header.size() > longestHeader || parseNumber(header) ||
        header.find_first_not_of("0123456789+-.,;| \t") == std::string::npos)
        return {};
    const QString text = QString::fromStdString(header);
    std::vector<std::tuple<std::string_view, QString, QString>> spellings;
    spellings.reserve(known.size());
    for (const std::string_view key : known)
        spellings.emplace_back(key, squashed(QString::fromUtf8(key.data(), std::ssize(key))), specOf(key).names);
    ColumnMeaning faulty;
    // The name is the longest start of the header that is known, and the rest must be a unit.
    for (qsizetype split = text.size(); split > 0; --split) {
        if (split < text.size() && !text[split - 1].isLetterOrNumber())
            continue;
        const QString name = squashed(QStringView(text).left(split));
        const QString rest = text.mid(split).trimmed();
        const bool inWord = split < text.size() && text[split].isLetterOrNumber();
        const bool bracketed = rest.startsWith('(') || rest.startsWith('[');
        for (const bool byKey : {true, false}) {
            for (const auto& [key, squashedKey, synonyms] : spellings) {
                if (byKey ? name != squashedKey : !isAmong(name, synonyms))
                    continue;
                if (!squashed(rest).isEmpty() && !bracketed && !isUnit(rest.toStdString()))
                    continue;
                ColumnMeaning meaning = byKey ? meaningOfKey(key) : ColumnMeaning{std::string(key)};
                meaning.stateUnit(rest.toStdString());
                meaning.exact = byKey && rest.isEmpty();
                if (meaning.isUsable() && (!inWord || (!meaning.unit.empty() && rest.size() > 1)))
                    return meaning;
                if (faulty.key.empty() && !inWord && specOf(key).quantity > Quantity::Count)
                    faulty = meaning;
            }
        }
    }
    return faulty;
}

std::string headerKey(const std::string& header) {
    static const QRegularExpression gaps("[^\\p{L}\\p{N}]+");
    return QString::fromStdString(header).toLower().split(gaps, Qt::SkipEmptyParts).join('_').toStdString();
}

std::string unitIn(const std::string& header) {
    static const QRegularExpression bracketed(R"([(\[]([^)\]]*)[)\]]\s*$)");
    static const QRegularExpression gap(R"([\s_,/])");
    const QString text = QString::fromStdString(header);
    if (const QRegularExpressionMatch match = bracketed.match(text); match.hasMatch())
        return match.captured(1).toStdString();
    for (const QRegularExpressionMatch& match : gap.globalMatch(text.left(80))) {
        if (std::string rest = text.mid(match.capturedEnd()).toStdString(); isUnit(rest))
            return rest;
    }
    return {};
}

bool isUnit(const std::string& text) {
    const QString unit = bare(text);
    return isAmong(squashed(unit), "ka amp amps ohmperkm ohmpermile  puperkm") || isCurrency(unit) ||
           std::ranges::any_of(unitSpecs(), [&](const auto& entry) { return findUnit(entry.first, unit); });
}

std::vector<std::string> unitsOf(std::string_view key) {
    std::vector<std::string> names;
    if (const auto units = unitSpecs().find(specOf(key).quantity); units != unitSpecs().end())
        std::ranges::transform(units->second, std::back_inserter(names), &UnitSpec::name);
    return names;
}

bool holdsNumbers(std::string_view key) {
    return specOf(key).quantity != Quantity::Label;
}

} // namespace gridwright
