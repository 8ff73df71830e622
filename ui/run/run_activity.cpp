#include "ui/run/run_activity.h"

#include "engine/model/text.h"
#include "ui/common/text.h"

#include <QObject>

namespace gridwright {

void RunActivity::follow(const Progress& progress) {
    // Building the first plan counts iterations too, and goes on until there is one.
    if (phase == Phase::Mending && progress.phase == Phase::Searching && !progress.best)
        return;
    phase = progress.phase;
    overloadMw = progress.overloadMw;
    mostOverloadMw = std::max(mostOverloadMw, overloadMw.value_or(0));
}

std::optional<double> RunActivity::shareMended() const {
    if (!overloadMw || mostOverloadMw <= 0 || mostOverloadMw == infinity)
        return std::nullopt;
    return 1 - *overloadMw / mostOverloadMw;
}

QString RunActivity::inWords() const {
    const QString doing = toQt(phaseInWords(phase));
    return overloadMw && *overloadMw < infinity
               ? QObject::tr("%1: %2 MW of overload remain.")
                     .arg(doing, toQt(formatNumber(*overloadMw, *overloadMw < 10 ? 1 : 0)))
               : doing + "…";
}

} // namespace gridwright
