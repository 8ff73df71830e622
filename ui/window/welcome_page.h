#pragma once

#include <QWidget>

class QBoxLayout;

namespace gridwright {

class StudyFiles;

/// A bundled example, as it is offered.
struct ExampleEntry {
    QString name; ///< What opens it.
    QString title;
    QString size;
    QString description;
};

const std::vector<ExampleEntry>& exampleEntries();

/// What the studio shows before a study is open: the examples, the recent files, New and Open.
class WelcomePage : public QWidget {
    Q_OBJECT

public:
    explicit WelcomePage(StudyFiles& files);

private:
    QBoxLayout* startColumn(StudyFiles& files);
};

} // namespace gridwright
