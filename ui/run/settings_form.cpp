#include "ui/run/settings_form.h"

#include "engine/model/text.h"
#include "engine/study/registry.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/run_worker.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QStandardItemModel>
#include <QToolButton>

namespace gridwright {

SettingsForm::SettingsForm(Document& document, QWidget* runControls)
    : document_(document), common_(new QFormLayout), folded_(new QWidget), rare_(new QFormLayout(folded_)),
      fold_(new QToolButton), refusal_(new Notice), algorithm_(new Choice) {
    fold_->setObjectName("more");
    fold_->setCheckable(true);
    fold_->setAutoRaise(true);
    fold_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    fold_->setIconSize({10, 10});
    fold_->setToolTip(tr("Tolerances, limits and the algorithm's own parameters. The defaults suit most studies."));
    rare_->setContentsMargins({});
    for (QFormLayout* form : {common_, rare_})
        form->setVerticalSpacing(4);
    addQuestion();
    addStageChoice();
    addAlgorithm();
    addRules();
    addTolerances();
    addLimits();
    firstParameterRow_ = rare_->rowCount();

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(headingLabel(tr("Study"), 1));
    layout->addLayout(common_);
    layout->addWidget(runControls);
    layout->addWidget(refusal_);
    layout->addWidget(fold_);
    layout->addWidget(folded_);

    connect(fold_, &QToolButton::toggled, this, &SettingsForm::refresh);
    for (const auto changed : {&Document::wasReset, &Document::settingsChanged}) {
        connect(&document, changed, this, &SettingsForm::refresh);
        connect(&document, changed, refusal_, &Notice::dismiss);
    }
    connect(&document, &Document::caseChanged, this, &SettingsForm::refresh);
    refresh();
}

void SettingsForm::showField(const QString& key) {
    auto* field = findChild<QWidget*>(key);
    if (key.isEmpty() || !field || folded_->isAncestorOf(field))
        fold_->setChecked(true);
    if (field)
        field->setFocus();
}

void SettingsForm::change(const QString& label, const std::function<void(Choices&)>& edit) {
    Choices edited = choices();
    edit(edited);
    document_.setSettings(tr("Change %1").arg(label.toLower()), edited.settings, edited.request);
}

NumberEdit* SettingsForm::addNumber(QFormLayout& form, const NumberField& spec) {
    auto* field = new NumberEdit(spec.rules, spec.unit);
    field->setPlaceholderText(spec.placeholder);
    addField(form, spec.key, spec.label, field, spec.help);
    connect(field, &NumberEdit::entered, this, [this, spec](Number value) {
        refusal_->dismiss();
        change(spec.label, [&](Choices& edited) { spec.write(edited, value); });
    });
    connect(field, &NumberEdit::refused, this, [this](const QString& reason) { refusal_->say(reason); });
    connect(this, &SettingsForm::refreshNeeded, field,
            [this, field, read = spec.read] { field->follow(read(choices())); });
    if (&form == rare_ && firstParameterRow_ == 0)
        rareValues_.emplace_back(field, spec.read);
    return field;
}

template <class Enum>
void SettingsForm::addChoice(QFormLayout& form, const QString& key, const QString& label, const QStringList& items,
                             Enum Settings::*member, const QString& help) {
    auto* field = new Choice(items);
    addField(form, key, label, field, help);
    connect(field, &Choice::activated, this, [this, label, member](int index) {
        change(label, [&](Choices& edited) { edited.settings.*member = static_cast<Enum>(index); });
    });
    connect(this, &SettingsForm::refreshNeeded, field,
            [this, field, member] { field->setCurrentIndex(static_cast<int>(document_.settings().*member)); });
    if (&form == rare_)
        rareValues_.emplace_back(
            field, [member](const Choices& now) { return Number(static_cast<int>(now.settings.*member)); });
}

void SettingsForm::addQuestion() {
    // Its items and its help depend on the case: see offerQuestion.
    addChoice(*common_, "objective", tr("Objective"), {}, &Settings::objective, {});
    addNumber(*common_, {"budget",
                         tr("Budget"),
                         {},
                         {.min = 0, .mayBeEmpty = true},
                         tr("none"),
                         tr("The most that a plan may invest."),
                         [](const Choices& now) { return now.settings.budget; },
                         [](Choices& edited, Number budget) { edited.settings.budget = budget; }});
    addNumber(*common_, {"growth_rate",
                         tr("Growth"),
                         tr("% a year"),
                         {.min = 0.001, .max = 100},
                         {},
                         tr("How fast load and generation keep growing after the last stage."),
                         [](const Choices& now) { return 100 * now.settings.growthRate; },
                         [](Choices& edited, Number rate) { edited.settings.growthRate = rate.value_or(0) / 100; }});
    addChoice(*common_, "dispatch", tr("Dispatch"), {tr("Fixed schedule"), tr("Rescheduling")}, &Settings::dispatch,
              tr("Fixed schedule: each generator keeps its scheduled output.\nRescheduling: each may run anywhere "
                 "between its minimum and maximum, which usually needs fewer circuits."));
    addChoice(*common_, "security", tr("Security"), {tr("Intact network"), tr("N-1: any one circuit out")},
              &Settings::security,
              tr("With N-1 the load must also be served after the loss of any one circuit, old or new, and in each "
                 "listed contingency."));
    addChoice(*common_, "outages", tr("Outages"), {tr("All circuits"), tr("Meshed circuits only"), tr("Listed only")},
              &Settings::outages,
              tr("All: one circuit of each corridor, and the listed contingencies.\nMeshed: the same, but a radial "
                 "load may be lost with its only line.\nListed: only the rows of the Contingencies table."));
}

void SettingsForm::addRules() {
    addChoice(*rare_, "redispatch", tr("Redispatch"), {tr("Corrective"), tr("Preventive")}, &Settings::redispatch,
              tr("Corrective: generators are rescheduled after each outage.\nPreventive: one dispatch must hold for "
                 "the intact network and its outages."));
    addChoice(*rare_, "slack", tr("Slack"), {tr("Reference bus"), tr("Distributed")}, &Settings::slack,
              tr("Who takes the difference between schedule and load: the reference bus, or all units in proportion "
                 "to their room."));
    addChoice(*rare_, "emergency_ratings", tr("Emergency ratings"), {tr("Off"), tr("On")}, &Settings::emergencyRatings,
              tr("Whether a corridor's own emergency rating is its limit during an outage."));
}

void SettingsForm::addStageChoice() {
    auto* field = new Choice;
    addField(*common_, "stage", tr("Stages"), field,
             tr("Plan all stages together, at least discounted cost, or one stage alone from the existing network."));
    connect(field, &Choice::activated, this, [this](int index) {
        change(tr("Stages"), [&](Choices& edited) {
            edited.settings.onlyStage = index == 0 ? std::nullopt : std::optional(index - 1);
        });
    });
    connect(this, &SettingsForm::refreshNeeded, field, [this, field] {
        const int stages = countOf(document_.network().stages);
        const int chosen = document_.settings().onlyStage.value_or(-1) + 1;
        QStringList items{tr("All together")};
        for (int stage = 1; stage <= stages; ++stage)
            items << tr("Stage %1 alone").arg(stage);
        field->offer(items, chosen);
        common_->setRowVisible(field, stages > 1 || chosen > 0);
    });
}

void SettingsForm::addAlgorithm() {
    addField(*common_, "algorithm", tr("Algorithm"), algorithm_, tr("How the plan is searched for."));
    connect(algorithm_, &Choice::activated, this, [this](int index) {
        const Algorithm& picked = document_.kind().algorithms()[index];
        if (&picked == algorithmOf(document_.request(), document_.kind()))
            return;
        change(tr("Algorithm"), [&](Choices& edited) {
            edited.request.algorithm = picked.name;
            edited.request.parameters.clear();
        });
    });
}

void SettingsForm::addTolerances() {
    addNumber(*rare_, {"shed_tolerance_mw",
                       tr("Shedding allowed"),
                       "MW",
                       {.min = 0},
                       {},
                       tr("The load that a plan may leave unserved in any one situation and still count as feasible."),
                       [](const Choices& now) { return now.settings.shedToleranceMw; },
                       [](Choices& edited, Number mw) { edited.settings.shedToleranceMw = mw.value_or(0); }});
    addNumber(*rare_,
              {"emergency_factor",
               tr("Emergency factor"),
               "%",
               {.min = 100, .max = 1000},
               {},
               tr("What a circuit may carry while another is out, as a share of its normal rating, unless its own "
                  "emergency rating counts."),
               [](const Choices& now) { return 100 * now.settings.emergencyFactor; },
               [](Choices& edited, Number share) { edited.settings.emergencyFactor = share.value_or(0) / 100; }});
}

void SettingsForm::addLimits() {
    addNumber(*rare_, {"time_limit_seconds",
                       tr("Time limit"),
                       "s",
                       {.min = 0.001, .max = 1e8, .mayBeEmpty = true},
                       {},
                       tr("The run then ends with the best plan so far."),
                       [](const Choices& now) { return now.request.timeLimitSeconds; },
                       [](Choices& edited, Number seconds) { edited.request.timeLimitSeconds = seconds; }});
    addNumber(*rare_, {"target_cost",
                       tr("Target cost"),
                       {},
                       {.min = 0, .mayBeEmpty = true},
                       tr("none"),
                       tr("The run ends as soon as a verified plan costs this much or less."),
                       [](const Choices& now) { return now.request.targetCost; },
                       [](Choices& edited, Number cost) { edited.request.targetCost = cost; }});
    addNumber(*rare_, {"max_evaluations",
                       tr("Evaluation limit"),
                       {},
                       {1, 1e12, true, true},
                       tr("none"),
                       tr("The run ends after checking this many plans. Unlike a time limit, it repeats exactly."),
                       [](const Choices& now) { return Number(now.request.maxEvaluations); },
                       [](Choices& edited, Number count) {
                           edited.request.maxEvaluations = std::optional<std::int64_t>(count);
                       }});
    addNumber(
        *rare_,
        {"seed",
         tr("Seed"),
         {},
         {0, std::numeric_limits<std::uint32_t>::max(), true},
         {},
         tr("Starts the random choices. The same seed gives the same plan; another may find a better one."),
         [](const Choices& now) { return static_cast<double>(now.request.seed); },
         [](Choices& edited, Number seed) { edited.request.seed = static_cast<std::uint32_t>(seed.value_or(1)); }});
    addNumber(
        *rare_,
        {"threads",
         tr("Threads"),
         {},
         {1, 256, true, true},
         tr("all cores"),
         tr("How many processor cores the run may use. The plan does not depend on it."),
         [](const Choices& now) { return now.request.threads > 0 ? Number(now.request.threads) : std::nullopt; },
         [](Choices& edited, Number threads) { edited.request.threads = static_cast<int>(threads.value_or(0)); }});
}

void SettingsForm::addParameter(const ParameterSpec& spec) {
    const auto given = [&spec](const Choices& now) {
        const auto found = now.request.parameters.find(spec.name);
        return found == now.request.parameters.end() ? std::nullopt : Number(found->second);
    };
    const auto give = [&spec](Choices& edited, Number value) {
        if (value)
            edited.request.parameters[spec.name] = *value;
        else
            edited.request.parameters.erase(spec.name);
    };
    const auto usual = [this, &spec] {
        return spec.defaultFor(problemSize(document_.network(), document_.settings()));
    };
    const QString label = toQt(spec.title);
    if (spec.type == ParameterSpec::Type::Switch) {
        auto* box = new QCheckBox;
        addField(*rare_, toQt(spec.name), label, box, toQt(spec.help));
        connect(box, &QCheckBox::clicked, this, [this, label, give, usual](bool on) {
            change(label, [&](Choices& edited) { give(edited, on == (usual() != 0) ? std::nullopt : Number(on)); });
        });
        connect(this, &SettingsForm::refreshNeeded, box,
                [this, box, given, usual] { box->setChecked(given(choices()).value_or(usual()) != 0); });
        return;
    }
    const NumberEdit::Rules rules{spec.min, spec.max, spec.type == ParameterSpec::Type::Integer, true};
    const QString help = toQt(spec.help) + '\n' + tr("Leave it empty for the default.");
    NumberEdit* field = addNumber(*rare_, {toQt(spec.name), label, {}, rules, {}, help, given, give});
    connect(this, &SettingsForm::refreshNeeded, field,
            [field, usual] { field->setPlaceholderText(toQt(formatNumber(usual(), 4))); });
}

void SettingsForm::offerAlgorithms() {
    const std::span<const Algorithm> offered = document_.kind().algorithms();
    if (algorithm_->count() != countOf(offered)) {
        algorithm_->clear();
        algorithm_->addItems(QStringList(countOf(offered), {}));
    }
    auto* items = qobject_cast<QStandardItemModel*>(algorithm_->model());
    for (int index = 0; const Algorithm& algorithm : offered) {
        const std::optional<std::string> objection = whyUnsupported(algorithm, document_.settings());
        QStandardItem* item = items->item(index++);
        item->setText(
            toQt(concat(algorithm.name, ": ", algorithm.title, objection ? " (not for these settings)" : "")));
        item->setData(toQt(algorithm.name), Qt::UserRole);
        item->setEnabled(!objection);
        item->setToolTip(asRichText(toQt(objection.value_or(algorithm.description))));
    }
    const Algorithm* chosen = algorithmOf(document_.request(), document_.kind());
    algorithm_->setCurrentIndex(chosen ? algorithm_->findData(toQt(chosen->name)) : -1);
    algorithm_->setToolTip(algorithm_->currentData(Qt::ToolTipRole).toString());
}

void SettingsForm::offerParameters() {
    const Algorithm* chosen = algorithmOf(document_.request(), document_.kind());
    if (chosen == std::exchange(parametersOf_, chosen))
        return;
    while (rare_->rowCount() > firstParameterRow_)
        rare_->removeRow(firstParameterRow_);
    if (!chosen)
        return;
    QWidget* previous = rare_->itemAt(firstParameterRow_ - 1, QFormLayout::FieldRole)->widget();
    for (const ParameterSpec& spec : chosen->parameters) {
        addParameter(spec);
        QWidget* field = rare_->itemAt(rare_->rowCount() - 1, QFormLayout::FieldRole)->widget();
        setTabOrder(std::exchange(previous, field), field);
    }
    const std::optional<double> limit = chosen->defaultTimeLimitSeconds;
    findChild<NumberEdit*>("time_limit_seconds")->setPlaceholderText(limit ? editableNumber(*limit) : tr("none"));
}

void SettingsForm::refresh() {
    offerAlgorithms();
    offerParameters();
    emit refreshNeeded();

    offerQuestion();
    offerRules();
    setFieldVisible("seed", !parametersOf_ || parametersOf_->usesSeed || document_.request().seed != RunRequest().seed);
    for (const char* key : {"budget", "target_cost"})
        findChild<NumberEdit*>(key)->setUnit(toQt(document_.network().costUnit));

    const auto changed =
        countOf(document_.request().parameters) + std::ranges::count_if(rareValues_, [this](const auto& own) {
            return rare_->isRowVisible(own.first) && own.second(choices()) != own.second({});
        });
    fold_->setText(changed == 0 ? tr("More settings") : tr("More settings (%1 changed)").arg(changed));
    fold_->setArrowType(fold_->isChecked() ? Qt::DownArrow : Qt::RightArrow);
    folded_->setVisible(fold_->isChecked());
}

} // namespace gridwright
