#include "ui/insight/inquiry.h"

#include "ui/common/widgets.h"

#include <QFormLayout>
#include <QPushButton>
#include <QScrollArea>

namespace gridwright {

Inquiry::Inquiry(const QString& name, const QString& askText)
    : form_(new QFormLayout), ask_(new QPushButton(askText)), stop_(new QPushButton(tr("Stop"))), words_(mutedLabel()) {
    setObjectName(name + "Inquiry");
    ask_->setObjectName(name + "Ask");
    stop_->setObjectName(name + "Stop");
    stop_->setToolTip(tr("End the search now, and keep what it has found"));
    words_->setObjectName(name + "Words");
    form_->setVerticalSpacing(2);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(ask_, 1);
    buttons->addWidget(stop_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(8, 6, 8, 2);
    layout->setSpacing(4);
    layout->addLayout(form_);
    layout->addLayout(buttons);
    layout->addWidget(words_);
    layout->addStretch();

    connect(ask_, &QPushButton::clicked, this, [this] {
        finishTyping();
        emit asked();
    });
    connect(stop_, &QPushButton::clicked, this, [this] {
        stopped_ = true;
        job_.cutShort();
        say(tr("Stopping…"));
        refreshButtons();
    });
    refreshButtons();
}

NumberEdit* Inquiry::addNumber(const QString& name, const QString& label, NumberEdit* field, double value,
                               const QString& help) {
    field->setValue(value);
    addField(*form_, name, label, field, help);
    connect(field, &NumberEdit::refused, this, &Inquiry::say);
    return field;
}

NumberEdit* Inquiry::addPatience() {
    return addNumber(objectName() + "Seconds", tr("Time for each"), new NumberEdit({.min = 0.01, .max = 1e6}, "s"), 10,
                     tr("A search that needs longer gives its best plan so far, without a proof."));
}

void Inquiry::fill(QWidget& panel, const QWidgetList& views) {
    QScrollArea* column = scrolling(this);
    column->setFixedWidth(18 * fontMetrics().height());
    column->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    auto* layout = new QHBoxLayout(&panel);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(column);
    for (QWidget* view : views)
        layout->addWidget(view, 1);
    QWidgetList order;
    for (NumberEdit* field : findChildren<NumberEdit*>())
        order << field;
    order << ask_ << stop_ << views.back();
    for (int next = 1; next < countOf(order); ++next)
        setTabOrder(order[next - 1], order[next]);
    panel.setFocusProxy(views.back());
}

void Inquiry::search(const Search& work, const std::function<void(std::shared_ptr<const Run>)>& found,
                     const std::function<void(RunList)>& done) {
    const RunSink sink = sinkFor<Run>([found](const Run& run) { found(std::make_shared<const Run>(run)); });
    start(
        [work, sink](const std::stop_token& stop) {
            RunList runs;
            for (Run& run : work(stop, sink))
                runs.push_back(std::make_shared<const Run>(std::move(run)));
            return runs;
        },
        done);
}

void Inquiry::cancel() {
    ++round_;
    stopped_ = false;
    job_.cancel();
    refreshButtons();
}

void Inquiry::setPossible(bool possible) {
    possible_ = possible;
    refreshButtons();
}

void Inquiry::say(const QString& text) {
    words_->setText(text);
}

void Inquiry::fail(const QString& message) {
    refreshButtons();
    say(message);
}

void Inquiry::refreshButtons() {
    ask_->setEnabled(possible_ && !busy());
    stop_->setEnabled(busy() && !stopped_);
}

} // namespace gridwright
