#pragma once

#include "engine/formats/common/case_import.h"

#include <span>

// A row of mpc.gencost: the model (1 for points, 2 for a polynomial), the costs of starting and stopping, a count, and
// then the points or the coefficients.
namespace gridwright::matpower {

/// Reads generators' cost curves, and notes what it had to change.
class CostCurves {
public:
    explicit CostCurves(CaseImport& import) : import_(import) {}

    /// A row that cannot be used leaves the unit without a cost.
    void read(std::span<const double> row, UnitRecord& unit);
    void summarise();

private:
    /// False if it gives no curve.
    bool readPolynomial(std::span<const double> coefficients, UnitRecord& unit);
    bool readPoints(std::span<const double> numbers, UnitRecord& unit);
    std::string placeOf(const UnitRecord& unit) const { return "bus " + import_.network().buses[unit.bus].label; }

    CaseImport& import_;
    int quadratic_ = 0;
    int stepped_ = 0;
    bool hasFixedCosts_ = false;
};

/// Rows of different lengths are to be filled with zeros.
std::vector<double> costCurveRow(const Generator& generator);

} // namespace gridwright::matpower
