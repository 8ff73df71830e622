// Which of the settings form's fields and choices are in sight.
#include "ui/run/settings_form.h"

#include "engine/model/radial.h"
#include "ui/common/text.h"

#include <QFormLayout>
#include <numeric>

namespace gridwright {
namespace {

bool offersOutageLists(const Case& network) {
    if (!network.contingencies.empty())
        return true;
    const std::vector<bool> radial = radialProjects(network);
    return std::find(radial.begin(), radial.end(), true) != radial.end();
}

/// Whether schedule and load differ in some stage or scenario.
bool needsSlack(const Case& network) {
    for (int condition = 0; condition < network.conditionCount() && network.hasSchedule(); ++condition) {
        const std::vector<double> loadsMw = busLoadsMw(network, condition);
        double gapMw = std::reduce(loadsMw.begin(), loadsMw.end());
        for (const Bus& bus : network.buses)
            gapMw += bus.inService ? bus.shuntMw : 0;
        for (const Link& link : network.links)
            gapMw += network.isLive(link) ? link.existing * link.lossMw : 0;
        for (const Generator& generator : network.generators)
            gapMw -= network.isLive(generator) ? valueAt(generator.scheduledMw, condition) : 0;
        if (std::abs(gapMw) > 1e-6)
            return true;
    }
    return false;
}

} // namespace

void SettingsForm::setFieldVisible(const QString& key, bool visible) {
    auto* field = findChild<QWidget*>(key);
    (folded_->isAncestorOf(field) ? rare_ : common_)->setRowVisible(field, visible);
}

/// A rule shows where it can change the result, or has been changed.
void SettingsForm::offerRules() {
    const Case& network = document_.network();
    const Settings& settings = document_.settings();
    const Settings usual;
    const bool secure = settings.security == Security::SingleOutage;
    const bool fixed = settings.dispatch == Dispatch::Fixed;
    const bool ofPeak = settings.objective != Objective::TotalCost;
    const auto hasEmergencyRating = [](const Corridor& own) { return own.emergencyMw.has_value(); };
    setFieldVisible("outages", secure && (settings.outages != usual.outages || offersOutageLists(network)));
    setFieldVisible("redispatch", ofPeak && (settings.redispatch != usual.redispatch || (secure && !fixed)));
    setFieldVisible("slack", ofPeak && (settings.slack != usual.slack || (fixed && needsSlack(network))));
    setFieldVisible("emergency_ratings", !settings.emergencyRatings ||
                                             (secure && std::ranges::any_of(network.corridors, hasEmergencyRating)));
    setFieldVisible("emergency_factor", secure || settings.emergencyFactor != 1);
}

void SettingsForm::offerQuestion() {
    const Settings& settings = document_.settings();
    const bool adequacy = settings.objective == Objective::Adequacy;
    const bool totalCost = settings.objective == Objective::TotalCost;
    QStringList objectives{tr("Least cost"), tr("Most years within a budget")};
    QString help =
        tr("Least cost: the cheapest circuits that serve the load.\nMost years: the plan within the budget that "
           "goes longest without an overload as the load keeps growing.");
    if (totalCost || !document_.network().hours.empty()) {
        objectives.front() = tr("Least cost for the peak");
        objectives << tr("Least total cost");
        help += '\n' + tr("Least total cost: the least yearly charge on the investment plus the cost of operating all "
                          "the hours. Load that is not served has a price, and N-1 is preventive.");
    }
    auto* objective = findChild<Choice*>("objective");
    objective->offer(objectives, static_cast<int>(settings.objective));
    for (QWidget* part : QWidgetList{objective, common_->labelForField(objective)})
        part->setToolTip(asRichText(help));

    const bool applies = document_.kind().hasNetwork() || settings != Settings();
    for (const char* key : {"objective", "security"})
        setFieldVisible(key, applies);
    for (const char* key : {"dispatch", "shed_tolerance_mw"})
        setFieldVisible(key, applies && !totalCost);
    setFieldVisible("budget", adequacy || totalCost || settings.budget);
    setFieldVisible("growth_rate", adequacy);
}

} // namespace gridwright
