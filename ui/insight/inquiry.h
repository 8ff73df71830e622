#pragma once

#include "engine/study/insight.h"
#include "ui/common/inputs.h"
#include "ui/common/latest_job.h"
#include "ui/document/document.h"

class QLabel;
class QPushButton;

namespace gridwright {

/// The column of controls beside a question that takes time: its fields, a button that asks it, Stop, and a few
/// words on how it stands. The work is done in the background.
class Inquiry : public QWidget {
    Q_OBJECT

public:
    /// The buttons and the words get object names that start with `name`.
    Inquiry(const QString& name, const QString& askText);

    NumberEdit* addNumber(const QString& name, const QString& label, NumberEdit* field, double value,
                          const QString& help);
    /// The field for the time that each search may take.
    NumberEdit* addPatience();
    /// Puts the column and the views side by side in the panel.
    void fill(QWidget& panel, const QWidgetList& views);

    /// `done(result)` is called after Stop too, with what there is.
    template <class Work, class Done>
    void start(Work work, Done done) {
        cancel();
        job_.start(
            std::move(work),
            [this, done](auto result) {
                refreshButtons();
                done(std::move(result));
            },
            [this](const QString& message) { fail(message); });
        refreshButtons();
    }

    /// A sink for the work that is started next. It hands each finding to `found`, on this thread.
    template <class Finding>
    std::function<void(const Finding&)> sinkFor(const std::function<void(const Finding&)>& found) {
        return [this, found, round = round_ + 1](const Finding& finding) {
            const auto hand = [this, found, round, copy = std::make_shared<const Finding>(finding)] {
                if (round == round_)
                    found(*copy);
            };
            QMetaObject::invokeMethod(this, hand, Qt::QueuedConnection);
        };
    }

    using Search = std::function<std::vector<Run>(const std::stop_token&, const RunSink&)>;
    /// For work that reports runs as it finds them.
    void search(const Search& work, const std::function<void(std::shared_ptr<const Run>)>& found,
                const std::function<void(RunList)>& done);

    void cancel();
    bool busy() const { return job_.busy(); }
    bool wasStopped() const { return stopped_; }
    void setPossible(bool possible);
    void say(const QString& text);

signals:
    void asked();

private:
    void fail(const QString& message);
    void refreshButtons();

    QFormLayout* form_;
    QPushButton* ask_;
    QPushButton* stop_;
    QLabel* words_;
    bool possible_ = true;
    bool stopped_ = false;
    int round_ = 0; ///< Tells the reports of this search from those of one that was cancelled.
    LatestJob job_;
};

} // namespace gridwright
