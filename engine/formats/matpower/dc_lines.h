#pragma once

#include "engine/formats/common/case_import.h"

#include <functional>

// A row of mpc.dcline: the buses, status, PF, PT, QF, QT, VF, VT, PMIN, PMAX, the reactive limits of each end, and
// LOSS0 and LOSS1.
namespace gridwright::matpower {

/// Stands for a reactive limit that is not given, since other readers than MATPOWER stumble over Inf.
inline constexpr double ampleMvar = 9999;

/// Gives the number in a column, counted from 1, or `absent` if the table is narrower.
using DcLineCells = std::function<double(int column, double absent)>;

/// MATPOWER's power flow ignores DC lines unless they are `switchedOn` by toggle_dcline; PowerModels always
/// dispatches them. So one that is not switched on is a link without a schedule.
void addDcLine(CaseImport& import, const DcLineCells& cell, std::string name, bool switchedOn);

/// Of one link that carries `mw`. `buses` are the numbers of its ends, and `voltagesPu` stand in for missing setpoints.
std::vector<double> dcLineRow(const Link& link, double mw, std::pair<double, double> buses,
                              std::pair<double, double> voltagesPu);

} // namespace gridwright::matpower
