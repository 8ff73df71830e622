// How the view follows its scene, and what it leaves to the background: large sheets, and the layout.
#include "ui/diagram/diagram_view.h"

#include "ui/diagram/drawing_edits.h"

namespace gridwright::diagram {
namespace {

/// The sheet of so many buses takes about as long as a frame.
constexpr int mostBusesAtOnce = 3000;

int busesWanted(const Scene& scene) {
    const auto hidden = static_cast<int>(std::ranges::count(scene.hiddenBuses, true));
    return scene.onlyBuses ? countOf(*scene.onlyBuses) : countOf(scene.network->buses) - hidden;
}

auto rowCountsOf(const Case& network) {
    return std::tuple(network.buses.size(), network.corridors.size(), network.links.size(), network.generators.size(),
                      network.loads.size(), network.storage.size());
}

bool sameConnections(const Case& a, const Case& b) {
    const auto ends = [](const Corridor& corridor) { return std::pair(corridor.from, corridor.to); };
    return std::ranges::equal(a.buses, b.buses, {}, &Bus::label, &Bus::label) &&
           std::ranges::equal(a.corridors, b.corridors, {}, ends, ends);
}

} // namespace

void DiagramView::setScene(Scene scene) {
    const bool hasSameRows = rowCountsOf(*scene.network) == rowCountsOf(*scene_.network);
    scene_ = std::move(scene);
    ++sceneNumber_;
    if (busesWanted(scene_) <= mostBusesAtOnce) {
        builder_.cancel();
        adoptDrawing({scene_, buildSheet(scene_), sceneNumber_});
    } else {
        if (!hasSameRows)
            outline_ = buildOutline(scene_);
        // A build that is under way may end first, or nothing would be seen to move during a drag.
        if (!hasSameRows || !isDrawing())
            startBuilding();
        setSpotlight(scene_.spotlight);
    }
    if (isArranging() && !sameConnections(*beingArranged_, *scene_.network))
        stopArranging();
    if (!isArranging() && lacksPositions(*scene_.network))
        arrangeMissing();
}

void DiagramView::startBuilding() {
    builder_.start(
        [scene = scene_, number = sceneNumber_](const std::stop_token&) {
            return Drawing{scene, buildSheet(scene), number};
        },
        [this](Drawing drawing) {
            if (drawing.number != sceneNumber_)
                startBuilding();
            adoptDrawing(std::move(drawing));
        },
        [this](const QString& message) {
            failure_ = tr("The diagram could not be drawn: %1").arg(message);
            update();
        });
}

void DiagramView::adoptDrawing(Drawing drawing) {
    camera_.zoom *= drawn_.sheet.spread / drawing.sheet.spread;
    drawn_ = std::move(drawing);
    drawn_.scene.spotlight = scene_.spotlight;
    outline_.reset();
    emit sceneChanged();
    reframe();
    while (!waiting_.empty() && waiting_.front().first <= drawn_.number) {
        const std::function<void()> act = std::move(waiting_.front().second);
        waiting_.erase(waiting_.begin());
        act();
    }
}

void DiagramView::whenDrawn(const std::function<void()>& act) {
    if (isDrawing())
        waiting_.emplace_back(sceneNumber_, act);
    else
        act();
}

void DiagramView::setSpotlight(Selection items) {
    scene_.spotlight = std::move(items);
    if (!outline_)
        drawn_.scene.spotlight = scene_.spotlight;
    labelledArea_ = {};
    update();
}

void DiagramView::arrangeMissing() {
    startArranging(Arrangement::Missing, [this, network = scene_.network](Arranged arranged) {
        Case placed = std::move(arranged.second);
        if (scene_.network != network) {
            placed = *scene_.network;
            placeMissing(placed, arranged.first);
        }
        adoptPositions(std::move(placed));
    });
}

void DiagramView::adoptPositions(Case placed) {
    Scene scene = scene_;
    scene.network = std::make_shared<const Case>(std::move(placed));
    setScene(std::move(scene));
}

void DiagramView::arrange(Arrangement arrangement, const std::function<void(const Positions&)>& done) {
    startArranging(arrangement, [done](const Arranged& arranged) { done(arranged.first); });
}

void DiagramView::startArranging(Arrangement arrangement, const std::function<void(Arranged)>& done) {
    beingArranged_ = scene_.network;
    arrangedPercent_ = std::make_shared<std::atomic<int>>();
    failure_.clear();
    progressTimer_.start();
    arranger_.start(
        [network = beingArranged_, arrangement, percent = arrangedPercent_](const std::stop_token& stop) {
            // The copy of a large case is made here, so that the window need not wait for it.
            Arranged arranged(arrangeBuses(*network, arrangement, stop, *percent), *network);
            if (!arranged.first.empty())
                placeMissing(arranged.second, arranged.first);
            return arranged;
        },
        [this, done](Arranged arranged) {
            stopArranging();
            done(std::move(arranged));
        },
        [this](const QString& message) {
            stopArranging();
            failure_ = tr("The buses could not be arranged: %1").arg(message);
        });
}

void DiagramView::stopArranging() {
    arranger_.cancel();
    beingArranged_.reset();
    progressTimer_.stop();
    update();
}

} // namespace gridwright::diagram
