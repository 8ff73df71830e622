#include "ui/diagram/property_panel.h"

#include "engine/model/text.h"
#include "engine/study/wording.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/tables/cell_edits.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QKeyEvent>
#include <QScrollArea>

namespace gridwright::diagram {
namespace {

QString sectionHeading(const TableSpec& spec, const Case& network, const std::vector<int>& rows) {
    if (rows.size() > 1)
        return QString("%1 %2").arg(rows.size()).arg(spec.title.toLower());
    if (spec.table == Table::Buses)
        return PropertyPanel::tr("Bus %1").arg(toQt(network.buses[rows.front()].label));
    if (spec.table == Table::Corridors)
        return PropertyPanel::tr("Corridor %1").arg(toQt(branchLabel(network, rows.front())));
    return capitalised(spec.rowName);
}

void showValue(QWidget& field, const QVariant& value, bool varies) {
    if (auto* box = qobject_cast<QCheckBox*>(&field)) {
        box->setTristate(varies);
        box->setCheckState(varies ? Qt::PartiallyChecked : value.toBool() ? Qt::Checked : Qt::Unchecked);
        return;
    }
    auto& edit = static_cast<QLineEdit&>(field);
    const QString text = varies                                ? QString()
                         : value.typeId() == QMetaType::Double ? editableNumber(value.toDouble())
                                                               : value.toString();
    edit.setPlaceholderText(varies ? PropertyPanel::tr("various") : QString());
    if (edit.text() != text)
        edit.setText(text);
    edit.setModified(false);
}

} // namespace

PropertyPanel::PropertyPanel(Document& document)
    : document_(document), hint_(mutedLabel(tr("Select items on the diagram to edit their data here."))),
      showsAll_(new QCheckBox(tr("Show all fields"))), notice_(new Notice) {
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(8, 6, 6, 6);
    column->addWidget(hint_);
    for (TableSpec& spec : tableSpecs()) {
        if (!spec.selected)
            continue;
        const int index = countOf(sections_);
        const Section& section =
            sections_.emplace_back(Section{std::move(spec), new QWidget, headingLabel({}, 1), new QFormLayout});
        auto* stack = new QVBoxLayout(section.box);
        stack->setContentsMargins({});
        stack->addWidget(section.heading);
        stack->addLayout(section.form);
        section.form->setVerticalSpacing(3);
        for (int field = 0; field < countOf(section.spec.columns); ++field) {
            const Column& data = section.spec.columns[field];
            addField(*section.form, toQt(concat("property.", tableKey(section.spec.table), ".", data.key)), data.title,
                     makeField(index, field), data.help);
        }
        column->addWidget(section.box);
    }
    column->addWidget(showsAll_);
    column->addStretch();
    showsAll_->setObjectName("allProperties");
    showsAll_->setToolTip(tr("Shows the rarer properties too, such as those for the AC check."));
    notice_->setObjectName("propertyNotice");

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(scrolling(content));
    layout->addWidget(notice_);
    setFixedWidth(16 * fontMetrics().height());

    connect(showsAll_, &QCheckBox::toggled, this, &PropertyPanel::refresh);
    connect(&document, &Document::caseChanged, this, &PropertyPanel::refresh);
    for (const auto changed : {&Document::wasReset, &Document::selectionChanged, &Document::conditionChanged})
        connect(&document, changed, this, &PropertyPanel::refresh);
}

QWidget* PropertyPanel::makeField(int section, int column) {
    const Column& data = sections_[section].spec.columns[column];
    if (data.kind == Column::Kind::Switch) {
        auto* box = new QCheckBox;
        connect(box, &QCheckBox::clicked, this,
                [=, this](bool checked) { write(sections_[section].spec, column, checked ? "true" : "false"); });
        return box;
    }
    auto* edit = new TextEdit;
    edit->setReadOnly(!data.write);
    connect(edit, &QLineEdit::editingFinished, this, [=, this] {
        if (edit->isModified())
            write(sections_[section].spec, column, edit->text());
    });
    return edit;
}

void PropertyPanel::write(const TableSpec& spec, int column, const QString& text) {
    std::vector<CellEdit> cells;
    for (const int row : document_.selection().*spec.selected)
        cells.push_back({row, column, text});
    try {
        document_.edit(tr("Change %1").arg(spec.columns[column].title.toLower()),
                       [&](Case& network) { applyCellEdits(network, spec, document_.condition(), cells); });
        refresh();
    } catch (const InputError& error) {
        refresh();
        notice_->say(QString::fromUtf8(error.what()));
    }
}

void PropertyPanel::refresh() {
    if (!isVisible())
        return;
    notice_->dismiss();
    hint_->setVisible(document_.selection().empty());
    showsAll_->setVisible(!document_.selection().empty());
    for (const Section& section : sections_)
        refreshSection(section);
}

void PropertyPanel::refreshSection(const Section& section) {
    const Case& network = document_.network();
    const std::vector<int>& rows = document_.selection().*section.spec.selected;
    for (int row = 0; row < section.form->rowCount(); ++row) {
        const Column& column = section.spec.columns[row];
        QWidget& field = *section.form->itemAt(row, QFormLayout::FieldRole)->widget();
        if (rows.empty()) {
            // Unfinished typing must not reach the next selection.
            showValue(field, {}, false);
            continue;
        }
        const auto valueOf = [&](int item) { return column.read(network, {item, document_.condition()}); };
        const QVariant first = valueOf(rows.front());
        showValue(field, first, std::ranges::any_of(rows, [&](int item) { return valueOf(item) != first; }));
        auto& label = static_cast<QLabel&>(*section.form->labelForField(&field));
        label.setTextFormat(Qt::PlainText);
        label.setText(asMenuText(columnHeading(column, network)));
        section.form->setRowVisible(row, showsAll_->isChecked() || !column.inUse || column.inUse(network));
    }
    if (!rows.empty())
        section.heading->setText(sectionHeading(section.spec, network, rows));
    section.box->setVisible(!rows.empty());
}

void PropertyPanel::focusFirstField() {
    for (QLineEdit* edit : findChildren<QLineEdit*>()) {
        if (edit->isVisible()) {
            edit->setFocus(Qt::TabFocusReason);
            return;
        }
    }
}

void PropertyPanel::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void PropertyPanel::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Escape)
        return QWidget::keyPressEvent(event);
    refresh();
    emit left();
}

} // namespace gridwright::diagram
