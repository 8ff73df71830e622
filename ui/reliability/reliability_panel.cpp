#include "ui/reliability/reliability_panel.h"

#include "engine/study/reliability_wording.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/reliability/reliability_view.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QPushButton>

namespace gridwright {
namespace {

bool sameReliabilityData(const Case& a, const Case& b) {
    const auto rate = [](const auto& own) { return own.forcedOutageRate; };
    const auto sameRates = [&](auto rows) { return std::ranges::equal(a.*rows, b.*rows, {}, rate, rate); };
    return &a == &b || (sameRates(&Case::generators) && sameRates(&Case::corridors) && sameRates(&Case::links) &&
                        sameElectricalData(a, b));
}

} // namespace

ReliabilityPanel::ReliabilityPanel(Document& document, const ShownPlan& shown)
    : document_(document), shown_(shown), view_(new ReliabilityView(document)), network_(new Choice),
      storage_(new QCheckBox(tr("Count on storage"))), start_(new QPushButton(tr("Estimate"))),
      stop_(new QPushButton(tr("Stop"))), words_(mutedLabel()), notice_(new Notice), study_(new QWidget),
      invitation_(makeInvitation()) {
    words_->setObjectName("reliabilityWords");
    notice_->setObjectName("reliabilityNotice");
    auto* column = new QVBoxLayout(study_);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(makeControls());
    column->addWidget(notice_);
    column->addWidget(view_, 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(study_);
    layout->addWidget(invitation_);
    const QWidgetList order{network_, precision_, seconds_, seed_, start_, stop_, storage_, view_};
    for (int next = 1; next < countOf(order); ++next)
        setTabOrder(order[next - 1], order[next]);

    connect(start_, &QPushButton::clicked, this, &ReliabilityPanel::start);
    connect(stop_, &QPushButton::clicked, this, [this] { job_.cutShort(); });
    connect(network_, &Choice::activated, this, [this](int item) {
        wantsPlan_ = item > 0 || network_->count() == 1;
        refresh();
    });
    connect(storage_, &QCheckBox::toggled, this, &ReliabilityPanel::refresh);
    connect(&document, &Document::wasReset, this, &ReliabilityPanel::startOver);
    connect(&document, &Document::caseChanged, this, [this] {
        failure_.clear();
        refresh();
        emit offerChanged();
    });
    connect(&document, &Document::conditionChanged, this, &ReliabilityPanel::refresh);
    connect(&shown, &ShownPlan::runChanged, this, &ReliabilityPanel::refresh);
    refresh();
}

QWidget* ReliabilityPanel::makeControls() {
    const ReliabilityRequest usual;
    network_->setObjectName("reliabilityNetwork");
    network_->setAccessibleName(tr("Network"));
    network_->setToolTip(tr("The existing network, or that with the plan that is shown"));
    storage_->setObjectName("reliabilityStorage");
    storage_->setChecked(usual.countsStorage);
    storage_->setToolTip(asRichText(tr("Stores give their full power whenever it is needed, which is optimistic. "
                                       "Without this they are left out, which is pessimistic.")));
    start_->setObjectName("reliabilityStart");
    start_->setToolTip(tr("Sample hours and forced outages until the intervals are narrow enough"));
    stop_->setObjectName("reliabilityStop");
    stop_->setToolTip(tr("End the sampling now, and keep the intervals so far"));

    auto* fields = new QHBoxLayout;
    fields->addWidget(network_, 1);
    precision_ = addNumber(*fields, "reliabilityPrecision", tr("Precision ±"), new NumberEdit({0.01, 99}, "%"),
                           100 * usual.precision, tr("The sampling ends once both 95 % intervals are this narrow."));
    seconds_ = addNumber(*fields, "reliabilitySeconds", tr("Time limit"),
                         new NumberEdit({.min = 0.01, .max = 1e6, .mayBeEmpty = true}, "s"),
                         usual.timeLimitSeconds.value_or(0), tr("It ends then at the latest. Empty for no limit."));
    seed_ = addNumber(*fields, "reliabilitySeed", tr("Seed"),
                      new NumberEdit({0, std::numeric_limits<std::uint32_t>::max(), true}, {}), usual.seed,
                      tr("The same seed gives the same figures."));
    fields->addWidget(start_);
    fields->addWidget(stop_);
    auto* state = new QHBoxLayout;
    state->addWidget(words_, 1);
    state->addWidget(storage_);
    auto* controls = new QWidget;
    auto* layout = new QVBoxLayout(controls);
    layout->setContentsMargins(8, 6, 8, 4);
    layout->setSpacing(4);
    layout->addLayout(fields);
    layout->addLayout(state);
    return controls;
}

NumberEdit* ReliabilityPanel::addNumber(QLayout& row, const QString& name, const QString& label, NumberEdit* field,
                                        double value, const QString& help) {
    auto* title = new QLabel(label);
    title->setBuddy(field);
    field->setObjectName(name);
    field->setAccessibleName(label);
    field->setValue(value);
    field->setMaximumWidth(4 * fontMetrics().height());
    for (QWidget* widget : QWidgetList{title, field}) {
        widget->setToolTip(help);
        row.addWidget(widget);
    }
    connect(field, &NumberEdit::refused, notice_, &Notice::refuse);
    connect(field, &NumberEdit::entered, this, &ReliabilityPanel::refresh);
    return field;
}

QWidget* ReliabilityPanel::makeInvitation() {
    QLabel* text = plainLabel(tr("This tab estimates the hours of a year in which load is lost, and the energy that "
                                 "goes unserved.\n\n") +
                              withColumnTitles(toQt(missingOutageRatesInWords())));
    text->setObjectName("reliabilityInvitation");
    text->setAlignment(Qt::AlignCenter);
    auto* invitation = new QWidget;
    auto* buttons = new QHBoxLayout;
    const auto offer = [&](const QString& name, const QString& title, Table table) {
        auto* button = new QPushButton(title);
        button->setObjectName(name);
        connect(button, &QPushButton::clicked, this, [this, table] { emit ratesWanted(table); });
        buttons->addWidget(button);
        return button;
    };
    buttons->addStretch();
    invitation->setFocusProxy(offer("generatorRates", tr("Rates of generators"), Table::Generators));
    offer("corridorRates", tr("Rates of corridors"), Table::Corridors);
    buttons->addStretch();
    auto* layout = new QVBoxLayout(invitation);
    layout->setContentsMargins(60, 0, 60, 0);
    layout->addStretch();
    layout->addWidget(text);
    layout->addSpacing(8);
    layout->addLayout(buttons);
    layout->addStretch();
    return invitation;
}

bool ReliabilityPanel::isOffered() const {
    return isSummoned_ || job_.busy() || hasOutageRates(document_.network());
}

void ReliabilityPanel::summon() {
    isSummoned_ = true;
    emit offerChanged();
}

Plan ReliabilityPanel::askedPlan() const {
    const std::shared_ptr<const Plan> plan = wantsPlan_ ? shown_.ownPlan() : nullptr;
    return plan && !plan->additions().empty() ? *plan : Plan();
}

void ReliabilityPanel::start() {
    finishTyping();
    if (notice_->holdsBack())
        return;
    const Plan plan = askedPlan();
    const ReliabilityRequest request{.stage = document_.stage(),
                                     .seed = static_cast<std::uint32_t>(seed_->value().value_or(0)),
                                     .precision = precision_->value().value_or(0) / 100,
                                     .timeLimitSeconds = seconds_->value(),
                                     .countsStorage = storage_->isChecked(),
                                     .threads = document_.request().threads};
    resultName_ = network_->currentText();
    if (document_.network().stages.size() > 1)
        resultName_ += tr(", stage %1").arg(document_.stage() + 1);
    if (!request.countsStorage && !document_.network().storage.empty())
        resultName_ += tr(", without storage");
    failure_.clear();
    view_->showResult(result_ = nullptr);
    const ReliabilitySink sink = [this, round = ++round_](const Reliability& sofar) {
        const auto hand = [this, round, copy = std::make_shared<Reliability>(sofar)] {
            if (round == round_)
                take(std::move(*copy));
        };
        QMetaObject::invokeMethod(this, hand, Qt::QueuedConnection);
    };
    const auto end = [this] {
        ++round_;
        const bool hadFocus = stop_->hasFocus();
        refresh();
        if (hadFocus)
            start_->setFocus();
    };
    job_.start([=, network = document_.snapshot()](
                   const std::stop_token& stop) { return estimateReliability(network, plan, request, stop, sink); },
               [this, end](Reliability result) {
                   end();
                   take(std::move(result));
                   if (result_->indices.samples > 0)
                       view_->keep(resultName_);
               },
               [this, end](const QString& message) {
                   failure_ = message;
                   end();
               });
    refresh();
    stop_->setFocus();
}

void ReliabilityPanel::take(Reliability result) {
    view_->showResult(result_ = std::make_shared<const Reliability>(std::move(result)));
    refresh();
}

void ReliabilityPanel::startOver() {
    ++round_;
    job_.cancel();
    result_.reset();
    failure_.clear();
    isSummoned_ = false;
    wantsPlan_ = true;
    view_->forgetKept();
    refresh();
    emit offerChanged();
}

QString ReliabilityPanel::whyStale() const {
    if (!sameReliabilityData(*result_->network, document_.network()))
        return tr("Outdated: the data have changed since this estimate.");
    const bool isAsked = result_->plan == askedPlan() && result_->stage == document_.stage() &&
                         result_->request.countsStorage == storage_->isChecked();
    return isAsked ? QString() : tr("These figures are not for the present choice. Press Estimate to renew them.");
}

void ReliabilityPanel::refresh() {
    const bool isPossible = job_.busy() || hasOutageRates(document_.network());
    study_->setVisible(isPossible);
    invitation_->setVisible(!isPossible);
    setFocusProxy(isPossible ? start_ : invitation_);
    QStringList networks{tr("Existing network")};
    if (const auto plan = isPossible ? shown_.ownPlan() : nullptr; plan && !plan->additions().empty())
        networks << tr("With %1").arg(shown_.run()->name.empty() ? tr("the plan") : toQt(shown_.run()->name));
    network_->offer(networks, wantsPlan_ ? countOf(networks) - 1 : 0);
    storage_->setVisible(!document_.network().storage.empty());
    start_->setEnabled(!job_.busy());
    stop_->setEnabled(job_.busy());
    words_->setText(result_       ? tr("%1. %2").arg(resultName_, toQt(samplingInWords(*result_)))
                    : job_.busy() ? tr("Sampling…")
                                  : tr("Press Estimate to sample the hours and the forced outages."));
    if (!failure_.isEmpty())
        return notice_->say(withColumnTitles(failure_));
    QStringList notes;
    if (result_)
        notes << whyStale() << toQt(undecidedInWords(result_->indices)) << toQt(result_->notes);
    notes.removeAll(QString());
    notice_->say(notes.join(' '), Tone::Caution);
}

} // namespace gridwright
