#include "ui/diagram/colouring_menu.h"

#include <QActionGroup>
#include <QToolButton>

namespace gridwright::diagram {

ColouringMenu::ColouringMenu(DiagramEditor& editor, QWidget* parent)
    : QMenu(tr("C&olour by"), parent), editor_(editor), button_(new QToolButton) {
    auto* group = new QActionGroup(this);
    for (const Colouring& colouring : colourings()) {
        QAction* choice = group->addAction(
            addAction(colouring.title, this, [this, &colouring] { editor_.setColouring(colouring.name); }));
        choice->setObjectName("colourBy." + colouring.name);
        choice->setCheckable(true);
    }
    choices_ = group->actions();
    addSeparator();
    addAction(editor.addCommand("nextColouring", tr("The &next of these"), {Qt::Key_V}, [this] { chooseNext(); }));

    button_->setObjectName("colouring");
    button_->setToolTip(tr("Choose what the colours show (V)."));
    button_->setAutoRaise(true);
    button_->setPopupMode(QToolButton::InstantPopup);
    button_->setMenu(this);
    editor.setLegendWidget(button_);
    connect(&editor, &DiagramView::sceneChanged, this, &ColouringMenu::refresh);
    refresh();
}

void ColouringMenu::refresh() {
    const Colouring& shown = colouringOf(editor_.scene());
    for (int place = 0; place < countOf(choices_); ++place) {
        choices_[place]->setVisible(colourings()[place].suits(editor_.scene()));
        choices_[place]->setChecked(&colourings()[place] == &shown);
    }
    // The space keeps the text clear of the arrow.
    button_->setText(tr("Colour: %1 ").arg(shown.title.toLower()));
    button_->setVisible(std::ranges::count_if(choices_, &QAction::isVisible) > 1);
}

void ColouringMenu::chooseNext() {
    QList<QAction*> offered = choices_;
    offered.removeIf([](const QAction* choice) { return !choice->isVisible(); });
    const auto place = std::ranges::find_if(offered, &QAction::isChecked) - offered.begin();
    offered[(place + 1) % offered.size()]->trigger();
}

} // namespace gridwright::diagram
