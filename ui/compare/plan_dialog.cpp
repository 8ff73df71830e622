#include "ui/compare/plan_dialog.h"

#include "engine/formats/csv/plan_csv.h"
#include "engine/formats/plan_text.h"
#include "engine/study/runner.h"
#include "engine/study/wording.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QPlainTextEdit>
#include <QPushButton>

namespace gridwright {

PlanDialog::PlanDialog(Document& document, const Run* earlier, QWidget* parent)
    : QDialog(parent), document_(document), name_(new QLineEdit), text_(new QPlainTextEdit), notice_(new Notice) {
    setWindowTitle(tr("Check a plan"));
    const auto given =
        std::ranges::count_if(document.runs(), [](const auto& run) { return run->request.algorithm.empty(); });
    name_->setPlaceholderText(tr("Given plan %1").arg(given + 1));
    text_->setTabChangesFocus(true);
    if (earlier && earlier->plan)
        text_->setPlainText(toQt(planAsText(*earlier->network, *earlier->plan)));
    notice_->setObjectName("planNotice");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(tr("Chec&k"), QDialogButtonBox::AcceptRole)->setObjectName("verifyPlan");
    QPushButton* read = buttons->addButton(tr("&Read from CSV…"), QDialogButtonBox::ResetRole);
    read->setObjectName("readPlan");

    auto* form = new QFormLayout(this);
    form->addRow(plainLabel(tr("The plan is verified under the study's present settings: %1.")
                                .arg(toQt(settingsInWords(document.network(), document.settings())))));
    addField(*form, "planName", tr("Name"), name_, tr("What the plan is called among the runs."));
    addField(*form, "planText", tr("Builds"), text_, tr("An empty plan builds nothing."));
    form->addRow(QString(), mutedLabel(toQt(document.kind().planTextHelp(document.network()))));
    form->addRow(notice_);
    form->addRow(buttons);
    connect(buttons, &QDialogButtonBox::accepted, this, &PlanDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &PlanDialog::reject);
    connect(read, &QPushButton::clicked, this, &PlanDialog::readFile);
    connect(text_, &QPlainTextEdit::textChanged, notice_, &Notice::dismiss);
    connect(this, &QDialog::rejected, this, [this] { job_.cancel(); });
    text_->setFocus();
    resize(36 * fontMetrics().height(), 20 * fontMetrics().height());
}

void PlanDialog::readFile() {
    const QString path = QFileDialog::getOpenFileName(this, tr("Read a plan"), lastFolder(), tr("CSV files (*.csv)"));
    if (path.isEmpty())
        return;
    rememberFolderOf(path);
    try {
        std::vector<std::string> warnings;
        text_->setPlainText(toQt(planAsText(document_.network(), readPlanCsv(document_.network(), path, warnings))));
        notice_->say(toQt(warnings).join('\n'), Tone::Caution);
        if (name_->text().isEmpty())
            name_->setText(QFileInfo(path).completeBaseName());
    } catch (const InputError& error) {
        notice_->say(toQt(error.what()));
    }
}

void PlanDialog::accept() {
    notice_->say(tr("Checking…"), Tone::Muted);
    job_.start(
        [network = document_.snapshot(), settings = document_.settings(), text = text_->toPlainText().toStdString()](
            const std::stop_token& stop) { return check(network, settings, planFromText(*network, text), stop); },
        [this](Run run) {
            const QString name = name_->text().trimmed();
            run.name = (name.isEmpty() ? name_->placeholderText() : name).toStdString();
            document_.addRun(std::make_shared<const Run>(std::move(run)));
            QDialog::accept();
        },
        [this](const QString& message) { notice_->say(message); });
}

} // namespace gridwright
