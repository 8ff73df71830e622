#pragma once

#include "engine/formats/study/examples.h"
#include "engine/model/random.h"
#include "engine/study/registry.h"
#include "ui/window/main_window.h"

#include <QTabWidget>
#include <QTest>

namespace gridwright::test {

/// Runs that start and stop at random in the real window, amid edits, undos, other tabs and other studies.
class Soak {
public:
    Soak() {
        window_.show();
        QObject::connect(&studio_.worker, &RunWorker::started, &window_, [this] { ++started; });
        QObject::connect(&studio_.worker, &RunWorker::failed, &window_,
                         [this](const QString& why) { failures << why; });
        QObject::connect(&studio_.worker, &RunWorker::ended, &window_, [this](const std::shared_ptr<const Run>& run) {
            stopped += run && run->ending == Ending::Stopped ? 1 : 0;
            if (run && run->plan && !(run->verdict && run->verdict->feasible))
                failures << "A run ended with a plan that is not verified.";
        });
    }

    void runOnce() {
        const QStringList examples{"garver6", "south46", "ieee24-staged", "generation-14y", "ieee24-scenarios"};
        if (rounds_ % 5 == 0)
            document_.reset(loadExample(examples[rounds_ / 5 % examples.size()]));
        if (rounds_++ == 0)
            emit window_.files().opened({});
        const auto& offered = document_.kind().algorithms();
        RunRequest request = document_.request();
        request.algorithm = offered[random_.below(countOf(offered))].name;
        request.seed = random_.bits() % 1000;
        document_.setSettings("Choose", document_.settings(), request);
        studio_.worker.start();
        for (int deeds = random_.below(6); deeds > 0; --deeds) {
            meddle();
            QTest::qWait(random_.below(30));
        }
        if (random_.chance(0.1))
            document_.reset(document_.study());
        studio_.worker.stop();
        meddle();
        if (!QTest::qWaitFor([&] { return !studio_.worker.isRunning(); }, 120'000))
            failures << "A run did not stop.";
    }

    int started = 0;
    int stopped = 0;
    QStringList failures;

private:
    void meddle() {
        const int deed = random_.below(6);
        if (deed == 0)
            return document_.undoStack().undo();
        if (deed == 1)
            return document_.undoStack().redo();
        if (deed == 2) {
            QTabWidget* tabs = window_.findChild<QTabWidget*>(random_.chance(0.3) ? "centre" : "bottom");
            if (const int tab = random_.below(tabs->count()); tabs->isTabVisible(tab))
                tabs->setCurrentIndex(tab);
            return;
        }
        document_.edit("Meddle", [&](Case& network) {
            if (network.generation) {
                network.demand[random_.below(countOf(network.demand))].peakMw *= random_.uniform(0.98, 1.02);
            } else if (deed == 3) {
                network.corridors.erase(network.corridors.begin() + random_.below(countOf(network.corridors)));
            } else {
                for (double& mw : network.loads[random_.below(countOf(network.loads))].mw)
                    mw *= random_.uniform(0.8, 1);
            }
        });
    }

    MainWindow window_;
    Studio& studio_ = window_.studio();
    Document& document_ = studio_.document;
    Random random_{1};
    int rounds_ = 0;
};

} // namespace gridwright::test
