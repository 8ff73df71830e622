#include "ui/diagram/label_texts.h"

#include "engine/model/text.h"
#include "engine/study/wording.h"
#include "ui/common/text.h"
#include "ui/diagram/selections.h"

namespace gridwright::diagram {
namespace {

QString voltageOf(const Bus& bus) {
    return bus.baseKv ? kilovoltText(*bus.baseKv) : QString();
}

QString joinedParts(QStringList parts) {
    parts.removeAll(QString());
    return parts.join(", ");
}

/// "Abel – Adams"; empty if neither end has a name.
QString namesOfEnds(const Bus& from, const Bus& to) {
    const auto nameOf = [](const Bus& bus) { return toQt(bus.name.empty() ? bus.label : bus.name).simplified(); };
    return from.name.empty() && to.name.empty() ? QString() : nameOf(from) + " – " + nameOf(to);
}

} // namespace

QString labelWithName(const Bus& bus) {
    const bool holdsLabel = (' ' + bus.name + ' ').find(' ' + bus.label + ' ') != std::string::npos;
    return toQt(holdsLabel ? bus.name : bus.label + ' ' + bus.name).simplified();
}

QString busDetail(const Scene& scene, const Sheet& sheet, int bus) {
    const ColourKey& key = sheet.key;
    if (key.labels == ColourKey::Labels::Prices)
        return priceText(*scene.simulated(), bus);
    const bool isInRegion = !key.ofBus.empty() && key.swatches[key.ofBus[bus]].shape;
    return joinedParts({voltageOf(scene.network->buses[bus]),
                        isInRegion ? key.title.toLower() + ' ' + key.swatches[key.ofBus[bus]].text : QString()});
}

QStringList addedTexts(const Scene& scene, int corridor) {
    const QString total = QString("+%1").arg(scene.added(corridor));
    if (scene.network->stages.size() < 2)
        return {total};
    QStringList parts;
    QStringList stages;
    for (int stage = 0; stage <= scene.stage; ++stage) {
        if (const int count = scene.addedIn(stage, corridor); count > 0) {
            parts.append(QObject::tr("+%1 S%2").arg(count).arg(stage + 1));
            stages.append(QString::number(stage + 1));
        }
    }
    return {parts.join(", "), QObject::tr("%1 S%2").arg(total, stages.join(',')), total};
}

Label spotlightLabel(const Scene& scene) {
    const Case& network = *scene.network;
    const Selection& items = scene.spotlight;
    Label label{.kind = Label::Kind::Spotlight};
    if (!items.corridors.empty()) {
        const int row = items.corridors.front();
        const Bus& from = network.buses[network.corridors[row].from];
        const Bus& to = network.buses[network.corridors[row].to];
        const bool isWinding = !network.corridors[row].transformer.empty();
        const bool hasTwoVoltages = from.baseKv && to.baseKv && from.baseKv != to.baseKv && !isWinding;
        const CorridorFlow* flow = scene.flow(row);
        label.text = joinedParts({toQt(branchLabel(network, row)),
                                  (hasTwoVoltages ? toQt(concat(*from.baseKv, "/")) + voltageOf(to) : voltageOf(from)),
                                  flow && flow->loading ? loadingText(*flow) : QString()});
        label.detail = isWinding ? QString() : namesOfEnds(from, to);
    } else if (!items.links.empty()) {
        const Bus& from = network.buses[network.links[items.links.front()].from];
        const Bus& to = network.buses[network.links[items.links.front()].to];
        label.text = QObject::tr("DC link %1-%2").arg(toQt(from.label), toQt(to.label));
        label.detail = namesOfEnds(from, to);
    } else {
        const int row = items.buses.empty() ? busesTouched(network, items).front() : items.buses.front();
        const Bus& bus = network.buses[row];
        label.text = (!items.buses.empty()       ? QString("%1")
                      : !items.loads.empty()     ? QObject::tr("Load at %1")
                      : items.generators.empty() ? QObject::tr("Storage at %1")
                                                 : QObject::tr("Generator at %1"))
                         .arg(labelWithName(bus));
        const SimulatedState* state = scene.simulated();
        label.detail = joinedParts({voltageOf(bus), state ? priceText(*state, row) : QString()});
    }
    return label;
}

} // namespace gridwright::diagram
