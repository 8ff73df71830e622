#pragma once

#include "engine/formats/common/emergency_ratings.h"
#include "engine/formats/common/import_notes.h"
#include "engine/model/finding.h"
#include "engine/model/settings.h"

#include <map>
#include <unordered_map>

// What MATPOWER and PSS/E files have in common: numbered buses with a type, and one snapshot of load and generation.
namespace gridwright {

struct ImportedCase {
    Case network;
    Settings settings;
    ImportNotes notes;
    bool offersEmergencyChoice = false; ///< The second and third ratings give different emergency ratings.
};

enum class BusType { Load = 1, Voltage = 2, Reference = 3, Isolated = 4 };

/// A generator as the files give it. Limits may be infinite.
struct UnitRecord {
    int bus = 0;
    std::string name;
    double mw = 0;
    double mvar = 0;
    double minMw = 0;
    double maxMw = 0;
    double minMvar = 0;
    double maxMvar = 0;
    std::optional<double> voltagePu; ///< Held only where the bus's type says so.
    std::optional<double> costPerMwh;
    bool inService = true;
    std::string unit;
    std::string fuel;
    double quadraticCost = 0;
    std::string costSteps;
};

/// Stands for an infinite limit on a generator or a link.
inline constexpr double unlimitedMw = 1e6;

/// Nothing for an infinite limit.
std::optional<double> boundedLimit(double limit);

/// Throws an InputError that begins with the file and, unless it is 0, the line.
[[noreturn]] void failAtLine(const std::string& file, int line, const std::string& message);

/// Collects the records of a file, repairs what the model cannot take, and says so. Faults are InputErrors.
class CaseImport {
public:
    CaseImport(std::string file, EmergencyFrom emergencyFrom) : file_(std::move(file)), emergency_(emergencyFrom) {}

    Case& network() { return imported_.network; }
    ImportNotes& notes() { return imported_.notes; }

    /// The line that the records from here on come from.
    void setLine(int line) { line_ = line; }
    [[noreturn]] void fail(const std::string& message) const { failAtLine(file_, line_, message); }

    /// Gives the bus its label and state, and returns its position.
    int addBus(double number, double type, Bus bus);
    /// The position of a bus that `who`, such as "The branch", refers to.
    int busAt(double number, std::string_view who) const;
    long long highestBusNumber() const { return highestNumber_; }
    void addLoad(Load load);
    void addUnit(UnitRecord unit);
    /// One without a kind gets the likely one.
    void addCorridor(Corridor corridor, const BranchRatings& ratings);
    /// It needs a schedule. A setpoint of 0 means none.
    void addLink(Link link);

    /// Counts an element for a note such as "Zero reactance is taken as 0.000001 pu: 2 branches (1-2 and 4-7)."
    void adjust(const std::string& what, const std::string& noun, std::string element);
    void leaveOut(const std::string& what, const std::string& noun, std::string element);

    /// A valid case. `format` opens the summary: "MATPOWER case".
    ImportedCase finish(const std::string& format) &&;

private:
    struct Tally {
        std::vector<std::string> ImportNotes::*list;
        std::string what;
        std::string noun;
        int count = 0;
        std::vector<std::string> first;
    };

    void tally(std::vector<std::string> ImportNotes::*list, const std::string& what, const std::string& noun,
               std::string element);
    void noteRow(Table table);
    void addGenerators();
    void chooseReferences();
    bool scheduleReferences();
    void summarise(const std::string& format);

    std::string file_;
    EmergencyRatings emergency_;
    int line_ = 0;
    ImportedCase imported_;
    std::unordered_map<long long, int> positions_;
    long long highestNumber_ = 0;
    std::vector<BusType> types_;
    std::vector<UnitRecord> units_;
    std::map<Table, std::vector<int>> lines_;
    std::vector<Tally> tallies_;
};

} // namespace gridwright
