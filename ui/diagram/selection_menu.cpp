#include "ui/diagram/selection_menu.h"

#include "engine/formats/study/study_file.h"
#include "engine/model/finding.h"
#include "ui/common/text.h"
#include "ui/diagram/drawing_edits.h"
#include "ui/diagram/fragment.h"
#include "ui/diagram/selections.h"
#include "ui/document/contingency_edits.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMimeData>

namespace gridwright::diagram {
namespace {

constexpr const char* fragmentMimeType = "application/x-gridwright-fragment";

bool always(const Selection& /*selection*/) {
    return true;
}

bool anything(const Selection& selection) {
    return !selection.empty();
}

auto busesAtLeast(int count) {
    return [count](const Selection& selection) { return countOf(selection.buses) >= count; };
}

} // namespace

SelectionMenu::SelectionMenu(DiagramEditor& editor, QWidget* parent)
    : QMenu(tr("On the d&iagram"), parent), editor_(editor), document_(editor.document()) {
    setObjectName("diagramMenu");
    addCommand(*this, "showInTables", tr("Show in the ta&bles"), {Qt::Key_T}, anything,
               [this] { emit editor_.tablesRequested(); });
    addCommand(*this, "addContingency", tr("Add as a co&ntingency"), {Qt::Key_K}, canFail,
               [this] { editor_.say(addSelectionAsContingency(document_)); });
    addCommand(*this, "addStore", tr("Add a stor&e"), {}, busesAtLeast(1), [this] {
        const std::vector<bool> stars = document_.network().starBuses();
        std::vector<int> buses = document_.selection().buses;
        std::erase_if(buses, [&](int bus) { return stars[bus]; });
        if (buses.empty())
            return editor_.say(tr("Nothing can stand at the star point of a transformer."));
        Selection added;
        document_.edit(tr("Add store"), [&](Case& network) {
            for (const int bus : buses) {
                added.storage.push_back(countOf(network.storage));
                network.storage.push_back({.bus = bus});
            }
        });
        document_.select(added);
    });
    addSeparator();
    addClipboardCommands();
    addSeparator();
    addAlignCommands();
    addShapeCommands();
    connect(&document_, &Document::caseChanged, this, &SelectionMenu::enableCommands);
    for (const auto changed : {&Document::wasReset, &Document::selectionChanged})
        connect(&document_, changed, this, &SelectionMenu::enableCommands);
    enableCommands();
}

QAction* SelectionMenu::addCommand(QMenu& menu, const QString& name, const QString& text,
                                   const QList<QKeySequence>& keys, const Need& need,
                                   const std::function<void()>& act) {
    QAction* action = editor_.addCommand(name, text, keys, act);
    menu.addAction(action);
    needs_.emplace_back(action, need);
    return action;
}

void SelectionMenu::enableCommands() {
    const Selection& selection = document_.selection();
    for (const auto& [action, need] : needs_)
        action->setEnabled(need(selection));
    pin_->setChecked(!selection.buses.empty() && std::ranges::all_of(selection.buses, [&](int bus) {
        return document_.network().buses[bus].pinned;
    }));
}

void SelectionMenu::addClipboardCommands() {
    addCommand(*this, "diagramCut", tr("Cu&t"), {QKeySequence::Cut}, anything, [this] {
        copy();
        editor_.deleteSelection();
    });
    addCommand(*this, "diagramCopy", tr("&Copy"), {QKeySequence::Copy}, anything, [this] { copy(); });
    addCommand(*this, "diagramPaste", tr("&Paste"), {QKeySequence::Paste}, always, [this] { paste(); });
    addCommand(*this, "duplicate", tr("D&uplicate"), {Qt::CTRL | Qt::Key_D}, anything,
               [this] { insert(tr("Duplicate"), copyFragment(document_.network(), document_.selection()), {}, {}); });
    addCommand(*this, "diagramDelete", tr("&Delete"), {QKeySequence::Delete, Qt::Key_Backspace}, anything,
               [this] { editor_.deleteSelection(); });
    addCommand(*this, "diagramSelectAll", tr("Select &all"), {QKeySequence::SelectAll}, always,
               [this] { editor_.choose(itemsWithin(editor_.sheet(), grown(editor_.sheet().bounds, 1e6))); });
}

void SelectionMenu::copy() {
    auto data = std::make_unique<QMimeData>();
    data->setData(fragmentMimeType, studyToJson({copyFragment(document_.network(), document_.selection())}));
    QGuiApplication::clipboard()->setMimeData(data.release());
}

void SelectionMenu::paste() {
    const QMimeData* data = QGuiApplication::clipboard()->mimeData();
    if (!data || !data->hasFormat(fragmentMimeType))
        return editor_.say(tr("The clipboard holds nothing from a diagram."));
    try {
        const Case fragment = studyFromJson(data->data(fragmentMimeType), tr("The clipboard")).network;
        insert(tr("Paste"), fragment, editor_.pointer(), std::vector(document_.selection().buses));
        if (!fragment.corridors.empty() && fragment.costUnit != document_.network().costUnit)
            editor_.say(tr("Check the pasted costs: their case had another cost unit."));
    } catch (const InputError& error) {
        editor_.say(QString::fromUtf8(error.what()));
    }
}

void SelectionMenu::insert(const QString& text, const Case& fragment, std::optional<QPointF> centre,
                           const std::vector<int>& targets) {
    const Sheet& sheet = editor_.sheet();
    QPointF shift;
    if (const std::optional<QRectF> extent = extentOf(fragment)) {
        if (centre)
            shift = snapped(*centre - extent->center(), editor_.gridStep());
        // Step aside until no copy hides a bus.
        const auto hidesBus = [&](const Bus& copy) {
            const std::optional<QPointF> position = positionOf(copy);
            return position && std::ranges::any_of(sheet.bars, [&](const Busbar& bar) {
                       return lengthOf((*position + shift) * sheet.spread - bar.centre) < shortestBar;
                   });
        };
        for (int tries = 0; tries < 20 && std::ranges::any_of(fragment.buses, hidesBus); ++tries)
            shift += QPointF(4, 4) * editor_.gridStep();
    }
    Selection pasted;
    document_.edit(text, [&](Case& network) { pasted = pasteFragment(network, fragment, shift, targets); });
    document_.select(pasted);
}

void SelectionMenu::addAlignCommands() {
    QMenu* menu = addMenu(tr("Ali&gn"));
    needs_.emplace_back(menu->menuAction(), busesAtLeast(1));
    const auto add = [&](const QString& name, const QString& text, Alignment alignment, int leastBuses) {
        addCommand(*menu, name, text, {}, busesAtLeast(leastBuses), [this, alignment] {
            editor_.reshape(tr("Align"), [&](Case& network) {
                alignBuses(network, document_.selection().buses, alignment, editor_.gridStep());
            });
        });
    };
    add("alignRow", tr("In a &row"), Alignment::Row, 2);
    add("alignColumn", tr("In a &column"), Alignment::Column, 2);
    add("spaceAcross", tr("Evenly from &left to right"), Alignment::EvenlyAcross, 3);
    add("spaceDown", tr("Evenly from &top to bottom"), Alignment::EvenlyDown, 3);
    add("alignGrid", tr("To the &grid"), Alignment::Grid, 1);
}

void SelectionMenu::reshapeBars(const QString& text, const std::function<void(Bus&, const Busbar&)>& change) {
    editor_.reshape(text, [&](Case& network) {
        for (const int bus : document_.selection().buses)
            change(network.buses[bus], editor_.sheet().bars[bus]);
    });
}

void SelectionMenu::addShapeCommands() {
    addCommand(*this, "rotate", tr("&Rotate busbar"), {Qt::Key_R}, busesAtLeast(1), [this] {
        reshapeBars(tr("Rotate busbar"),
                    [](Bus& bus, const Busbar& bar) { bus.barAngleDeg = std::fmod(bar.angleDeg + 90, 180); });
    });
    const auto resizeBy = [this](double change) {
        return [this, change] {
            reshapeBars(tr("Resize busbar"), [&](Bus& bus, const Busbar& bar) {
                bus.barLength = std::max(shortestBar, bar.length + change);
            });
        };
    };
    addCommand(*this, "lengthen", tr("&Lengthen busbar"), {Qt::Key_Period}, busesAtLeast(1), resizeBy(2 * gridPitch));
    addCommand(*this, "shorten", tr("&Shorten busbar"), {Qt::Key_Comma}, busesAtLeast(1), resizeBy(-2 * gridPitch));

    const auto hasOwnShape = [this](const Selection& selection) {
        const Case& network = document_.network();
        return std::ranges::any_of(selection.corridors,
                                   [&](int row) { return !network.corridors[row].bends.empty(); }) ||
               std::ranges::any_of(selection.buses, [&](int row) {
                   return network.buses[row].barAngleDeg || network.buses[row].barLength;
               });
    };
    addCommand(*this, "resetShape", tr("Reset bends and s&hape"), {}, hasOwnShape, [this] {
        editor_.reshape(tr("Reset shape"), [&](Case& network) {
            for (const int row : document_.selection().corridors)
                network.corridors[row].bends.clear();
            for (const int row : document_.selection().buses)
                network.buses[row].barAngleDeg = network.buses[row].barLength = std::nullopt;
        });
    });
    pin_ = addCommand(*this, "pin", tr("P&in in place"), {Qt::Key_P}, busesAtLeast(1), [this] {
        const bool pins = pin_->isChecked();
        reshapeBars(pins ? tr("Pin") : tr("Unpin"), [&](Bus& bus, const Busbar&) { bus.pinned = pins; });
    });
    pin_->setCheckable(true);
}

} // namespace gridwright::diagram
