#include "ui/run/reasons_view.h"

#include "engine/study/violation_wording.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/run_text.h"

#include <QBoxLayout>
#include <QPushButton>

namespace gridwright {
namespace {

/// Rich text for plain sentences.
QString titledSentences(const QString& title, const QStringList& sentences) {
    constexpr int mostShown = 12;
    QStringList shown = sentences.mid(0, mostShown);
    if (sentences.size() > mostShown)
        shown << QObject::tr("The report lists the other %1.").arg(sentences.size() - mostShown);
    return asParagraphs(shown, title);
}

} // namespace

ReasonsView::ReasonsView()
    : reasons_(plainLabel()), offer_(new Notice), draw_(new QPushButton(tr("Show that plan as a what-if"))),
      remedies_(plainLabel()) {
    reasons_->setObjectName("reasons");
    offer_->setObjectName("partialPlan");
    draw_->setObjectName("showPartialPlan");
    remedies_->setObjectName("remedies");
    for (QLabel* label : {reasons_, remedies_}) {
        label->setTextFormat(Qt::RichText);
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    }
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    for (QWidget* part : QWidgetList{offer_, draw_, reasons_, remedies_})
        layout->addWidget(part);
    connect(draw_, &QPushButton::clicked, this, &ReasonsView::partialPlanWanted);
}

void ReasonsView::explain(const Run& run, bool canDraw) {
    reasons_->setText(titledSentences(tr("Exceptions"), toQt(exceptionsInWords(run))));
    remedies_->setText(titledSentences(tr("What to try"), toQt(remediesInWords(run))));
    for (QLabel* label : {reasons_, remedies_})
        label->setVisible(!label->text().isEmpty());
    offer_->say(run.partial ? toQt(partialPlanInWords(*run.network, *run.partial)) : QString(), Tone::Caution);
    draw_->setVisible(run.partial && !run.partial->plan.additions().empty());
    draw_->setEnabled(canDraw);
    draw_->setToolTip(canDraw ? tr("Draw it on the diagram, where you can change, keep or export it")
                              : tr("Corridors or stages have changed since this run"));
    setVisible(!reasons_->text().isEmpty() || !remedies_->text().isEmpty());
}

} // namespace gridwright
