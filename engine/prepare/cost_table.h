#pragma once

#include "engine/model/case.h"

#include <array>
#include <map>

namespace gridwright {

/// What a circuit of one voltage is like, and what it costs.
struct VoltageClass {
    double kv = 0;
    double lineCostPerKm = 0;
    double baysCost = 0; ///< The switchgear at both ends of one circuit.
    double transformerCostPerMva = 0;
    double ratingMw = 0;
    double reactanceOhmPerKm = 0;
    double surgeImpedanceOhm = 0;

    bool operator==(const VoltageClass&) const = default;
};

struct CostColumn {
    std::string_view key;
    std::string_view title;
    double VoltageClass::*member;
    bool isMoney;
    std::string_view help;
};

inline constexpr std::array<CostColumn, 7> costColumns{{
    {"kv", "Voltage (kV)", &VoltageClass::kv, false, "A circuit takes the row whose voltage is nearest to its own."},
    {"line_cost_per_km", "Line per km", &VoltageClass::lineCostPerKm, true, "The cost of one circuit for each km."},
    {"bays_cost", "Bays", &VoltageClass::baysCost, true, "The switchgear at both ends of one circuit."},
    {"transformer_cost_per_mva", "Transformer per MVA", &VoltageClass::transformerCostPerMva, true,
     "The cost for each MVA of a transformer whose higher voltage this is."},
    {"capacity_mw", "Rating (MW)", &VoltageClass::ratingMw, false, "The typical rating of one circuit."},
    {"reactance_ohm_per_km", "Reactance (Ω/km)", &VoltageClass::reactanceOhmPerKm, false,
     "Gives a line's length from its reactance, and a new line's reactance from its length."},
    {"surge_impedance_ohm", "Surge impedance (Ω)", &VoltageClass::surgeImpedanceOhm, false,
     "Gives the surge-impedance loading, and a new line's charging."},
}};

struct CostTable {
    std::string costUnit;
    std::vector<VoltageClass> classes;

    bool operator==(const CostTable&) const = default;

    /// The class whose voltage is nearest by ratio.
    const VoltageClass& nearest(double kv) const;
};

/// Rough placeholders of the right order for overhead lines, in M$.
CostTable placeholderCosts();

/// Throws InputError.
void requireValid(const CostTable& table);

/// The table in another multiple of its currency, as from M$ to k$. Nothing if the currencies differ.
std::optional<CostTable> inUnit(CostTable table, const std::string& costUnit);

/// Estimates what a snapshot does not say about its circuits. A winding stands for its whole transformer.
class Estimator {
public:
    /// The case and the table must outlive it. `assumedKv` stands in where a bus has no voltage.
    Estimator(const Case& network, const CostTable& table, double assumedKv);

    bool knowsVoltage(const Corridor& corridor) const;
    double busKv(int bus) const;
    bool isTransformer(const Corridor& corridor) const;
    bool sameVoltage(int bus, int other) const;

    /// The stated length, or else the one that its reactance implies.
    double lengthKm(const Corridor& line) const;
    /// Of its voltage class; for a transformer, of the second highest.
    double typicalRatingMw(const Corridor& corridor) const;
    /// By St. Clair's curve.
    double loadabilityMw(const Corridor& line) const;
    /// Of one circuit.
    double cost(const Corridor& corridor) const;
    /// A line with the impedance of its length, without a rating or a price.
    Corridor newLine(int from, int to, double lengthKm) const;

private:
    /// The buses that it joins, without a star bus.
    std::vector<int> terminals(const Corridor& corridor) const;
    /// Of its terminals, the highest first.
    std::vector<double> voltagesKv(const Corridor& corridor) const;
    double higherKv(const Corridor& corridor) const;
    double baseOhm(double kv) const { return kv * kv / network_.baseMva; }

    const Case& network_;
    const CostTable& table_;
    double assumedKv_;
    bool hasResistances_;
    std::map<std::string, std::vector<int>> windingBuses_; ///< By transformer.
};

} // namespace gridwright
