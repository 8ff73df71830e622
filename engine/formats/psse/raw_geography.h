#pragma once

#include "engine/formats/psse/raw_records.h"

namespace gridwright::psse {

/// What a RAW file says of where things are. No result depends on it, so a faulty field is merely missing.
class Geography {
public:
    explicit Geography(CaseImport& import) : import_(import) {}

    /// The area and the zone, by number until `finish`.
    static void placeBus(const Record& record, Bus& bus);
    void readArea(const Record& record) { addName(areaNames_, record, 5); }
    void readZone(const Record& record) { addName(zoneNames_, record, 2); }
    /// Of a corridor, in the file's own unit.
    void addLength(int corridor, std::optional<double> length);
    /// Gives buses the coordinates of their substations. The stream must stand before the substation data.
    void readSubstations(RecordStream& stream);

    /// Call it once the case has all its buses.
    void finish(double frequencyHz);

private:
    using Names = std::map<std::string, std::string>; ///< From the label without a name to the one with it.

    static void addName(Names& names, const Record& record, int field);
    void settleLengths(double frequencyHz);

    CaseImport& import_;
    Names areaNames_;
    Names zoneNames_;
    std::map<int, double> lengths_;
};

} // namespace gridwright::psse
