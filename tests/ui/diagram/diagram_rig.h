#pragma once

#include "engine/formats/study/examples.h"
#include "engine/model/edits.h"
#include "ui/diagram/diagram_editor.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/diagram/geometry.h"

#include <QAction>
#include <QLineEdit>
#include <QTest>

#include <random>

namespace gridwright::test {

/// A user's hands on a real panel.
struct DiagramHands {
    explicit DiagramHands(DiagramPanel& panel) : panel(panel) {}

    const Case& network() const { return document.network(); }
    int steps() { return document.undoStack().index(); }
    QAction* action(const char* name) const { return panel.findChild<QAction*>(name); }
    void waitForLayout() {
        QVERIFY(QTest::qWaitFor([this] { return !editor.isArranging() && !editor.isDrawing(); }, 60'000));
    }

    int corridor(const std::string& label) const {
        for (int row = 0; row < countOf(network().corridors); ++row) {
            if (network().corridorLabel(row) == label)
                return row;
        }
        return -1;
    }
    QPointF position(int bus) const { return diagram::positionOf(network().buses[bus]).value_or(QPointF(-1e6, -1e6)); }
    QPoint inView(QPointF onSheet) const { return editor.camera().toView(onSheet).toPoint(); }
    QPoint atBus(int bus) const { return inView(editor.sheet().bars[bus].centre); }
    QPoint atCorridor(int row, double share = 0.4) const {
        return inView(diagram::alongPath(editor.sheet().routeOf(row)->path, share).point);
    }
    QStringList texts(diagram::Label::Kind kind) {
        QStringList found;
        for (const diagram::Label& label : editor.labels()) {
            if (label.kind == kind)
                found.append(label.text);
        }
        return found;
    }

    void click(QPoint point, Qt::KeyboardModifiers held = {}) {
        QTest::mouseClick(&editor, Qt::LeftButton, held, point);
    }
    void press(QPoint point, Qt::MouseButton button = Qt::LeftButton) { QTest::mousePress(&editor, button, {}, point); }
    void release(QPoint point, Qt::MouseButton button = Qt::LeftButton) {
        QTest::mouseRelease(&editor, button, {}, point);
    }
    void moveTo(QPoint point, Qt::KeyboardModifiers held = {}) {
        QMouseEvent event(QEvent::MouseMove, point, editor.mapToGlobal(point), Qt::NoButton, Qt::LeftButton, held);
        QCoreApplication::sendEvent(&editor, &event);
    }
    void drag(QPoint from, QPoint to, Qt::MouseButton button = Qt::LeftButton) {
        press(from, button);
        for (const double share : {0.3, 0.6, 1.0})
            moveTo(from + (to - from) * share);
        release(to, button);
    }
    void key(Qt::Key key, Qt::KeyboardModifiers held = {}) { QTest::keyClick(&editor, key, held); }

    QLineEdit& field(const QString& key) const { return *panel.findChild<QLineEdit*>("property." + key); }
    void typeProperty(const QString& key, const QString& text) {
        QVERIFY(field(key).isVisible());
        QTest::keyClick(&field(key), Qt::Key_A, Qt::ControlModifier);
        QTest::keyClicks(&field(key), text);
        QTest::keyClick(&field(key), Qt::Key_Return);
    }

    DiagramPanel& panel;
    diagram::DiagramEditor& editor = panel.editor();
    Document& document = editor.document();
};

struct PanelAndDocument {
    Document ownDocument;
    DiagramPanel ownPanel{ownDocument};
};

/// A panel on its own, of the size that it has in a small window.
struct DiagramRig : private PanelAndDocument, DiagramHands {
    explicit DiagramRig(Study study = {}) : DiagramHands(ownPanel) {
        document.reset(std::move(study));
        panel.resize(800, 430);
        panel.show();
        waitForLayout();
    }
    explicit DiagramRig(const char* example) : DiagramRig(loadExample(example)) {}
};

/// Buses without positions, with islands, parallel corridors and several symbols on a bus.
inline Case randomGrid(int buses, std::mt19937& random) {
    Case network;
    for (int bus = 0; bus < buses; ++bus) {
        addBus(network);
        for (int links = static_cast<int>(random() % 4); bus > 0 && links > 0; --links) {
            const int row = addCorridor(network, bus, std::max(0, bus - 1 - static_cast<int>(random() % 5)));
            network.corridors[row].existing = static_cast<int>(random() % 4);
        }
        while (random() % 2 == 0)
            network.loads.push_back({.bus = bus, .mw = {static_cast<double>(random() % 900)}});
        while (random() % 3 == 0)
            network.generators.push_back({.bus = bus, .scheduledMw = {static_cast<double>(random() % 900)}});
    }
    return network;
}

/// Some gesture or key, on a random bus, corridor or spot.
inline void actAtRandom(DiagramHands& rig, std::mt19937& random) {
    const auto below = [&](std::size_t count) { return static_cast<int>(random() % count); };
    const auto somewhere = [&] {
        const diagram::Sheet& sheet = rig.editor.sheet();
        if (below(2) == 0 && !sheet.bars.empty())
            return rig.atBus(below(sheet.bars.size()));
        if (below(2) == 0 && !sheet.routes.empty())
            return rig.atCorridor(sheet.routes[below(sheet.routes.size())].corridor);
        return QPoint{1 + below(rig.editor.width()), 1 + below(rig.editor.height())};
    };
    static const std::vector<QKeyCombination> keys{Qt::Key_S,
                                                   Qt::Key_S,
                                                   Qt::Key_S,
                                                   Qt::Key_S,
                                                   Qt::Key_B,
                                                   Qt::Key_G,
                                                   Qt::Key_L,
                                                   Qt::Key_E,
                                                   Qt::Key_C,
                                                   Qt::Key_R,
                                                   Qt::Key_P,
                                                   Qt::Key_Period,
                                                   Qt::Key_Comma,
                                                   Qt::Key_Left,
                                                   Qt::Key_Plus,
                                                   Qt::Key_Plus,
                                                   Qt::Key_Minus,
                                                   Qt::Key_O,
                                                   Qt::Key_Return,
                                                   Qt::Key_Escape,
                                                   Qt::Key_Delete,
                                                   Qt::Key_PageDown,
                                                   Qt::Key_N,
                                                   Qt::Key_A,
                                                   Qt::Key_3,
                                                   Qt::Key_0,
                                                   Qt::CTRL | Qt::Key_Down,
                                                   Qt::CTRL | Qt::Key_C,
                                                   Qt::CTRL | Qt::Key_X,
                                                   Qt::CTRL | Qt::Key_V,
                                                   Qt::CTRL | Qt::Key_D};
    // Presses, moves and releases come singly too, so that keys and Undo fall in the middle of drags.
    switch (const QKeyCombination key = keys[below(keys.size())]; below(11)) {
    case 0:
        return rig.press(somewhere());
    case 1:
        return rig.moveTo(somewhere());
    case 2:
        return rig.release(somewhere());
    case 3:
        return rig.click(somewhere(), below(3) == 0 ? Qt::ShiftModifier : Qt::NoModifier);
    case 4:
    case 5: {
        const QPoint from = somewhere();
        return rig.drag(from, somewhere());
    }
    case 6:
        return below(2) == 0 || rig.network().buses.size() > 40 ? rig.document.undoStack().undo()
                                                                : rig.document.undoStack().redo();
    default:
        return rig.key(key.key(), key.keyboardModifiers());
    }
}

inline double leastGap(const DiagramRig& rig) {
    double least = infinity;
    for (int bus = 0; bus < countOf(rig.network().buses); ++bus) {
        for (int other = 0; other < bus; ++other)
            least = std::min(least, diagram::lengthOf(rig.position(bus) - rig.position(other)));
    }
    return least;
}

} // namespace gridwright::test
