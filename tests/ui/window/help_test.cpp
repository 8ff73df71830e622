#include "engine/formats/common/files.h"
#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"
#include "ui/help/manual_page.h"

#include <QCheckBox>
#include <QDir>
#include <QLineEdit>
#include <QListWidget>
#include <QScrollBar>
#include <QSpinBox>

using namespace gridwright;
using test::StudioDriver;

class HelpTest : public QObject {
    Q_OBJECT

    static QStringList anchorsOf(const QUrl& url) {
        ManualPage page;
        page.setSource(url);
        QStringList anchors;
        for (const QTextFormat& format : page.document()->allFormats())
            anchors << format.toCharFormat().anchorNames();
        return anchors;
    }

    static QStringList settingsWithoutTooltip(const QWidget& window) {
        QStringList bare;
        for (const QWidget* widget : window.findChildren<QWidget*>()) {
            const bool isInput = qobject_cast<const QComboBox*>(widget) || qobject_cast<const QLineEdit*>(widget) ||
                                 qobject_cast<const QCheckBox*>(widget) ||
                                 qobject_cast<const QAbstractSpinBox*>(widget);
            if (isInput && widget->toolTip().isEmpty() && widget->parentWidget()->toolTip().isEmpty())
                bare << widget->objectName() + " in " + widget->parentWidget()->metaObject()->className();
        }
        return bare;
    }

private slots:
    void helpOpensTheManualAndSearchesIt() {
        StudioDriver user;
        user.trigger("Help/Manual");
        auto& page = user.find<ManualPage>("manualPage");
        QVERIFY(page.isVisible() && page.toPlainText().startsWith("The studio"));
        auto& contents = user.find<QListWidget>("manualContents");
        QCOMPARE(contents.count(), 1 + QDir(":/docs").entryList({"*.md"}).size());

        auto& search = user.find<QLineEdit>("manualSearch");
        QTest::keyClicks(&search, "slurm");
        QCOMPARE(contents.currentItem()->text(), "The studio");
        QVERIFY(contents.currentItem()->isHidden());
        QTest::keyClick(&search, Qt::Key_Return);
        QCOMPARE(page.textCursor().selectedText().toLower(), "slurm");
        QCOMPARE(contents.currentItem()->text(), "Comparing algorithms");
        QVERIFY(page.verticalScrollBar()->value() > 0);
    }

    void everyLinkAndPictureLeadsSomewhere() {
        QStringList pages{"README.md"};
        for (const QString& name : QDir(":/docs").entryList({"*.md"}))
            pages << "docs/" + name;
        int links = 0;
        for (const QString& name : pages) {
            static const QRegularExpression link(R"(\]\(([^):]+)\))");
            for (const QRegularExpressionMatch& match : link.globalMatch(QString::fromUtf8(readFile(":/" + name)))) {
                const QUrl target = ManualPage::urlOf(name).resolved(match.captured(1));
                const QByteArray where = (name + ": " + match.captured(1)).toUtf8();
                QVERIFY2(QFile::exists(':' + target.path()), where);
                QVERIFY2(!target.hasFragment() || anchorsOf(target).contains(target.fragment()), where);
                ++links;
            }
        }
        QVERIFY(links > pages.size());
    }

    void everySettingHasATooltip() {
        for (const char* example : {"ieee24-staged", "generation-14y"}) {
            StudioDriver user(example);
            auto& algorithm = user.find<QComboBox>("algorithm");
            for (int row = 0; row < algorithm.count(); ++row) {
                user.choose("algorithm", algorithm.itemText(row));
                const QStringList bare = settingsWithoutTooltip(user.window);
                QVERIFY2(bare.isEmpty(), qPrintable(bare.join(", ")));
            }
        }
    }
};

GRIDWRIGHT_TEST(HelpTest)
#include "help_test.moc"
