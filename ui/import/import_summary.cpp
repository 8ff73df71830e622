#include "ui/import/import_summary.h"

#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>
#include <QTextBrowser>

namespace gridwright {
namespace {

QString summarySection(const QString& title, const std::vector<std::string>& sentences) {
    QString items;
    for (const QString& sentence : sentences.empty() ? QStringList(QObject::tr("Nothing.")) : toQt(sentences))
        items += "<li>" + sentence.toHtmlEscaped() + "</li>";
    return "<b>" + title + "</b><ul style='margin-top: 2px; margin-bottom: 10px; -qt-list-indent: 1'>" + items +
           "</ul>";
}

} // namespace

ImportSummary::ImportSummary(const QString& fileName, const ImportNotes& notes, bool offersPreparation, QWidget* parent)
    : QDialog(parent), footer_(new QVBoxLayout) {
    setObjectName("importSummary");
    setWindowTitle(tr("Import summary"));
    auto* text = new QTextBrowser;
    text->setObjectName("importNotes");
    text->setAccessibleName(windowTitle());
    text->document()->setIndentWidth(18);
    text->document()->setDocumentMargin(10);
    text->setHtml(summarySection(tr("Read"), notes.read) + summarySection(tr("Adjusted"), notes.adjusted) +
                  summarySection(tr("Left out"), notes.leftOut));

    auto* layout = new QVBoxLayout(this);
    layout->addWidget(headingLabel(fileName, 1.25));
    layout->addWidget(text, 1);
    layout->addLayout(footer_);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    QPushButton* next = buttons->button(QDialogButtonBox::Close);
    if (offersPreparation) {
        auto* advice = new Notice;
        layout->addWidget(advice);
        advice->say(tr("This is a snapshot without candidates, so a plan has nothing to build yet. Prepare a study to "
                       "grow the load, fill in ratings and propose new circuits."),
                    Tone::Accent);
        next = buttons->addButton(tr("&Prepare a study…"), QDialogButtonBox::AcceptRole);
        next->setObjectName("offerPreparation");
        connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(this, &QDialog::accepted, this, &ImportSummary::preparationWanted);
    }
    layout->addWidget(buttons);
    next->setDefault(true);
    next->setFocus();
    resize(40 * fontMetrics().height(), 28 * fontMetrics().height());
}

void ImportSummary::addFootnote(const QString& text) {
    footer_->addWidget(mutedLabel(text));
}

void ImportSummary::offerEmergencyRatings(EmergencyFrom taken) {
    auto* form = new QFormLayout;
    auto* choice = new Choice({tr("The file's second rating (B)"), tr("The file's third rating (C)")});
    choice->setCurrentIndex(static_cast<int>(taken));
    addField(*form, "emergencyFrom", tr("Emergency ratings"), choice,
             tr("The rating that holds during an outage. Choosing the other reads the file again."));
    footer_->insertLayout(0, form);
    connect(choice, &Choice::activated, this, [this, choice, taken](int index) {
        // Reading again brings a new summary, and may be declined.
        choice->setCurrentIndex(static_cast<int>(taken));
        if (index != static_cast<int>(taken))
            emit emergencyRatingsChosen(static_cast<EmergencyFrom>(index));
    });
}

} // namespace gridwright
