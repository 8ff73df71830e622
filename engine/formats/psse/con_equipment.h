#pragma once

#include "engine/formats/common/contingency_import.h"
#include "engine/formats/psse/con_statement.h"

namespace gridwright::psse {

/// Finds equipment as a .con file names it. Where a case has no identifiers, the circuits between two buses and the
/// units at a bus count from 1 in their order. What is missing or ambiguous is a ConFault.
class ConEquipment {
public:
    explicit ConEquipment(const Case& network);

    /// By its number, or by its name with or without its voltage.
    int bus(const ConStatement::Word& word) const;
    /// Two buses, or the three of a transformer. Without an identifier it is the only one, or else circuit 1.
    Equipment circuit(std::vector<int> buses, const std::optional<std::string>& identifier) const;
    Equipment unit(int bus, const std::string& identifier) const;
    Equipment link(std::string_view name) const;

private:
    struct Identified {
        Equipment equipment;
        std::string identifier;
    };

    static Equipment choose(const std::vector<Identified>& among, const std::string& identifier,
                            const std::string& what);

    const Case& network_;
    std::map<std::string, int, std::less<>> busLabels_;
    std::map<std::string, std::vector<int>> busNames_;
    std::map<std::vector<int>, std::vector<Identified>> circuits_; ///< By their buses, in rising order.
    std::vector<std::vector<Identified>> units_;                   ///< By bus.
};

} // namespace gridwright::psse
