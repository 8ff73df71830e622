#include "tests/support/suite.h"
#include "tests/ui/window/studio_driver.h"

using namespace gridwright;

namespace {

/// Gives the studio a study that is written in the background, with an unsaved change.
void beginLargeStudy(test::StudioDriver& user, const QString& path) {
    Case network;
    for (int bus = 0; bus < 3100; ++bus)
        network.buses.push_back({.label = std::to_string(bus), .x = bus % 60 * 100, .y = bus - bus % 60});
    user.document.reset({network}, path);
    user.document.edit("", [](Case& edited) { edited.name = "First"; });
}

} // namespace

class LargeSavingTest : public QObject {
    Q_OBJECT

private slots:
    void anEditDuringTheWriteStaysUnsaved() {
        test::StudioDriver user("garver6");
        const QString path = user.folder.filePath("large.gridwright");
        StudyFiles& files = user.window.files();
        beginLargeStudy(user, path);
        QVERIFY(files.save() && files.isSaving());
        user.document.edit("", [](Case& edited) { edited.name = "Second"; });
        QTRY_VERIFY(!files.isSaving());
        QCOMPARE(openStudy(path).study.network.name, "First");
        QVERIFY(user.document.isModified());

        user.press(Qt::CTRL | Qt::Key_S);
        QVERIFY(files.mayLeave());
        QVERIFY(!user.document.isModified());
        QCOMPARE(openStudy(path).study.network.name, "Second");
    }

    void aFailedWriteIsReported() {
        test::StudioDriver user("garver6");
        beginLargeStudy(user, user.folder.filePath("gone/large.gridwright"));
        QVERIFY(user.window.files().save());
        QVERIFY(!user.window.files().mayLeave());
        QVERIFY(user.takeMessage().contains("could not be saved"));
        QVERIFY(user.document.isModified());
    }
};

GRIDWRIGHT_TEST(LargeSavingTest)
#include "large_saving_test.moc"
