#include "ui/compare/campaign_dialog.h"

#include "engine/formats/study/study_file.h"
#include "engine/model/text.h"
#include "engine/study/registry.h"
#include "engine/study/wording.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QListWidget>
#include <QPushButton>
#include <QScrollArea>
#include <QThread>

namespace gridwright {
namespace {

enum BudgetKind { EqualTime, EqualEvaluations, NoBudget };

Campaign lastCampaign(const Document& document) {
    if (const auto campaigns = campaignsOf(document.runs()); !campaigns.empty())
        return *campaigns.back();
    Campaign first{.timeLimitSeconds = 2};
    for (const Algorithm& algorithm : document.kind().algorithms())
        first.configurations.push_back({algorithm.name});
    return first;
}

} // namespace

CampaignDialog::CampaignDialog(const Document& document, QWidget* parent)
    : QDialog(parent), document_(document), list_(new QListWidget), description_(mutedLabel()),
      budget_(new Choice({tr("Equal time"), tr("Equal evaluations"), tr("None")})), estimate_(plainLabel()),
      refusal_(new Notice) {
    setWindowTitle(tr("Compare algorithms"));
    const Campaign last = lastCampaign(document);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(tr("&Start"), QDialogButtonBox::AcceptRole)->setObjectName("startCampaign");
    refusal_->setObjectName("campaignRefusal");
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(plainLabel(tr("Every run answers the study's present question: %1.")
                                     .arg(toQt(settingsInWords(document.network(), document.settings())))));
    layout->addLayout(configurationChoice(), 1);
    layout->addLayout(limitsForm(last));
    for (QWidget* part : QWidgetList{estimate_, refusal_, buttons})
        layout->addWidget(part);

    for (const Algorithm& algorithm : document.kind().algorithms()) {
        const int before = list_->count();
        for (const Configuration& configuration : last.configurations) {
            if (configuration.algorithm == algorithm.name)
                addConfiguration(list_->count(), configuration, true);
        }
        if (list_->count() == before)
            addConfiguration(before, {algorithm.name}, false);
    }
    connect(buttons, &QDialogButtonBox::accepted, this, &CampaignDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &CampaignDialog::reject);
    connect(list_, &QListWidget::currentRowChanged, this, &CampaignDialog::showParameters);
    connect(list_, &QListWidget::itemChanged, this, &CampaignDialog::refresh);
    connect(budget_, &QComboBox::activated, this, &CampaignDialog::refresh);
    list_->setCurrentRow(0);
    refresh();
    resize(50 * fontMetrics().height(), 36 * fontMetrics().height());
}

QLayout* CampaignDialog::configurationChoice() {
    list_->setObjectName("configurations");
    list_->setAccessibleName(tr("Algorithms"));
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    auto* buttons = new QHBoxLayout;
    const auto addButton = [&](const QString& name, const QString& text, const std::function<void()>& act) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, act);
        buttons->addWidget(button);
    };
    const auto tickAll = [this](Qt::CheckState state) {
        for (int row = 0; row < list_->count(); ++row)
            list_->item(row)->setCheckState(list_->item(row)->flags() & Qt::ItemIsEnabled ? state : Qt::Unchecked);
    };
    addButton("allConfigurations", tr("&All"), [tickAll] { tickAll(Qt::Checked); });
    addButton("noConfigurations", tr("&None"), [tickAll] { tickAll(Qt::Unchecked); });
    addButton("addVariant", tr("Add a &variant"), [this] {
        const int row = list_->currentRow();
        addConfiguration(row + 1, Configuration(configurations_[row]), true);
        list_->setCurrentRow(row + 1);
        refresh();
    });
    buttons->itemAt(2)->widget()->setToolTip(tr("List the selected algorithm again, to give it other parameters"));

    auto* details = new QWidget;
    parameters_ = new QFormLayout(details);
    parameters_->setContentsMargins(6, 0, 6, 0);
    parameters_->addRow(description_);
    auto* grid = new QGridLayout;
    grid->addWidget(list_, 0, 0);
    grid->addLayout(buttons, 1, 0);
    grid->addWidget(scrolling(details), 0, 1, 2, 1);
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(1, 1);
    return grid;
}

NumberEdit* CampaignDialog::numberField(double min, double max, bool whole, const QString& placeholder) {
    auto* field = new NumberEdit({min, max, whole, !placeholder.isEmpty()}, {});
    field->setPlaceholderText(placeholder);
    connect(field, &NumberEdit::entered, this, &CampaignDialog::refresh);
    connect(field, &NumberEdit::refused, refusal_, &Notice::refuse);
    return field;
}

QLayout* CampaignDialog::limitsForm(const Campaign& last) {
    seeds_ = numberField(1, Campaign::mostSeeds, true, {});
    seeds_->setValue(last.seeds);
    seconds_ = numberField(0.001, 1e8, false, {});
    seconds_->setUnit(tr("s"));
    seconds_->setValue(last.timeLimitSeconds.value_or(2));
    evaluations_ = numberField(1, 1e15, true, {});
    evaluations_->setValue(static_cast<double>(last.maxEvaluations.value_or(20000)));
    budget_->setCurrentIndex(last.maxEvaluations ? EqualEvaluations : last.timeLimitSeconds ? EqualTime : NoBudget);
    firstSeed_ = numberField(0, std::numeric_limits<std::uint32_t>::max(), true, {});
    firstSeed_->setValue(last.firstSeed);
    target_ = numberField(0, 1e12, false, tr("the best known"));
    target_->setUnit(toQt(document_.network().costUnit));
    target_->setValue(last.targetCost);
    threads_ = numberField(1, 256, true, tr("one on each core"));

    limits_ = new QFormLayout;
    addField(*limits_, "seeds", tr("Seeds"), seeds_, tr("How many runs each algorithm gets."));
    addField(*limits_, "budgetKind", tr("Budget"), budget_,
             tr("The most that a run may spend; an algorithm may stop earlier by its own rule. Equal evaluations give "
                "the same result on any machine."));
    addField(*limits_, "secondsEach", tr("Time a run"), seconds_, tr("Each run has one core."));
    addField(*limits_, "evaluationsEach", tr("Evaluations a run"), evaluations_, tr("Checked after each iteration."));
    auto* rare = new QFormLayout;
    addField(*rare, "firstSeed", tr("First seed"), firstSeed_, tr("The seeds count up from here."));
    addField(*rare, "campaignTarget", tr("Target"), target_, tr("The cost that counts as success, and ends a run."));
    addField(*rare, "runsAtOnce", tr("Runs at once"), threads_,
             tr("More runs than cores get less done in equal time."));
    if (document_.settings().objective == Objective::Adequacy)
        rare->setRowVisible(target_, false);
    auto* row = new QHBoxLayout;
    row->setContentsMargins(0, 8, 0, 4);
    row->addLayout(limits_, 1);
    row->addSpacing(6);
    row->addLayout(rare, 1);
    return row;
}

const Algorithm& CampaignDialog::algorithmOf(const Configuration& configuration) const {
    return algorithmNamed(configuration.algorithm, document_.kind());
}

void CampaignDialog::addConfiguration(int row, const Configuration& configuration, bool chosen) {
    const auto obstacle = whyExcluded(configuration.algorithm, document_.network(), document_.settings());
    auto* item = new QListWidgetItem;
    item->setCheckState(chosen && !obstacle ? Qt::Checked : Qt::Unchecked);
    item->setFlags(item->flags().setFlag(Qt::ItemIsEnabled, !obstacle));
    item->setToolTip(asRichText(toQt(obstacle.value_or(algorithmOf(configuration).description))));
    configurations_.insert(configurations_.begin() + row, configuration);
    list_->insertItem(row, item);
}

void CampaignDialog::showParameters() {
    while (parameters_->rowCount() > 1)
        parameters_->removeRow(1);
    const Algorithm& algorithm = algorithmOf(configurations_[list_->currentRow()]);
    description_->setText(toQt(algorithm.description));
    for (const ParameterSpec& spec : algorithm.parameters)
        addParameter(spec);
}

void CampaignDialog::addParameter(const ParameterSpec& spec) {
    const int row = list_->currentRow();
    const double usual = spec.defaultFor(problemSize(document_.network(), document_.settings()));
    const auto given = configurations_[row].parameters.find(spec.name);
    const auto value = given == configurations_[row].parameters.end() ? std::nullopt : std::optional(given->second);
    const auto give = [this, row, usual, name = spec.name](std::optional<double> entered) {
        configurations_[row].parameters.erase(name);
        if (entered && *entered != usual)
            configurations_[row].parameters[name] = *entered;
        refresh();
    };
    QWidget* field = nullptr;
    if (spec.type == ParameterSpec::Type::Switch) {
        auto* box = new QCheckBox;
        box->setChecked(value.value_or(usual) != 0);
        connect(box, &QCheckBox::clicked, this, [give](bool on) { give(on ? 1 : 0); });
        field = box;
    } else {
        NumberEdit* number =
            numberField(spec.min, spec.max, spec.type == ParameterSpec::Type::Integer, editableNumber(usual));
        number->setValue(value);
        connect(number, &NumberEdit::entered, this, give);
        field = number;
    }
    addField(*parameters_, "configuration " + toQt(spec.name), toQt(spec.title), field, toQt(spec.help));
}

Campaign CampaignDialog::campaign() const {
    Campaign chosen{.name = nextCampaignName(document_.runs()),
                    .seeds = static_cast<int>(seeds_->value().value_or(1)),
                    .firstSeed = static_cast<std::uint32_t>(firstSeed_->value().value_or(1))};
    for (int row = 0; row < list_->count(); ++row) {
        if (list_->item(row)->checkState() == Qt::Checked)
            chosen.configurations.push_back(configurations_[row]);
    }
    if (budget_->currentIndex() == EqualTime)
        chosen.timeLimitSeconds = seconds_->value();
    if (budget_->currentIndex() == EqualEvaluations)
        chosen.maxEvaluations = std::llround(evaluations_->value().value_or(1));
    if (document_.settings().objective != Objective::Adequacy)
        chosen.targetCost = target_->value();
    return chosen;
}

int CampaignDialog::threads() const {
    return static_cast<int>(threads_->value().value_or(0));
}

void CampaignDialog::refresh() {
    const QSignalBlocker silent(list_);
    for (int row = 0; row < list_->count(); ++row) {
        const Configuration& configuration = configurations_[row];
        list_->item(row)->setText(toQt(concat(configuration.label(), " – ", algorithmOf(configuration).title)));
    }
    limits_->setRowVisible(seconds_, budget_->currentIndex() == EqualTime);
    limits_->setRowVisible(evaluations_, budget_->currentIndex() == EqualEvaluations);
    const Campaign chosen = campaign();
    const int atOnce = threads() > 0 ? threads() : QThread::idealThreadCount();
    const int rounds = (chosen.taskCount() + atOnce - 1) / atOnce;
    QString text = tr("%1, %2 at a time").arg(toQt(countInWords(chosen.taskCount(), "run"))).arg(atOnce);
    if (chosen.timeLimitSeconds && rounds > 0)
        text += tr(": at most about %1").arg(durationText(rounds * *chosen.timeLimitSeconds));
    estimate_->setText(text + '.');
    refusal_->dismiss();
}

void CampaignDialog::accept() {
    finishTyping();
    if (refusal_->holdsBack())
        return;
    try {
        validateCampaign(document_.network(), document_.settings(), campaign());
        requireRoomForRuns(document_.study(), campaign().taskCount());
        QDialog::accept();
    } catch (const InputError& error) {
        refusal_->say(toQt(error.what()));
    }
}

} // namespace gridwright
