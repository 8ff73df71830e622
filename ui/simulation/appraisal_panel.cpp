#include "ui/simulation/appraisal_panel.h"

#include "engine/model/projects.h"
#include "engine/report/cost_tables.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/document/project_places.h"
#include "ui/run/place_table.h"

#include <QPushButton>

namespace gridwright {

AppraisalPanel::AppraisalPanel(Document& document, ShownPlan& shown, const Simulator& simulator)
    : document_(document), shown_(shown), simulator_(simulator),
      page_(new Choice(
          {tr("Charge and benefit"), tr("Take one out, by part"), tr("Put one in, by part"), tr("Energy and CO2")})),
      button_(new QPushButton), caption_(plainLabel()),
      table_(new PlaceTable("appraisal", document, [this](int row) { return placeOf(row); })) {
    page_->setObjectName("appraisalPage");
    page_->setAccessibleName(tr("Figures"));
    page_->setToolTip(asRichText(tr("Take one out: what the plan would lose without the project.\nPut one in: what the "
                                    "existing network would gain from the project alone.")));
    page_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    button_->setObjectName("appraise");
    caption_->setObjectName("appraisalCaption");
    table_->fill(*this, {page_, button_}, caption_);

    ticker_.setInterval(200);
    connect(&ticker_, &QTimer::timeout, this, [this] {
        table_->setPlaceholder(tr("Simulating the hours without each project, and with it alone: %1 %")
                                   .arg(static_cast<int>(100 * *share_)));
    });
    connect(button_, &QPushButton::clicked, this,
            [this] { job_.busy() ? showNothing(tr("The appraisal was stopped.")) : start(); });
    connect(page_, &Choice::activated, this, &AppraisalPanel::list);
    connect(&simulator, &Simulator::changed, this, &AppraisalPanel::follow);
    connect(table_, &ReportTable::rowChosen, this, [this](int row) {
        const int stage = appraisal_ ? appraisal_->projects[row].addition.stage : 0;
        document_.showCondition(std::max(stage, document_.stage()), document_.scenario());
        document_.pointAt(placeOf(row));
    });
}

void AppraisalPanel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    follow();
}

/// On the terms of the simulation that the other views show, if that is of this plan.
HoursQuestion AppraisalPanel::question() const {
    const bool isSimulated = simulator_.isOfShownPlan() && !simulator_.isOutdated();
    const Settings& settings = isSimulated ? simulator_.result()->question.settings
                               : shown_.fitsDocument() && shown_.isOfTotalCost() ? shown_.run()->settings
                                                                                 : document_.settings();
    return HoursQuestion::of(document_.snapshot(), settings, shown_.isLive() ? nullptr : shown_.ownPlan());
}

void AppraisalPanel::follow() {
    if (!isVisible() && !asked_.network)
        return;
    HoursQuestion now = question();
    if (now.isSame(asked_) && now.hasPlan()) {
        if (std::exchange(asked_.network, now.network) != now.network)
            list();
        return;
    }
    asked_ = {};
    showNothing(shown_.isLive() ? tr("The projects are appraised when the run has ended.")
                                : tr("Show a plan that builds something, and each of its projects is appraised here."));
    if (!isVisible() || !now.hasPlan())
        return;
    asked_ = std::move(now);
    start();
}

void AppraisalPanel::showNothing(const QString& reason) {
    job_.cancel();
    ticker_.stop();
    table_->clearReport();
    appraisal_.reset();
    table_->setPlaceholder(reason);
    caption_->clear();
    page_->hide();
    button_->setText(tr("Appraise"));
    button_->setVisible(asked_.hasPlan());
}

void AppraisalPanel::start() {
    showNothing(tr("Appraising…"));
    button_->setText(tr("Stop"));
    share_ = std::make_shared<std::atomic<double>>();
    ticker_.start();
    job_.start(
        [asked = asked_, share = share_, threads = document_.request().threads](const std::stop_token& stop) {
            return appraise(asked.network, asked.settings, asked.plan,
                            {.threads = threads, .stop = stop, .sink = [&](double done) { *share = done; }});
        },
        [this](std::optional<Appraisal> appraisal) {
            showNothing({});
            appraisal_ = std::move(appraisal);
            list();
        },
        [this](const QString& message) {
            showNothing(tr("The plan cannot be appraised. %1").arg(withColumnTitles(message)));
        });
}

void AppraisalPanel::list() {
    if (!appraisal_)
        return;
    const Case& network = *asked_.network;
    const std::vector<ProjectAppraisal>& projects = appraisal_->projects;
    const int page = page_->currentIndex();
    const auto falls = [](const ProjectAppraisal& own) { return own.ratioOf(own.takenOut).value_or(1) < 1; };
    std::vector<bool> marked(projects.size());
    std::transform(projects.begin(), projects.end(), marked.begin(), falls);
    table_->showTable(
        page == 0   ? appraisalTable(network, projects)
        : page == 3 ? avoidedTable(network, projects)
                    : benefitTable(network, projects, page == 1 ? BenefitTest::TakeOneOut : BenefitTest::PutOneIn),
        [marked](int row) { return marked[row] ? std::optional(Tone::Caution) : std::nullopt; });
    const auto poor = std::ranges::count(marked, true);
    const QString finding =
        poor > 0 ? tr("%1 of %2 save less than their charge within this plan.").arg(poor).arg(projects.size())
        : std::ranges::all_of(projects, [](const auto& own) { return own.takenOut.has_value(); })
            ? tr("Within this plan, every project saves at least its charge.")
            : QString();
    caption_->setText((QStringList{asked_.settings.security == Security::None ? QString() : tr("Under N-1."), finding} +
                       toQt(appraisal_->notes))
                          .join(' ')
                          .trimmed());
    page_->show();
    button_->hide();
}

Selection AppraisalPanel::placeOf(int row) const {
    return appraisal_ ? placeOfProject(document_.network(), appraisal_->projects[row].addition.project) : Selection();
}

std::optional<ResultTable> AppraisalPanel::wholeTable() const {
    return appraisal_ ? std::optional(appraisalTable(*asked_.network, appraisal_->projects)) : std::nullopt;
}

} // namespace gridwright
