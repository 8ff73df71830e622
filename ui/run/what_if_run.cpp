#include "ui/run/what_if_run.h"

#include "engine/model/what_if.h"
#include "engine/study/insight.h"
#include "engine/study/runner.h"

#include <algorithm>

namespace gridwright {

WhatIfRun::WhatIfRun(Document& document) : document_(document) {
    connect(&document, &Document::wasReset, this, [this] {
        watched_ = false;
        renew();
    });
    connect(&document, &Document::caseChanged, this, [this](Document::Change change) {
        if (change.rows || change.electrical)
            renew();
    });
    for (const auto changed : {&Document::whatIfChanged, &Document::settingsChanged})
        connect(&document, changed, this, &WhatIfRun::renew);
    renew();
}

void WhatIfRun::renew() {
    job_.cancel();
    run_.reset();
    if (document_.kind().hasNetwork()) {
        run_ = std::make_shared<const Run>(Run{.name = tr("What-if").toStdString(),
                                               .network = document_.snapshot(),
                                               .settings = document_.settings(),
                                               .plan = planWith(document_.network(), document_.whatIf())});
        if (watched_ || !document_.whatIf().empty())
            startCheck();
    }
    emit renewed();
}

void WhatIfRun::setWatched(bool watched) {
    if (!std::exchange(watched_, watched) && watched)
        checkAgain();
    else if (!watched && document_.whatIf().empty())
        job_.cancel();
}

void WhatIfRun::checkAgain() {
    if (!run_ || run_->verdict || isChecking())
        return;
    startCheck();
    emit checked();
}

void WhatIfRun::startCheck() {
    whyUnchecked_ = tr("Checking…");
    if (run_->settings.security == Security::None || run_->settings.objective == Objective::TotalCost)
        return checkInFull();
    // The outages of a large grid take long, so the intact network is answered first.
    job_.start(
        [order = run_](const std::stop_token& stop) {
            Settings intact = order->settings;
            intact.security = Security::None;
            return check(order->network, intact, order->plan.value_or(Plan()), stop).status;
        },
        [this](Status intact) {
            checkInFull();
            leaveUnchecked(intact == Status::Feasible ? tr("Feasible with the network intact. Checking the outages…")
                           : intact == Status::Infeasible
                               ? tr("Not feasible, even with the network intact. Checking the outages…")
                               : tr("Checking the outages…"));
        },
        [this](const QString& message) { refuse(message); });
}

void WhatIfRun::checkInFull() {
    job_.start(
        [order = run_](const std::stop_token& stop) {
            return check(order->network, order->settings, order->plan.value_or(Plan()), stop);
        },
        [this](Run run) {
            run.name = run_->name;
            run_ = std::make_shared<const Run>(std::move(run));
            emit checked();
        },
        [this](const QString& message) { refuse(message); });
}

void WhatIfRun::refuse(const QString& message) {
    leaveUnchecked(tr("It cannot be checked. %1").arg(message));
}

void WhatIfRun::stopChecking() {
    job_.cancel();
    leaveUnchecked(tr("Not checked: the check was stopped."));
}

void WhatIfRun::leaveUnchecked(const QString& reason) {
    whyUnchecked_ = reason;
    emit checked();
}

bool WhatIfRun::isKept() const {
    return run_ && std::ranges::any_of(document_.runs(), [this](const auto& kept) {
               return kept->plan == run_->plan && sameQuestion(*kept, *run_);
           });
}

std::optional<QString> WhatIfRun::keep() {
    if (!run_ || !run_->verdict)
        return std::nullopt;
    auto copy = std::make_shared<Run>(*run_);
    const auto isTaken = [&](const auto& kept) { return kept->name == copy->name; };
    int number = 0;
    do {
        copy->name = tr("What-if %1").arg(++number).toStdString();
    } while (std::ranges::any_of(document_.runs(), isTaken));
    document_.addRun(copy);
    return QString::fromStdString(copy->name);
}

} // namespace gridwright
