#include "ui/common/report_column.h"

#include "engine/model/basics.h"
#include "engine/model/text.h"
#include "ui/common/text.h"

namespace gridwright {

ReportCell numberCell(std::optional<double> number, int decimals) {
    return {number ? toQt(formatNumber(*number, decimals)) : QString(), number.value_or(-infinity)};
}

ReportCell loadingCell(std::optional<double> loading, bool overloaded) {
    ReportCell cell = numberCell(loading ? std::optional(100 * *loading) : std::nullopt, 1);
    if (overloaded) {
        cell.tone = Tone::Bad;
        cell.text.prepend("! ");
    }
    return cell;
}

ReportCell circuitsCell(int before, int after) {
    return before == after ? numberCell(after)
                           : ReportCell{QString("%1 → %2").arg(before).arg(after), after + 0.5, Tone::Accent};
}

} // namespace gridwright
