#include "ui/tables/tables_panel.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/tables/case_form.h"
#include "ui/tables/generation_tables.h"
#include "ui/tables/hours_page.h"
#include "ui/tables/stages_dialog.h"
#include "ui/tables/table_page.h"

#include <QPushButton>
#include <QScrollArea>
#include <QTabBar>

#include <algorithm>

namespace gridwright {
namespace {

bool isWanted(const TableSpec& spec, const Document& document) {
    return !spec.isRare || spec.rowCount(document.network()) > 0 ||
           (spec.table == Table::Contingencies && document.settings().outages == Outages::Listed);
}

} // namespace

TablesPanel::TablesPanel(Document& document, const CaseReview& review)
    : document_(document), review_(review), rules_(new RulesForm(document, review)), form_(new CaseForm(document)) {
    setDocumentMode(true);
    std::vector<TableSpec> specs = tableSpecs();
    std::ranges::move(generationTableSpecs(), std::back_inserter(specs));
    for (TableSpec& spec : specs) {
        if (spec.table == Table::Stages)
            addTab(pages_.emplace_back(new HoursPage(document, review)), {});
        auto* page = new TablePage(document, review, std::move(spec));
        pages_.push_back(page);
        addTab(page, {});
        if (page->spec().table == Table::Stages) {
            auto* grow = new QPushButton(tr("Make stages from a growth rate…"));
            connect(grow, &QPushButton::clicked, this, &TablesPanel::askForStages);
            page->addButton(grow);
        }
    }
    addTab(scrolling(rules_), tr("Settings"));
    addTab(scrolling(form_), tr("Case"));
    connect(&document, &Document::wasReset, this, &TablesPanel::offerTabs);
    connect(&document, &Document::wasReset, this, &TablesPanel::labelTabs);
    connect(&document, &Document::caseChanged, this, &TablesPanel::revealRareTabs);
    connect(&document, &Document::caseChanged, this, &TablesPanel::labelTabs);
    connect(&document, &Document::settingsChanged, this, &TablesPanel::revealRareTabs);
    connect(&review, &CaseReview::changed, this, &TablesPanel::labelTabs);
    labelTabs();
    offerTabs();
}

void TablesPanel::offerTabs() {
    const StudyKind* kind = &document_.kind();
    const auto suits = [&](int tab) {
        if (tab < countOf(pages_) && !isWanted(pages_[tab]->spec(), document_))
            return false;
        return tab == count() - 1 || kind == (tab < countOf(pages_) ? pages_[tab]->spec().kind : &generationKind());
    };
    const bool stays = suits(currentIndex());
    for (int tab = count() - 1; tab >= 0; --tab)
        setTabVisible(tab, suits(tab));
    for (int tab = count() - 1; tab >= 0 && !stays; --tab) {
        if (suits(tab))
            setCurrentIndex(tab);
    }
}

void TablesPanel::revealRareTabs() {
    for (int tab = 0; tab < countOf(pages_); ++tab) {
        const TableSpec& spec = pages_[tab]->spec();
        if (spec.isRare && spec.kind == &document_.kind() && !isTabVisible(tab) && isWanted(spec, document_))
            setTabVisible(tab, true);
    }
}

void TablesPanel::showTable(Table table) {
    for (TablePage* page : pages_) {
        if (page->spec().table == table) {
            setTabVisible(indexOf(page), true);
            setCurrentWidget(page);
        }
    }
    labelTabs();
}

void TablesPanel::labelTabs() {
    const auto markTab = [this](int tab, Table table) {
        const auto worst =
            std::ranges::find(review_.findings(), table, [](const Finding& finding) { return finding.place.table; });
        setTabIcon(tab, worst == review_.findings().end() ? QIcon() : severityIcon(worst->severity));
    };
    for (int tab = 0; tab < countOf(pages_); ++tab) {
        const TableSpec& spec = pages_[tab]->spec();
        setTabText(tab, QString("%1 (%2)").arg(spec.title).arg(spec.rowCount(document_.network())));
        markTab(tab, spec.table);
    }
    markTab(countOf(pages_), Table::Rules);
    // The counts give way before a tab has to scroll out of sight.
    if (isVisible() && tabBar()->sizeHint().width() > width()) {
        for (int tab = 0; tab < countOf(pages_); ++tab)
            setTabText(tab, pages_[tab]->spec().title);
    }
}

void TablesPanel::resizeEvent(QResizeEvent* event) {
    QTabWidget::resizeEvent(event);
    labelTabs();
}

void TablesPanel::showEvent(QShowEvent* event) {
    QTabWidget::showEvent(event);
    labelTabs();
}

void TablesPanel::showPlace(const Place& place) {
    for (TablePage* page : pages_) {
        const TableSpec& spec = page->spec();
        if (spec.table != place.table)
            continue;
        const auto column = std::ranges::find(spec.columns, place.key, &Column::key);
        if (place.condition > 0 || (!place.key.empty() && column != spec.columns.end() && column->byCondition)) {
            const int scenarios = countOf(document_.network().scenarios);
            document_.showCondition(place.condition / scenarios, place.condition % scenarios);
        }
        showTable(place.table);
        page->showCell(place.row, place.key);
        return;
    }
    if (place.table == Table::Rules) {
        setCurrentIndex(countOf(pages_));
        return rules_->showField(place.key);
    }
    setCurrentIndex(count() - 1);
    if (auto* field = form_->findChild<QWidget*>(toQt(place.key)); field && !place.key.empty())
        field->setFocus();
}

Selection TablesPanel::equipmentAt(const Place& place) const {
    for (const TablePage* page : pages_) {
        if (page->spec().table == place.table && place.row < page->spec().rowCount(document_.network()))
            return page->spec().equipmentIn(document_.network(), place.row);
    }
    return {};
}

void TablesPanel::showSelection() {
    const auto holdsSelection = [this](const TablePage* page) {
        return page && page->spec().selected && !(document_.selection().*page->spec().selected).empty();
    };
    const auto found = std::ranges::find_if(pages_, holdsSelection);
    if (found == pages_.end())
        return;
    if (!holdsSelection(qobject_cast<TablePage*>(currentWidget())))
        setCurrentWidget(*found);
    static_cast<TablePage*>(currentWidget())->showSelection();
}

void TablesPanel::deleteSelected() {
    if (auto* page = qobject_cast<TablePage*>(currentWidget()))
        page->deleteSelected();
}

void TablesPanel::askForStages() {
    auto* dialog = new StagesDialog(document_, window());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->open();
}

} // namespace gridwright
