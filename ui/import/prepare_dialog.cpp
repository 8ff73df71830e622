#include "ui/import/prepare_dialog.h"

#include "ui/common/inputs.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/import/cost_editor.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>
#include <QScreen>
#include <QScrollArea>
#include <QTabWidget>

namespace gridwright {

PrepareDialog::PrepareDialog(Document& document, QWidget* parent)
    : QDialog(parent), document_(document), wanted_(usualPreparation(document.network())),
      settings_(plannersRules(document.network(), document.settings())), changes_(plainLabel()), cautions_(new Notice),
      shortfall_(new Notice), more_(new QPushButton), table_(new ReportTable("preparedCorridors")),
      refusal_(new Notice), progress_(mutedLabel()) {
    setObjectName("prepareDialog");
    setWindowTitle(tr("Prepare a study"));
    if (!hasCandidates(document.network())) {
        constexpr int mostCorridorsForQuickOutages = 1000;
        wanted_.growthPercent = 30;
        if (countOf(document.network().corridors) <= mostCorridorsForQuickOutages)
            settings_.security = Security::SingleOutage;
    }
    auto* costs = new CostEditor(wanted_.costs);
    connect(costs, &CostEditor::changed, this, [this, costs] {
        wanted_.costs = costs->costs();
        noteChange();
    });
    auto* tabs = new QTabWidget;
    tabs->addTab(makePreview(), tr("What will change"));
    tabs->addTab(costs, tr("Cost table"));

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    apply_ = buttons->button(QDialogButtonBox::Ok);
    apply_->setObjectName("applyPreparation");
    apply_->setText(tr("Prepare the study"));
    connect(buttons, &QDialogButtonBox::accepted, this, &PrepareDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &PrepareDialog::reject);
    connect(this, &QDialog::rejected, this, [this] { appliesWhenReady_ = false; });
    refusal_->setObjectName("preparationRefusal");

    auto* layout = new QGridLayout(this);
    layout->addWidget(makeForm(), 0, 0);
    layout->addWidget(tabs, 0, 1);
    layout->addWidget(refusal_, 1, 0, 1, 2);
    layout->addWidget(progress_, 2, 0);
    layout->addWidget(buttons, 2, 1);
    layout->setColumnStretch(1, 1);
    layout->setRowStretch(0, 1);
    const int em = fontMetrics().height();
    resize(QSize(84 * em, 48 * em).boundedTo(screen()->availableSize() - QSize(20, 60)));

    pause_.setSingleShot(true);
    pause_.setInterval(120);
    connect(&pause_, &QTimer::timeout, this, &PrepareDialog::startPreview);
    noteChange();
    numbers_.at("grow-percent")->setFocus();
}

QWidget* PrepareDialog::makeForm() {
    auto* page = new QWidget;
    form_ = new QFormLayout(page);
    form_->setContentsMargins(0, 0, 8, 0);
    addHeading(tr("Load and generation"));
    for (const char* key : {"grow-percent", "stages", "first-year", "stage-years"})
        addNumber(key);
    addRules();
    addHeading(tr("Missing ratings"));
    addChoice(
        "ratingRule", tr("Estimate"),
        {tr("By voltage class"), tr("By surge-impedance loading"), tr("By the snapshot's flow"), tr("Leave them out")},
        wanted_.ratings,
        tr("Where the voltage is not known, the snapshot's flow decides. Ratings that the case has stay."));
    addNumber("margin-percent");
    addHeading(tr("Candidates"));
    addChoice(
        "parallels", tr("Parallel circuits"),
        {tr("Where congested, outages too"), tr("Where congested, no outages"), tr("Beside every branch"), tr("None")},
        wanted_.parallels,
        tr("Which existing corridors may get more circuits of their kind. An N-1 plan needs those that are "
           "congested while another circuit is out."));
    for (const char* key : {"congested-percent", "max-new", "new-corridors", "longest-km", "assume-kv"})
        addNumber(key);
    if (hasCandidates(document_.network()))
        addChoice("reprice", tr("Present candidates"), {tr("Keep their costs"), tr("Price them from the table")},
                  wanted_.reprices, tr("What becomes of the costs of the candidates that the case has already."));
    QScrollArea* area = scrolling(page);
    area->setFixedWidth(page->sizeHint().width() + style()->pixelMetric(QStyle::PM_ScrollBarExtent));
    return area;
}

void PrepareDialog::addRules() {
    addHeading(tr("Security rules"));
    addChoice("preparedSecurity", tr("Must withstand"), {tr("No outage"), tr("Any one outage (N-1)")},
              settings_.security, tr("Sets the study's security. You can change all these rules before any run."));
    addChoice("preparedOutages", tr("Outages"), {tr("All circuits"), tr("Meshed circuits"), tr("Listed only")},
              settings_.outages,
              tr("What N-1 takes out, besides the listed contingencies. Meshed accepts that a radial load is lost "
                 "with its only line."));
    addChoice("preparedEmergencyRatings", tr("Emergency ratings"), {tr("Off"), tr("On")}, settings_.emergencyRatings,
              tr("Whether the corridors' own emergency ratings are their limits during an outage."));
    auto* factor = new NumberEdit({1, 10}, "× rating");
    factor->setValue(settings_.emergencyFactor);
    addField(*form_, "preparedEmergencyFactor", tr("Emergency factor"), factor,
             tr("During an outage, a corridor without an emergency rating may carry its rating times this. "
                "1.1 allows 110 %."));
    connectNumber(factor, [this](double value) {
        if (value >= 1 && value <= 10 && std::exchange(settings_.emergencyFactor, value) != value)
            noteChange();
    });
    if (settings_.dispatch == Dispatch::Fixed)
        addChoice("preparedSlack", tr("Slack"), {tr("At the reference bus"), tr("Distributed")}, settings_.slack,
                  tr("Who takes a difference between schedule and load: the reference bus, or all units in "
                     "proportion to their room."));
}

QWidget* PrepareDialog::makePreview() {
    changes_->setObjectName("preparedChanges");
    changes_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    cautions_->setObjectName("preparedCautions");
    table_->setPlaceholder(tr("No corridor changes."));
    auto* page = new QWidget;
    shortfall_->setObjectName("preparedShortfall");
    more_->setObjectName("moreCandidates");
    more_->setAutoDefault(false);
    more_->setToolTip(tr("Proposes the parallel circuits and routes that the study needs, and allows more circuits in "
                         "the case's own candidates where they are too few."));
    more_->hide();
    connect(more_, &QPushButton::clicked, this, [this] {
        wanted_.moreCandidates = !wanted_.moreCandidates;
        noteChange();
    });
    auto* offer = new QHBoxLayout;
    offer->addWidget(shortfall_, 1);
    offer->addWidget(more_);
    auto* layout = new QVBoxLayout(page);
    layout->addLayout(offer);
    layout->addWidget(changes_);
    layout->addWidget(cautions_);
    layout->addWidget(table_, 1);
    return page;
}

void PrepareDialog::addHeading(const QString& text) {
    QLabel* heading = headingLabel(text, 1);
    heading->setContentsMargins(0, form_->rowCount() == 0 ? 0 : 6, 0, 0);
    form_->addRow(heading);
}

void PrepareDialog::addNumber(std::string_view key) {
    const PreparationNumber& number = *std::ranges::find(preparationNumbers(), key, &PreparationNumber::key);
    auto* field = new NumberEdit({number.min, number.max, number.isWhole()}, number.unit);
    field->setValue(number.valueIn(wanted_));
    numbers_[number.key] = field;
    addField(*form_, number.key, number.title, field, number.help);
    connectNumber(field, [this, &number](double value) {
        if (value == number.valueIn(wanted_))
            return;
        number.set(wanted_, value);
        noteChange();
    });
}

void PrepareDialog::connectNumber(NumberEdit* field, const std::function<void(double)>& take) {
    connect(field, &NumberEdit::textEdited, this, [this, take](const QString& typed) {
        refusal_->dismiss();
        try {
            take(readNumber(typed));
        } catch (const InputError&) { // Half a number; the field objects if it stays so.
        }
    });
    connect(field, &NumberEdit::refused, this, [this, field, take](const QString& reason) {
        take(field->value().value_or(0));
        refusal_->refuse(reason);
    });
}

template <class Value>
void PrepareDialog::addChoice(const QString& name, const QString& label, const QStringList& items, Value& target,
                              const QString& help) {
    auto* choice = new Choice(items);
    choice->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    choice->setCurrentIndex(static_cast<int>(target));
    addField(*form_, name, label, choice, help);
    connect(choice, &Choice::activated, this, [this, &target](int index) {
        target = static_cast<Value>(index);
        noteChange();
    });
}

void PrepareDialog::enableWhatMatters() {
    const auto enable = [this](std::string_view key, bool matters) {
        NumberEdit* field = numbers_.find(key)->second;
        field->setEnabled(matters);
        form_->labelForField(field)->setEnabled(matters);
    };
    enable("first-year", wanted_.stageCount > 1);
    enable("stage-years", wanted_.stageCount > 1);
    enable("margin-percent", wanted_.ratings != RatingRule::None);
    enable("congested-percent",
           wanted_.parallels != Parallels::All && (wanted_.parallels != Parallels::None || wanted_.moreCandidates));
    enable("longest-km",
           wanted_.newCorridors > 0 || wanted_.moreCandidates || (prepared_ && !prepared_->shortfall.empty()));
    enable("assume-kv",
           std::ranges::any_of(document_.network().buses, [](const Bus& bus) { return bus.baseKv.value_or(0) <= 0; }));
}

void PrepareDialog::noteChange() {
    enableWhatMatters();
    more_->setEnabled(false);
    progress_->setText(tr("Working out the preview…"));
    apply_->setEnabled(true);
    appliesWhenReady_ = false;
    job_.cancel();
    pause_.start();
}

void PrepareDialog::startPreview() {
    job_.start(
        [network = document_.snapshot(), settings = settings_, wanted = wanted_](const std::stop_token& stop) {
            return std::make_shared<const Prepared>(prepareStudy(*network, settings, wanted, stop));
        },
        [this](std::shared_ptr<const Prepared> prepared) { showPreview(std::move(prepared), {}); },
        [this](const QString& message) { showPreview(nullptr, message); });
}

void PrepareDialog::showPreview(std::shared_ptr<const Prepared> prepared, const QString& failure) {
    prepared_ = std::move(prepared);
    progress_->setText(tr("Undo takes it all back in one step."));
    changes_->setText(prepared_ ? "•  " + toQt(prepared_->changes).join("\n•  ") : QString());
    QStringList cautions = prepared_ ? toQt(prepared_->cautions) : QStringList{failure};
    if (prepared_ && !prepared_->emergencyAdvice.empty())
        cautions.prepend(toQt(prepared_->emergencyAdvice));
    cautions_->say(cautions.join('\n'), prepared_ ? Tone::Caution : Tone::Bad);
    showShortfall();
    enableWhatMatters();
    apply_->setEnabled(prepared_ != nullptr);
    table_->clearReport();
    if (prepared_ && !prepared_->corridors.empty())
        fillTable();
    // A shortfall that the user has not seen yet holds the dialog open.
    if (std::exchange(appliesWhenReady_, false) && prepared_ && prepared_->shortfall.empty())
        apply();
}

void PrepareDialog::showShortfall() {
    if (prepared_ && !prepared_->shortfall.empty())
        shortfall_->say(toQt(prepared_->shortfall));
    else if (prepared_ && wanted_.moreCandidates)
        shortfall_->say(tr("With the added candidates, a trial plan serves the study."), Tone::Good);
    else
        shortfall_->dismiss();
    more_->setText(wanted_.moreCandidates ? tr("Take them back") : tr("Add more candidates"));
    more_->setVisible(prepared_ && (prepared_->offersMore || wanted_.moreCandidates));
    more_->setEnabled(true);
}

void PrepareDialog::fillTable() {
    using Kind = ReportColumn::Kind;
    const auto column = [this](const QString& title, const QString& help, Kind kind, auto cellOf) {
        return ReportColumn{title, help, kind, [prepared = prepared_, cellOf](int row) -> ReportCell {
                                const CorridorChange& change = prepared->corridors[row];
                                return cellOf(change, prepared->network.corridors[change.corridor]);
                            }};
    };
    using Change = const CorridorChange&;
    const auto name = [prepared = prepared_](Change change, const Corridor&) {
        return ReportCell{toQt(projectLabel(prepared->network, change.corridor))};
    };
    const auto what = [](Change change, const Corridor& own) {
        if (!change.proposed)
            return ReportCell{tr("Rating")};
        if (own.existing == 0)
            return ReportCell{.text = tr("New corridor"), .tone = Tone::Accent};
        const QString kind = change.lengthKm ? tr("Parallel line") : tr("Parallel transformer");
        return ReportCell{change.rated ? tr("%1 and a rating").arg(kind) : kind};
    };
    const auto loading = [](Change change, const Corridor& own) {
        ReportCell cell =
            numberCell(own.existing > 0 ? std::optional(100 * change.worstLoading.loading) : std::nullopt, 0);
        if (change.worstLoading.cutsOff)
            cell.text = tr("%1, only link").arg(cell.text);
        if (change.worstLoading.isTooMuch())
            cell.tone = Tone::Bad;
        return cell;
    };
    const auto ofCandidate = [](Change change, std::optional<double> number, int decimals) {
        return numberCell(change.proposed ? number : std::nullopt, decimals);
    };
    table_->setReport(
        {column(tr("Corridor"), {}, Kind::Label, name), column(tr("Gets"), {}, Kind::Prose, what),
         column(tr("Worst loading (%)"),
                tr("After the growth and without new circuits, with outages if they count. The loss of an "
                   "only link cuts off load or generation."),
                Kind::Number, loading),
         column(tr("Rating (MW)"), tr("Of one circuit, or of a transformer's largest winding."), Kind::Number,
                [prepared = prepared_](Change change, const Corridor&) {
                    return numberCell(projectRatingMw(prepared->network, change.corridor));
                }),
         column(tr("Length (km)"), tr("As stated, or else estimated from the reactance."), Kind::Number,
                [=](Change change, const Corridor&) { return ofCandidate(change, change.lengthKm, 0); }),
         column(withUnit(tr("Cost"), toQt(prepared_->network.costUnit)), tr("Of one new circuit."), Kind::Number,
                [ofCandidate, prepared = prepared_](Change change, const Corridor&) {
                    return ofCandidate(change, projectCost(prepared->network, change.corridor), 3);
                }),
         column(tr("Max. new"), tr("The most circuits that a plan may add here."), Kind::Number,
                [=](Change change, const Corridor& own) { return ofCandidate(change, own.maxNew, 0); })},
        countOf(prepared_->corridors));
}

void PrepareDialog::accept() {
    finishTyping();
    if (refusal_->holdsBack())
        return;
    appliesWhenReady_ = !isUpToDate();
    if (isUpToDate() && prepared_)
        apply();
}

void PrepareDialog::apply() {
    Case network = prepared_->network;
    network.buses = document_.network().buses; // The diagram may have placed them meanwhile.
    if (network != document_.network() || settings_ != document_.settings()) {
        if (countOf(network.stages) != countOf(document_.network().stages))
            settings_.onlyStage.reset();
        document_.undoStack().beginMacro(tr("Prepare the study"));
        document_.edit({}, [&](Case& edited) { edited = network; });
        document_.setSettings({}, settings_, document_.request());
        document_.undoStack().endMacro();
        document_.showCondition(countOf(network.stages) - 1, document_.scenario());
        announce(parentWidget(), tr("The study is prepared. Undo takes the changes back."));
    }
    QDialog::accept();
}

} // namespace gridwright
