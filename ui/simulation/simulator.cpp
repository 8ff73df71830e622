#include "ui/simulation/simulator.h"

#include "engine/model/changes.h"
#include "engine/model/economics.h"
#include "ui/common/text.h"

namespace gridwright {
namespace {

Settings settingsOfHours(const Settings& settings) {
    Settings kept{.security = settings.security, .onlyStage = settings.onlyStage};
    if (settings.security != Security::None) {
        kept.emergencyFactor = settings.emergencyFactor;
        kept.outages = settings.outages;
        kept.emergencyRatings = settings.emergencyRatings;
    }
    return forHours(kept);
}

/// Fuels change no cost, but they do change what is plotted.
bool sameSimulatedData(const Case& a, const Case& b) {
    return &a == &b || (sameElectricalData(a, b) &&
                        std::ranges::equal(a.generators, b.generators, {}, &Generator::fuel, &Generator::fuel));
}

bool sameEquipmentRows(const Case& a, const Case& b) {
    const auto ends = [](const auto& branch) { return std::pair(branch.from, branch.to); };
    return a.buses.size() == b.buses.size() && std::ranges::equal(a.corridors, b.corridors, {}, ends, ends) &&
           std::ranges::equal(a.links, b.links, {}, ends, ends) &&
           std::ranges::equal(a.loads, b.loads, {}, &Load::bus, &Load::bus) &&
           std::ranges::equal(a.generators, b.generators, {}, &Generator::bus, &Generator::bus);
}

/// Where the hourly values are too many to keep, the year's sums are still worth having. Null after a stop.
std::shared_ptr<const Simulation> simulateInDetail(const HoursQuestion& question, const Plan& plan,
                                                   SimulationRequest request) {
    std::optional<Simulation> simulation;
    try {
        request.keepsHourlyValues = true;
        simulation = simulate(question.network, question.settings, plan, request);
    } catch (const InputError& tooMany) {
        request.keepsHourlyValues = false;
        simulation = simulate(question.network, question.settings, plan, request);
        if (simulation)
            simulation->notes.emplace_back(tooMany.what());
    }
    return simulation ? std::make_shared<const Simulation>(std::move(*simulation)) : nullptr;
}

} // namespace

HoursQuestion HoursQuestion::of(std::shared_ptr<const Case> network, const Settings& settings,
                                const std::shared_ptr<const Plan>& plan) {
    return {std::move(network), settingsOfHours(settings), plan && !plan->additions().empty() ? *plan : Plan()};
}

bool HoursQuestion::hasSameStudy(const HoursQuestion& other) const {
    return network && other.network && settings == other.settings && sameSimulatedData(*network, *other.network);
}

Simulator::Simulator(Document& document, ShownPlan& shown, const RunWorker& worker)
    : document_(document), shown_(shown) {
    connect(&document, &Document::wasReset, this, [this] {
        job_.cancel();
        result_.reset();
        fit_ = {};
        pending_ = {};
        followRun();
    });
    const auto followEdit = [this] {
        failure_.clear();
        emit changed();
    };
    connect(&document, &Document::caseChanged, this, followEdit);
    connect(&document, &Document::settingsChanged, this, followEdit);
    connect(&shown, &ShownPlan::runChanged, this, &Simulator::followRun);
    connect(&worker, &RunWorker::started, this, &Simulator::stop);
}

bool Simulator::isOffered() const {
    return document_.kind().hasNetwork() && (!document_.network().hours.empty() || shown_.isOfTotalCost() ||
                                             document_.settings().objective == Objective::TotalCost);
}

HoursQuestion Simulator::ask(const Settings& settings) const {
    return HoursQuestion::of(document_.snapshot(), settings, shown_.ownPlan());
}

void Simulator::start() {
    begin(ask(document_.settings()));
}

void Simulator::stop() {
    job_.cancel();
    emit changed();
}

void Simulator::followRun() {
    failure_.clear();
    if (shown_.hasFinishedPlan() && shown_.fitsDocument() && shown_.isOfTotalCost() &&
        !document_.isOutdated(*shown_.run())) {
        HoursQuestion wanted = ask(shown_.run()->settings);
        if (result_ && wanted.isSame(result_->question))
            job_.cancel();
        else if (!isBusy() || !wanted.isSame(pending_))
            return begin(std::move(wanted));
    }
    emit changed();
}

void Simulator::begin(HoursQuestion question) {
    failure_.clear();
    pending_ = std::move(question);
    share_ = std::make_shared<std::atomic<double>>();
    // Trying one plan after another leaves the existing network as it was. Its names may have changed, though.
    const bool knowsBefore =
        result_ && result_->question.network == pending_.network && result_->question.settings == pending_.settings;
    job_.start(
        [question = pending_, name = pending_.hasPlan() ? toQt(shown_.run()->name) : QString(), share = share_,
         known = knowsBefore ? result_->before : nullptr,
         threads = document_.request().threads](const std::stop_token& stop) {
            const int parts = known || !question.hasPlan() ? 1 : 2;
            const auto simulatePart = [&](const Plan& plan, int part) {
                const ShareSink sink = [&](double done) { *share = (part + done) / parts; };
                return simulateInDetail(question, plan, {.threads = threads, .stop = stop, .sink = sink});
            };
            std::shared_ptr<const Simulation> before = known ? known : simulatePart(Plan(), 0);
            std::shared_ptr<const Simulation> after =
                before && question.hasPlan() ? simulatePart(question.plan, parts - 1) : nullptr;
            return std::make_shared<const Simulated>(
                Simulated{question, name, Timeline(question.network->hours), std::move(before), std::move(after)});
        },
        [this, asked = settingsOfHours(document_.settings())](std::shared_ptr<const Simulated> result) {
            result_ = std::move(result);
            studySettings_ = asked;
            fit_ = {};
            emit changed();
        },
        [this](const QString& message) {
            failure_ = withColumnTitles(message);
            emit changed();
        });
    emit changed();
}

const Simulator::Fit& Simulator::fit() const {
    if (fit_.present != document_.snapshot()) {
        const Case& simulated = *result_->question.network;
        fit_ = {document_.snapshot(), sameSimulatedData(simulated, document_.network()),
                sameEquipmentRows(simulated, document_.network())};
    }
    return fit_;
}

bool Simulator::isOfShownPlan() const {
    return fitsDocument() && !shown_.isLive() && ask({}).plan == result_->question.plan;
}

bool Simulator::isOutdated() const {
    const Settings now = settingsOfHours(document_.settings());
    return result_ && (!fit().hasSameData || (now != studySettings_ && now != result_->question.settings));
}

QString Simulator::whyStale() const {
    if (!result_)
        return {};
    QString reason;
    if (!fit().hasSameData) {
        const QString changes = toQt(changesInWords(*result_->question.network, document_.network()));
        reason = tr("Outdated. Changed since this simulation: %1.").arg(changes.isEmpty() ? tr("the fuels") : changes);
    } else if (isOutdated()) {
        reason = tr("Outdated. The settings for security or stages have changed since this simulation.");
    } else if (!isOfShownPlan()) {
        reason = result_->after
                     ? tr("This simulation is of %1, not of the plan that is shown now.").arg(result_->planName)
                     : tr("This simulation is of the existing network, without the plan that is shown now.");
    }
    return reason.isEmpty() || isBusy() || shown_.isLive() ? reason : tr("%1 Press Simulate to renew it.").arg(reason);
}

} // namespace gridwright
