#include "ui/window/welcome_page.h"

#include "engine/formats/study/examples.h"
#include "engine/model/text.h"
#include "engine/study/study_kind.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/window/study_files.h"

#include <QFileInfo>
#include <QGridLayout>
#include <QKeyEvent>
#include <QPainter>
#include <QPushButton>
#include <QScrollArea>

namespace gridwright {
namespace {

class ExampleCard : public QAbstractButton {
public:
    explicit ExampleCard(const ExampleEntry& example) {
        setObjectName(example.name);
        setAccessibleName(example.title);
        setAccessibleDescription(example.description);
        setAttribute(Qt::WA_Hover);
        setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Preferred);
        setCursor(Qt::PointingHandCursor);
        QLabel* size = plainLabel(example.size);
        size->setForegroundRole(QPalette::Link);
        auto* layout = new QVBoxLayout(this);
        layout->setContentsMargins(14, 10, 14, 10);
        layout->setSpacing(3);
        for (QLabel* label : {headingLabel(example.title), size, mutedLabel(example.description)})
            layout->addWidget(label);
        layout->addStretch();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(hasFocus() || underMouse() ? QPen(toneColor(Tone::Accent), 2) : QPen(palette().mid(), 1));
        painter.setBrush(isDown() ? palette().alternateBase() : palette().base());
        painter.drawRoundedRect(QRectF(rect()).adjusted(1.5, 1.5, -1.5, -1.5), 6, 6);
    }

    void keyPressEvent(QKeyEvent* event) override {
        if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
            click();
        else
            QAbstractButton::keyPressEvent(event);
    }
};

} // namespace

const std::vector<ExampleEntry>& exampleEntries() {
    static const std::vector<ExampleEntry> entries = [] {
        std::vector<ExampleEntry> found;
        for (const QString& name : exampleNames()) {
            const Case network = loadExample(name).network;
            found.push_back(
                {name, toQt(network.name), toQt(kindOf(network).sizeInWords(network)), toQt(network.description)});
        }
        return found;
    }();
    return entries;
}

WelcomePage::WelcomePage(StudyFiles& files) {
    constexpr int cardsInRow = 3;
    auto* shelf = new QWidget;
    auto* cards = new QGridLayout(shelf);
    cards->setContentsMargins(0, 0, 8, 0);
    cards->setSpacing(8);
    for (int index = 0; const ExampleEntry& example : exampleEntries()) {
        auto* card = new ExampleCard(example);
        connect(card, &ExampleCard::clicked, &files, [&files, &example] { files.open(example.name); });
        cards->addWidget(card, index / cardsInRow, index % cardsInRow);
        cards->setColumnStretch(index++ % cardsInRow, 1);
        if (!focusProxy())
            setFocusProxy(card);
    }
    cards->setRowStretch(cards->rowCount(), 1);

    auto* examples = new QVBoxLayout;
    examples->addWidget(headingLabel(tr("Start with an example"), 1.35));
    examples->addWidget(mutedLabel(tr("Choose one, then press Run to see its plan.")));
    examples->addSpacing(6);
    examples->addWidget(scrolling(shelf), 1);

    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(36, 28, 28, 8);
    layout->setSpacing(40);
    examples->setSpacing(6);
    layout->addLayout(startColumn(files), 2);
    layout->addLayout(examples, 7);
}

QBoxLayout* WelcomePage::startColumn(StudyFiles& files) {
    auto* logo = new QLabel;
    logo->setPixmap(symbolIcon(Symbol::Application).pixmap(QSize(56, 56), devicePixelRatio()));
    auto* column = new QVBoxLayout;
    column->setSpacing(6);
    column->addWidget(logo);
    column->addWidget(headingLabel("Gridwright", 2));
    column->addWidget(
        mutedLabel(tr("Finds the cheapest new circuits or plants that serve a grid's future demand, checks every "
                      "plan, and says how sure you can be.")));
    column->addSpacing(14);
    const auto addButton = [&](const QString& text, auto act) {
        auto* button = new QPushButton(text);
        connect(button, &QPushButton::clicked, &files, act);
        column->addWidget(button);
        return button;
    };
    addButton(tr("New study"), &StudyFiles::startNew);
    addButton(tr("New generation study"), &StudyFiles::startNewGeneration);
    addButton(tr("Open a file…"), &StudyFiles::askToOpen);
    addButton(tr("Open a CSV folder…"), &StudyFiles::askToOpenFolder);
    column->addWidget(mutedLabel(
        tr("A study, a MATPOWER case (.m), a PSS/E case (.raw) or CSV tables. You can also drop one on this window.")));
    if (!StudyFiles::recentPaths().isEmpty()) {
        column->addSpacing(14);
        column->addWidget(headingLabel(tr("Recent"), 1));
    }
    for (const QString& path : StudyFiles::recentPaths()) {
        const QString name = fontMetrics().elidedText(QFileInfo(path).fileName(), Qt::ElideMiddle, 220);
        addButton(asMenuText(name), [&files, path] { files.open(path); })->setToolTip(asRichText(path));
    }
    column->addStretch();
    return column;
}

} // namespace gridwright
