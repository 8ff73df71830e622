#include "engine/formats/matpower/dc_lines.h"

#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <cmath>

namespace gridwright::matpower {
namespace {

/// The same transfers, counted from the other end: what enters there is the loss less the old flow.
void turnRound(Link& link) {
    std::swap(link.from, link.to);
    std::swap(link.fromVoltagePu, link.toVoltagePu);
    std::swap(link.fromMinMvar, link.toMinMvar);
    std::swap(link.fromMaxMvar, link.toMaxMvar);
    link.scheduledMw = {link.lossMw - link.scheduledMw[0]};
    link.capacityMw = link.lossMw - *std::exchange(link.minMw, link.lossMw - link.capacityMw);
}

} // namespace

void addDcLine(CaseImport& import, const DcLineCells& cell, std::string name, bool switchedOn) {
    const std::string label = concat(cell(1, 0), "-", cell(2, 0));
    const double mw = cell(4, 0);
    Link link{.from = import.busAt(cell(1, 0), "The DC line"),
              .to = import.busAt(cell(2, 0), "The DC line"),
              .name = std::move(name),
              .capacityMw = std::clamp(cell(11, mw), -unlimitedMw, unlimitedMw),
              .scheduledMw = {0},
              .minMw = std::clamp(cell(10, mw), -unlimitedMw, unlimitedMw),
              .inService = cell(3, 0) > 0};
    if (std::abs(cell(10, mw)) > unlimitedMw || std::abs(cell(11, mw)) > unlimitedMw)
        import.adjust("An infinite limit on a transfer is taken as 1,000,000 MW", "DC line", label);
    if (link.minMw > link.capacityMw) {
        import.adjust("A minimum transfer above the maximum is lowered to it", "DC line", label);
        link.minMw = link.capacityMw;
    }
    if (switchedOn) {
        link.scheduledMw = {mw};
        link.lossMw = cell(16, 0) + cell(17, 0) * std::abs(mw);
        link.fromVoltagePu = cell(8, 0);
        link.toVoltagePu = cell(9, 0);
        link.fromMinMvar = boundedLimit(cell(12, -infinity));
        link.fromMaxMvar = boundedLimit(cell(13, infinity));
        link.toMinMvar = boundedLimit(cell(14, -infinity));
        link.toMaxMvar = boundedLimit(cell(15, infinity));
        if (cell(17, 0) != 0 && mw != 0)
            import.adjust("A DC line's loss stays what it is at the file's transfer", "DC line", label);
    } else if (link.inService) {
        import.adjust("Without toggle_dcline, a DC line has no schedule and no loss, as in MATPOWER's power flow, "
                      "and carries power only with rescheduling",
                      "DC line", concat(label, " of ", mw, " MW"));
    }
    // With a schedule, the share is in the fixed loss already.
    if (const double share = cell(17, 0); link.scheduledMw[0] == 0 && share > 0 && share < 1)
        link.lossShare = share;
    if (-*link.minMw > link.capacityMw) {
        import.adjust("A DC line that may carry more backwards than forwards is turned round", "DC line", label);
        turnRound(link);
    }
    import.addLink(std::move(link));
}

std::vector<double> dcLineRow(const Link& link, double mw, std::pair<double, double> buses,
                              std::pair<double, double> voltagesPu) {
    const auto limit = [](std::optional<double> mvar, std::optional<double> setpoint, double sign) {
        return mvar.value_or(setpoint ? sign * ampleMvar : 0);
    };
    return {buses.first,
            buses.second,
            link.inService ? 1.0 : 0.0,
            mw,
            mw - link.lossMw,
            0,
            0,
            link.fromVoltagePu.value_or(voltagesPu.first),
            link.toVoltagePu.value_or(voltagesPu.second),
            link.minMw.value_or(-link.capacityMw),
            link.capacityMw,
            limit(link.fromMinMvar, link.fromVoltagePu, -1),
            limit(link.fromMaxMvar, link.fromVoltagePu, 1),
            limit(link.toMinMvar, link.toVoltagePu, -1),
            limit(link.toMaxMvar, link.toVoltagePu, 1),
            link.lossMw,
            mw == 0 ? link.lossShare : 0};
}

} // namespace gridwright::matpower
