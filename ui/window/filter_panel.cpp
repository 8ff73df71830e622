#include "ui/window/filter_panel.h"

#include "ui/common/inputs.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QListWidget>

namespace gridwright {
namespace {

BusFilter unionOf(BusFilter filter, BusFilter other) {
    filter.areas.merge(other.areas);
    filter.zones.merge(other.zones);
    filter.voltagesKv.merge(other.voltagesKv);
    return filter;
}

} // namespace

FilterPanel::FilterPanel(Document& document) : document_(document) {
    (new QVBoxLayout(this))->setContentsMargins(2, 0, 0, 2);
    layout()->setSpacing(3);
    layout()->addWidget(headingLabel(tr("Show"), 1));
    addPart(areas_, "areaFilter", tr("Areas shown"));
    addPart(zones_, "zoneFilter", tr("Zones shown"));
    addPart(voltages_, "voltageFilter", tr("Voltages shown"));
    connect(&document, &Document::wasReset, this, &FilterPanel::refresh);
    connect(&document, &Document::caseChanged, this, &FilterPanel::refresh);
    connect(&document, &Document::filterChanged, this, &FilterPanel::refresh);
    refresh();
}

void FilterPanel::addPart(Part& part, const QString& name, const QString& title) {
    part.choice = new Choice;
    part.choice->setObjectName(name);
    part.choice->setAccessibleName(title);
    part.choice->setToolTip(asRichText(tr("%1 in the diagram and in all tables. The study stays whole.").arg(title)));
    part.choice->setMaxVisibleItems(24);
    layout()->addWidget(part.choice);
    connect(part.choice, &Choice::activated, this, [this, &part](int item) { pick(part, item); });
}

void FilterPanel::refresh() {
    const Case& network = document_.network();
    const auto with = [this](auto member, const auto& first, const auto& last) {
        BusFilter filter = document_.filter();
        filter.*member = {first, last};
        return filter;
    };
    const auto list = [&](Part& part, auto member, const auto& values, const QString& all, const auto& titleOf) {
        part.options = {{all, with(member, values.end(), values.end())}};
        for (auto value = values.begin(); value != values.end(); ++value)
            part.options.push_back({titleOf(*value), with(member, value, value + 1)});
    };
    const auto withNone = [&](std::vector<std::string> labels, std::string Bus::*label) {
        const std::vector<bool> stars = network.starBuses();
        for (int bus = 0; bus < countOf(network.buses); ++bus) {
            if (!stars[bus] && (network.buses[bus].*label).empty()) {
                labels.emplace_back();
                break;
            }
        }
        return labels;
    };
    list(areas_, &BusFilter::areas, withNone(areasOf(network), &Bus::area), tr("All areas"),
         [](const std::string& area) { return area.empty() ? tr("No area") : tr("Area %1").arg(toQt(area)); });
    list(zones_, &BusFilter::zones, withNone(zonesOf(network), &Bus::zone), tr("All zones"),
         [](const std::string& zone) { return zone.empty() ? tr("No zone") : tr("Zone %1").arg(toQt(zone)); });
    const std::vector<double> levels = voltageLevelsOf(network);
    list(voltages_, &BusFilter::voltagesKv, levels, tr("All voltages"),
         [](double kv) { return tr("%1 kV").arg(editableNumber(kv)); });
    voltages_.unions.clear();
    for (int count = 2; count < countOf(levels); ++count) {
        voltages_.unions.push_back({tr("%1 kV and above").arg(editableNumber(levels[count - 1])),
                                    with(&BusFilter::voltagesKv, levels.begin(), levels.begin() + count)});
    }
    const BusFilter& filter = document_.filter();
    offer(areas_, capitalised(toQt(BusFilter{.areas = filter.areas}.inWords())));
    offer(zones_, capitalised(toQt(BusFilter{.zones = filter.zones}.inWords())));
    offer(voltages_, toQt(BusFilter{.voltagesKv = filter.voltagesKv}.inWords()));
    setHidden(areas_.choice->isHidden() && zones_.choice->isHidden() && voltages_.choice->isHidden());
}

/// `several` names the present choice, for when no item does.
void FilterPanel::offer(Part& part, const QString& several) {
    std::vector<Option> items = part.options;
    items.insert(items.end(), part.unions.begin(), part.unions.end());
    const std::optional<int> current =
        placeIn(items, [this](const Option& item) { return item.filter == document_.filter(); });
    QStringList titles;
    for (const Option& item : items)
        titles << item.title;
    if (!current || part.options.size() > 3)
        titles << (current ? tr("Several…") : several + "…");
    part.choice->offer(titles, current.value_or(countOf(items)));
    part.choice->setVisible(part.options.size() > 2 || current != 0);
    QFont font = this->font();
    font.setBold(current != 0);
    part.choice->setFont(font);
}

void FilterPanel::pick(const Part& part, int item) {
    const int singles = countOf(part.options);
    if (item < singles + countOf(part.unions))
        return document_.setFilter(item < singles ? part.options[item].filter : part.unions[item - singles].filter);
    askForSeveral(part);
}

void FilterPanel::askForSeveral(const Part& part) {
    auto* dialog = new QDialog(window());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(part.choice->accessibleName());
    auto* list = new QListWidget;
    list->setObjectName("severalShown");
    const BusFilter present = document_.filter();
    for (const Option& option : std::span(part.options).subspan(1)) {
        auto* item = new QListWidgetItem(option.title, list);
        item->setCheckState(unionOf(present, option.filter) == present ? Qt::Checked : Qt::Unchecked);
    }
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(list);
    layout->addWidget(buttons);
    connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    connect(dialog, &QDialog::accepted, this, [this, list, options = part.options] {
        BusFilter filter = options.front().filter;
        for (int row = 0; row < list->count(); ++row) {
            if (list->item(row)->checkState() == Qt::Checked)
                filter = unionOf(filter, options[row + 1].filter);
        }
        document_.setFilter(std::move(filter));
    });
    connect(dialog, &QDialog::finished, this, &FilterPanel::refresh);
    dialog->open();
}

} // namespace gridwright
