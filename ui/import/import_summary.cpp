#include "ui/import/import_summary.h"

#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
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
    : QDialog(parent) {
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
    layout->addWidget(mutedLabel(tr("File > Import summary shows this again.")));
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

} // namespace gridwright
