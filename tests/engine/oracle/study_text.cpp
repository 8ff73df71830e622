#include "tests/engine/oracle/study_text.h"

#include <QLocale>
#include <QStringList>

namespace gridwright::oracle {
namespace {

QString cellText(const QString& key, const std::optional<double>& value, std::optional<double> usual = {}) {
    return value && value != usual ? ' ' + key + '=' + numberText(*value) : QString();
}

QString profileText(const QString& key, const Profile& profile) {
    QStringList values;
    for (const double value : profile)
        values << numberText(value);
    return values.empty() ? QString() : ' ' + key + '=' + values.join('/');
}

QString settingsText(const Case& network, const Settings& settings) {
    QString text = QString("%1 buses, %2%3")
                       .arg(network.buses.size())
                       .arg(settings.dispatch == Dispatch::Fixed ? "fixed" : "reschedule",
                            settings.security == Security::None ? "" : ", n-1");
    if (settings.security != Security::None)
        text += QString(settings.outages == Outages::All      ? ""
                        : settings.outages == Outages::Meshed ? " meshed"
                                                              : " listed") +
                (settings.emergencyRatings ? "" : " emergency_ratings=off") +
                (settings.isPreventive() ? " preventive" : "");
    if (settings.dispatch == Dispatch::Fixed && settings.slack == Slack::Distributed)
        text += " distributed";
    text += cellText("emergency", settings.emergencyFactor, 1) + cellText("tolerance", settings.shedToleranceMw) +
            cellText("base_mva", network.baseMva, 100) + cellText("scenarios", countOf(network.scenarios), 1);
    for (int stage = 1; stage < countOf(network.stages); ++stage)
        text += cellText(QString("stage%1_factor").arg(stage + 1), network.discountFactor(stage));
    for (const Bus& bus : network.buses)
        text += bus.reference ? " reference=" + QString::fromStdString(bus.label) : QString();
    return text;
}

} // namespace

QString numberText(double value) {
    return QString::number(value, 'g', QLocale::FloatingPointShortest);
}

QString planText(const Plan& plan) {
    QStringList stages;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        QStringList additions;
        for (int row = 0; row < plan.projects(); ++row) {
            if (plan.at(stage, row) != 0)
                additions << QString("c%1+%2").arg(row).arg(plan.at(stage, row));
        }
        stages << additions.join(' ');
    }
    return '{' + stages.join(" | ") + '}';
}

QString studyText(const test::RandomStudy& study) {
    const Case& network = *study.network;
    const auto label = [&](int bus) { return QString::fromStdString(network.buses[bus].label); };
    QStringList lines{settingsText(network, study.settings)};
    for (const Load& load : network.loads)
        lines << "load " + label(load.bus) + profileText("mw", load.mw);
    for (const Generator& own : network.generators)
        lines << "gen " + label(own.bus) + profileText("fixed", own.scheduledMw) + profileText("min", own.minMw) +
                     profileText("max", own.maxMw) + cellText("in_service", own.inService ? 1 : 0, 1);
    for (int row = 0; const Corridor& own : network.corridors)
        lines << QString("c%1 %2-%3").arg(row++).arg(label(own.from), label(own.to)) + cellText("x", own.reactancePu) +
                     cellText("rating", own.capacityMw) + cellText("existing", own.existing) +
                     cellText("min_new", own.minNew, 0) + cellText("max_new", own.maxNew, 0) +
                     (own.maxNew > 0 ? cellText("cost", own.cost) : QString()) + cellText("tap", own.tap, 1) +
                     cellText("shift", own.shiftDeg, 0) + cellText("angle_min", own.minAngleDeg) +
                     cellText("angle_max", own.maxAngleDeg) + cellText("in_service", own.inService ? 1 : 0, 1) +
                     cellText("emergency", own.emergencyMw) + cellText("outage", own.outage ? 1 : 0, 1) +
                     (own.transformer.empty() ? "" : " winding");
    for (const Link& own : network.links)
        lines << QString("link %1-%2").arg(label(own.from), label(own.to)) + cellText("existing", own.existing) +
                     cellText("rating", own.capacityMw) + cellText("min", own.minMw) +
                     profileText("fixed", own.scheduledMw) + cellText("loss", own.lossMw, 0) +
                     cellText("in_service", own.inService ? 1 : 0, 1);
    for (const ContingencyItem& own : network.contingencies)
        lines << QString::fromStdString(own.contingency + ' ' + own.kind) + cellText("row", own.row);
    return "    " + lines.join("\n    ");
}

} // namespace gridwright::oracle
