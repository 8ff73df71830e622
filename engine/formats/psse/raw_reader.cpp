#include "engine/formats/common/corridor_kinds.h"
#include "engine/formats/common/plain_text.h"
#include "engine/formats/psse/psse.h"
#include "engine/formats/psse/raw_geography.h"
#include "engine/formats/psse/raw_transformers.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>

namespace gridwright::psse {
namespace {

const char* const versionRemedy = "Gridwright reads RAW versions 33, 34 and 35. Save the case as one of them.";

class Reader {
public:
    Reader(std::string_view source, const std::string& file, EmergencyFrom emergencyFrom)
        : stream_(source, file), import_(file, emergencyFrom), version_(readHeader()), transformers_(import_, version_),
          geography_(import_) {}

    ImportedCase run() && {
        // Other programs than PSS/E sometimes omit the two sections that version 34 added.
        if (const std::optional<Record> first = stream_.peek(); version_ > 33 && first && first->numberIfAny(1) <= 0)
            section("system data", [](const Record&) {});
        section("bus data", &Reader::readBus);
        section("load data", &Reader::readLoad);
        section("fixed shunt data", &Reader::readFixedShunt);
        section("generator data", &Reader::readGenerator);
        section("branch data", &Reader::readLine);
        if (!stream_.missingSection().empty())
            import_.fail(concat("The file ends before its ", stream_.missingSection(), ". Check that it is whole."));
        if (version_ > 33 && stream_.lastHeading().find("BEGIN TRANSFORMER") == std::string_view::npos)
            section("switching device data", &Reader::readSwitch);
        section("transformer data", [&](const Record& record) { transformers_.read(record, stream_); });
        section("area data", &Reader::readArea);
        section("two-terminal DC data", &Reader::readDcLine);
        section("VSC DC data", &Reader::readVscLine);
        section("impedance correction data",
                [&](const Record& record) { transformers_.readCorrectionTable(record, stream_); });
        section("multi-terminal DC data", &Reader::skipMultiTerminalLine);
        unusedSection("multi-section line data", "groups of line sections");
        section("zone data", [&](const Record& record) { geography_.readZone(record); });
        unusedSection("inter-area transfer data", "scheduled transfers between areas");
        unusedSection("owner data", "owners");
        section("FACTS data", &Reader::skipFactsDevice);
        section("switched shunt data", &Reader::readSwitchedShunt);
        if (!stream_.missingSection().empty())
            import_.notes().leftOut.push_back(
                concat("The file ends before its ", stream_.missingSection(), ", without Q. Check that it is whole."));
        section("GNE data", &Reader::skipUserDevice);
        section("induction machine data", &Reader::readInductionMachine);
        geography_.readSubstations(stream_);
        if (!unused_.empty())
            import_.notes().leftOut.push_back(concat("Not used: ", listInWords(unused_), "."));
        transformers_.addCorridors();
        geography_.finish(frequencyHz_);
        return std::move(import_).finish(concat("PSS/E RAW, version ", version_));
    }

private:
    int readHeader() {
        const Record header = stream_.next("its header");
        if (header.size() == 0 || (!header.text(1).empty() && !header.numberIfAny(1)))
            header.fail("A RAW file begins with a line such as \"0, 100.0, 33\". Check that this is the right file.");
        statesVersion_ = !header.text(3).empty();
        const double version = std::floor(header.number(3, "REV", 33));
        if (version < 33 || version > 35)
            header.fail(concat("The file is of version ", version, ". ", versionRemedy));
        if (!statesVersion_)
            import_.notes().adjusted.emplace_back("The file states no version, and is read as version 33.");
        if (header.code(1, "IC", 0, 1, 0) == 1)
            header.fail("With IC = 1, the file holds changes to another case. Save the whole case as RAW.");
        Case& network = import_.network();
        network.baseMva = header.number(2, "SBASE", 100);
        if (network.baseMva <= 0)
            header.fail("SBASE (field 2) must be a positive number of MVA, usually 100.");
        if (const std::optional<double> stated = header.numberIfAny(6); stated > 0)
            frequencyHz_ = stated.value_or(0);
        for (int title = 0; title < 2; ++title) {
            if (const std::string_view text = unpadded(stream_.nextLine("its title")); !text.empty())
                network.description += concat(network.description.empty() ? "" : " ", excerptOf(text, 200));
        }
        return static_cast<int>(version);
    }

    template <class Read>
    void section(std::string_view name, Read read) {
        for (int count = 1; const std::optional<Record> record = stream_.nextIn(name); ++count) {
            import_.setLine(record->line());
            if (count > limits::rows)
                record->fail(concat("The ", name, " have more than ", limits::rows,
                                    " records, the most that Gridwright reads. Reduce the network first."));
            if constexpr (std::is_member_function_pointer_v<Read>)
                (this->*read)(*record);
            else
                read(*record);
        }
    }

    void unusedSection(std::string_view name, const char* contents) {
        bool any = false;
        section(name, [&](const Record&) { any = true; });
        if (any)
            unused_.emplace_back(contents);
    }

    /// A negative number marks the metered end.
    int busOf(const Record& record, int field, std::string_view who) {
        import_.setLine(record.line());
        return import_.busAt(std::abs(record.number(field, "The bus")), who);
    }
    Bus& bus(int position) { return import_.network().buses[position]; }
    std::string at(int position) { return "bus " + bus(position).label; }

    void readBus(const Record& record) {
        if (constexpr int fieldsUpTo30 = 11; !statesVersion_ && record.size() == fieldsUpTo30)
            record.fail(concat("The file states no version, and its buses are those of 30 or older. ", versionRemedy));
        const int own = import_.addBus(record.number(1, "The bus"), std::abs(record.number(4, "IDE", 1)),
                                       {.name = record.text(2),
                                        .baseKv = record.number(3, "BASKV", 0),
                                        .minVoltagePu = record.number(11, "NVLO", 0.9),
                                        .maxVoltagePu = record.number(10, "NVHI", 1.1),
                                        .voltagePu = record.number(8, "VM", 1),
                                        .angleDeg = record.number(9, "VA", 0)});
        Geography::placeBus(record, bus(own));
    }

    void readArea(const Record& record) {
        geography_.readArea(record);
        if (constexpr const char* exports = "the areas' desired interchange";
            record.numberIfAny(3).value_or(0) != 0 && std::ranges::count(unused_, exports) == 0)
            unused_.emplace_back(exports);
    }

    void readLoad(const Record& record) {
        const int own = busOf(record, 1, "The load");
        const bool inService = record.isOn(3, "STATUS");
        const double voltage = bus(own).voltagePu.value_or(1);
        const std::complex current(record.number(8, "IP", 0), record.number(9, "IQ", 0));
        // YQ is an admittance: positive for a capacitor, which draws negative Mvar.
        const std::complex admittance(record.number(10, "YP", 0), -record.number(11, "YQ", 0));
        const std::complex power = std::complex(record.number(6, "PL", 0), record.number(7, "QL", 0)) +
                                   current * voltage + admittance * voltage * voltage;
        import_.addLoad({own, record.text(2), {power.real()}, {power.imag()}, inService});
        if (current != 0.0 || admittance != 0.0)
            import_.adjust("Constant-current and constant-admittance load becomes constant power at the file's voltage",
                           "load", at(own));
        if (version_ == 33)
            return;
        if (const double mw = record.number(15, "DGENP", 0), mvar = record.number(16, "DGENQ", 0);
            mw != 0 || mvar != 0) {
            import_.addLoad(
                {own, "Distributed generation", {-mw}, {-mvar}, inService && record.number(17, "DGENF", 0) != 0});
            import_.adjust("Distributed generation becomes a negative load", "load", at(own));
        }
    }

    void readFixedShunt(const Record& record) {
        Bus& own = bus(busOf(record, 1, "The shunt"));
        if (record.isOn(3, "STATUS")) {
            own.shuntMw += record.number(4, "GL", 0);
            own.shuntMvar += record.number(5, "BL", 0);
        } else {
            import_.leaveOut("Shunts that are switched off are left out", "shunt", "bus " + own.label);
        }
    }

    void readSwitchedShunt(const Record& record) {
        const int own = busOf(record, 1, "The switched shunt");
        if (!record.isOn(version_ == 35 ? 5 : 4, "STAT"))
            return import_.leaveOut("Shunts that are switched off are left out", "shunt", at(own));
        bus(own).shuntMvar += record.number(version_ == 35 ? 12 : 10, "BINIT", 0);
        import_.adjust("Switched shunts stay where the file has them", "shunt", at(own));
    }

    void readGenerator(const Record& record) {
        const int later = version_ == 35 ? 1 : 0;
        UnitRecord unit{.bus = busOf(record, 1, "The generator"),
                        .mw = record.number(3, "PG", 0),
                        .mvar = record.number(4, "QG", 0),
                        .minMw = record.number(18 + later, "PB", -9999),
                        .maxMw = record.number(17 + later, "PT", 9999),
                        .minMvar = record.number(6, "QB", -9999),
                        .maxMvar = record.number(5, "QT", 9999),
                        .voltagePu = record.number(7, "VS", 1),
                        .inService = record.isOn(15 + later, "STAT"),
                        .unit = record.identifier(2)};
        const double regulated = record.number(8, "IREG", 0);
        if (regulated != 0 && regulated != record.number(1, "The bus") && bus(unit.bus).voltagePu) {
            unit.voltagePu = bus(unit.bus).voltagePu;
            import_.adjust("A generator that regulates another bus holds the file's voltage at its own", "generator",
                           at(unit.bus));
        }
        import_.addUnit(std::move(unit));
    }

    void readLine(const Record& record) {
        // Version 34 put a name and twelve ratings in the place of three.
        const bool hasName = version_ > 33 && !(record.numberIfAny(7) && record.size() <= 24);
        const int shunts = hasName ? 20 : 10;
        Corridor line{.from = busOf(record, 1, "An end of the branch"),
                      .to = busOf(record, 2, "An end of the branch"),
                      .name = hasName ? record.text(7) : "",
                      .existing = 1,
                      .reactancePu = record.number(5, "X"),
                      .resistancePu = record.number(4, "R", 0),
                      .chargingPu = record.number(6, "B", 0),
                      .inService = record.isOn(shunts + 4, "ST"),
                      .circuit = record.identifier(3)};
        // PSS/E marks a breaker with @, and a switch with *.
        if (line.circuit.starts_with('@') || line.circuit.starts_with('*'))
            setKind(line, CorridorKind::Tie);
        import_.addCorridor(line, record.ratings(hasName ? 8 : 7));
        if (line.from != line.to)
            geography_.addLength(countOf(import_.network().corridors) - 1, record.numberIfAny(shunts + 6));
        const bool energised = line.inService && bus(line.from).inService && bus(line.to).inService;
        for (const int end : {0, 1}) {
            const double mw = record.number(shunts + 2 * end, "G", 0) * import_.network().baseMva;
            const double mvar = record.number(shunts + 2 * end + 1, "B", 0) * import_.network().baseMva;
            const int own = end == 0 ? line.from : line.to;
            if (energised && (mw != 0 || mvar != 0)) {
                bus(own).shuntMw += mw;
                bus(own).shuntMvar += mvar;
                import_.adjust("A line's shunts move to its buses, and stay when it is out", "shunt", at(own));
            }
        }
    }

    void readSwitch(const Record& record) {
        Corridor tie{.from = busOf(record, 1, "An end of the switching device"),
                     .to = busOf(record, 2, "An end of the switching device"),
                     .name = record.text(21),
                     .existing = 1,
                     .reactancePu = record.number(4, "X", 1e-4),
                     .inService = record.code(17, "STAT", 0, 2, 1) != 0,
                     .circuit = record.identifier(3)};
        setKind(tie, CorridorKind::Tie);
        import_.addCorridor(tie, record.ratings(5));
    }

    /// `fedMw` is what each converter gives its bus. Each holds the file's voltage, which stands in for its reactive
    /// power.
    Link linkOf(const Record& line, const std::array<int, 2>& buses, const std::array<double, 2>& fedMw, bool runs) {
        return {.from = buses[0],
                .to = buses[1],
                .name = line.text(1),
                .capacityMw = std::abs(fedMw[0]),
                .scheduledMw = {0 - fedMw[0]},
                .lossMw = std::max(0.0, -fedMw[0] - fedMw[1]),
                .inService = runs,
                .fromVoltagePu = bus(buses[0]).voltagePu,
                .toVoltagePu = bus(buses[1]).voltagePu};
    }
    void noteMissingRating(const Link& link) {
        import_.adjust("A DC line whose rating the file does not give is rated at its schedule", "DC line",
                       concat(bus(link.from).label, "-", bus(link.to).label));
    }

    /// The voltage is scheduled RCOMP ohms from the inverter: V(r) = VSCHD + (r − RCOMP)·I.
    void readDcLine(const Record& record) {
        const std::array buses{busOf(stream_.next("the DC line"), 1, "The rectifier"),
                               busOf(stream_.next("the DC line"), 1, "The inverter")};
        const int mode = record.code(2, "MDC", 0, 2, 0);
        const double ohms = record.number(3, "RDC", 0);
        const double setting = record.number(4, "SETVL", 0);
        const double kv = record.number(5, "VSCHD", 0);
        const double atInverter = -record.number(7, "RCOMP", 0);
        const double atRectifier = atInverter + ohms;
        double kiloamperes = std::abs(setting) / 1000;
        if (mode != 2) {
            // Positive MW are set at the rectifier, and negative ones at the inverter.
            const double root = std::sqrt(kv * kv + 4 * (setting > 0 ? atRectifier : atInverter) * std::abs(setting));
            kiloamperes = 2 * std::abs(setting) / (kv + root);
        }
        if (!(kv > 0 && std::isfinite(kiloamperes))) {
            if (mode != 0)
                record.fail("The DC line cannot carry SETVL at its voltage. Check VSCHD (kV), RDC and RCOMP (ohms).");
            kiloamperes = 0;
        }
        Link link =
            linkOf(record, buses,
                   {-(kv + atRectifier * kiloamperes) * kiloamperes, (kv + atInverter * kiloamperes) * kiloamperes},
                   mode != 0);
        link.minMw = 0;
        noteMissingRating(link);
        import_.addLink(std::move(link));
    }

    /// One converter feeds DCSET MW to its bus; the other holds DCSET kV, and makes up the balance.
    void readVscLine(const Record& record) {
        const std::array ends{stream_.next("the VSC DC line"), stream_.next("the VSC DC line")};
        const std::array buses{busOf(ends[0], 1, "The converter"), busOf(ends[1], 1, "The converter")};
        const std::array types{ends[0].code(2, "TYPE", 0, 2, 0), ends[1].code(2, "TYPE", 0, 2, 0)};
        std::array<double, 2> fedMw{};
        const bool transfers = types[0] + types[1] == 3;
        if (transfers) {
            const int byPower = types[0] == 2 ? 0 : 1;
            const double mw = fedMw[byPower] = ends[byPower].number(4, "DCSET", 0);
            const double kv = ends[1 - byPower].number(4, "DCSET", 0);
            const double kiloamperes = kv > 0 ? std::abs(mw) / kv : 0;
            double lossMw = kiloamperes * kiloamperes * record.number(3, "RDC", 0);
            for (const Record& end : ends)
                lossMw += std::max(end.number(6, "ALOSS", 0) / 1000 + end.number(7, "BLOSS", 0) * kiloamperes,
                                   end.number(8, "MINLOSS", 0) / 1000);
            fedMw[1 - byPower] = -mw - lossMw;
        }
        Link link = linkOf(record, buses, fedMw, transfers && record.isOn(2, "MDC"));
        double ratingMva = infinity;
        for (const Record& end : ends) {
            if (const double mva = end.number(9, "SMAX", 0); mva > 0)
                ratingMva = std::min(ratingMva, mva);
        }
        if (boundedLimit(ratingMva))
            link.capacityMw = ratingMva;
        else
            noteMissingRating(link);
        import_.addLink(std::move(link));
    }

    void skipLines(int count, std::string_view of) {
        for (int line = 0; line < count; ++line)
            stream_.nextLine(of);
    }

    void skipMultiTerminalLine(const Record& record) {
        constexpr int most = 1000;
        skipLines(record.code(2, "NCONV", 0, most, 0) + record.code(3, "NDCBS", 0, most, 0) +
                      record.code(4, "NDCLN", 0, most, 0),
                  "the multi-terminal DC line");
        import_.leaveOut("Multi-terminal DC lines are left out, so flows differ where they run; enter their "
                         "converters as loads",
                         "DC line", excerptOf(record.text(1)));
    }

    void skipFactsDevice(const Record& record) {
        import_.leaveOut(record.numberIfAny(3).value_or(0) == 0
                             ? "Shunt FACTS devices are left out, so voltages near them differ"
                             : "Series FACTS devices are left out, so flows differ; add a corridor for each",
                         "device", concat(excerptOf(record.text(1)), " at bus ", excerptOf(record.text(2))));
    }

    void skipUserDevice(const Record& record) {
        const int terminals = record.code(3, "NTERM", 0, 50, 1);
        int lines = record.size() > terminals + 6 ? 0 : 1; // The status may share the first line.
        for (const int field : {4, 5, 6})
            lines += (record.code(terminals + field, "The count of values", 0, 10'000, 0) + 9) / 10;
        skipLines(lines, "the GNE device");
        import_.leaveOut("User-written GNE devices are left out, so flows may differ", "device",
                         excerptOf(record.text(1)));
    }

    void readInductionMachine(const Record& record) {
        const int own = busOf(record, 1, "The induction machine");
        import_.addLoad(
            {own, "Induction machine " + record.text(2), {record.number(14, "PSET", 0)}, {0}, record.isOn(3, "ST")});
        import_.adjust("An induction machine becomes a load of its set MW, without losses or Mvar", "machine", at(own));
    }

    RecordStream stream_;
    CaseImport import_;
    bool statesVersion_ = true;
    double frequencyHz_ = 60;
    int version_;
    Transformers transformers_;
    Geography geography_;
    std::vector<std::string> unused_;
};

} // namespace
} // namespace gridwright::psse

namespace gridwright {

ImportedCase readPsseRaw(std::string_view text, const std::string& file, EmergencyFrom emergencyFrom) {
    return psse::Reader(text, file, emergencyFrom).run();
}

} // namespace gridwright
