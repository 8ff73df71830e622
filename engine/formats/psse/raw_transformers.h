#pragma once

#include "engine/formats/common/unique_labels.h"
#include "engine/formats/psse/raw_records.h"

#include <array>
#include <complex>

namespace gridwright::psse {

/// Transformers wait here until the impedance corrections, which come later in the file, have been read.
class Transformers {
public:
    Transformers(CaseImport& import, int version) : import_(import), version_(version) {}

    /// Both take their further lines from the stream.
    void read(const Record& first, RecordStream& stream);
    void readCorrectionTable(const Record& first, RecordStream& stream);

    /// Those of two windings, then three legs for each of the others: the order that MATPOWER gives them.
    void addCorridors();

private:
    using Impedance = std::complex<double>;

    struct Winding {
        int bus = 0;
        double ratio = 1;   ///< Per unit of the bus's voltage.
        double nominal = 1; ///< NOMV, in the same unit.
        double shiftDeg = 0;
        BranchRatings ratings;
        bool shiftsPhase = false;
        int table = 0;
    };
    struct Transformer {
        int line = 0;
        std::string name;
        std::string circuit;
        int status = 1;
        std::vector<Winding> windings;
        std::array<Impedance, 3> between; ///< 1-2, 2-3 and 3-1, on the system's base.
        bool correctsPairs = false;       ///< ZCOD: the tables apply to those, not to the legs.
        double starVoltagePu = 1;
        double starAngleDeg = 0;
    };

    Winding readWinding(const Record& record, int bus, int unitCode, const std::string& label);
    Impedance readImpedance(const Record& record, int pair, int unitCode) const;
    void addMagnetising(const Record& first, const Winding& winding, double windingMva, const std::string& label);
    std::string labelOf(const Transformer& transformer) const;
    Impedance correction(const Transformer& transformer, int winding);
    void addTwoWindings(const Transformer& transformer);
    void addStar(const Transformer& transformer, long long starNumber);

    CaseImport& import_;
    int version_;
    std::vector<Transformer> transformers_;
    UniqueLabels labels_;
    std::map<int, std::map<double, Impedance>> tables_; ///< Factors by ratio or angle.
};

} // namespace gridwright::psse
