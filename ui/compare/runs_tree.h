#pragma once

#include "engine/study/campaign.h"
#include "ui/compare/campaign_worker.h"

#include <QTreeWidget>

#include <set>

namespace gridwright {

/// The study's campaigns, by algorithm and seed, and its single runs. The ticked ones are compared.
class RunsTree : public QTreeWidget {
    Q_OBJECT

public:
    RunsTree(Document& document, const CampaignWorker& worker);

    /// Brings the rows up to date with the document.
    void refresh();
    RunList tickedRuns() const;
    /// Unticks all that there is but the campaign, and the given plans on the same data and settings as `sample`.
    void tickOnly(const Run& sample);
    void deleteCurrent();
    QList<QAction*> buttonActions() const { return {repeat_, rename_, delete_}; }

signals:
    void ticksChanged();
    void showRequested(const std::shared_ptr<const gridwright::Run>& run);
    /// `whole` asks for the run's campaign.
    void repeatRequested(const std::shared_ptr<const gridwright::Run>& run, bool whole);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    /// A single run, or a campaign with the index of a configuration; −1 stands for the whole campaign.
    using Key = std::pair<std::shared_ptr<const void>, int>;

    struct Row {
        enum class Kind { Campaign, Configuration, Run };

        Kind kind = Kind::Run;
        Key key;
        RunList runs;
    };

    static Key keyOf(const std::shared_ptr<const Run>& run);
    void addActions();
    QTreeWidgetItem* addRow(QTreeWidgetItem* parent, int place, Row row, const QString& text);
    void addCampaign(int place, const std::shared_ptr<const Campaign>& campaign);
    void takeTicks();
    const Row* currentRow() const;
    void refreshActions();
    void renameCurrent();
    void replace(const QString& text, const RunList& runs,
                 const std::function<std::shared_ptr<const Run>(const Run&)>& replacement);

    Document& document_;
    const CampaignWorker& worker_;
    std::map<const QTreeWidgetItem*, Row> rows_;
    std::set<Key> unticked_;
    QAction* show_ = nullptr;
    QAction* repeat_ = nullptr;
    QAction* rename_ = nullptr;
    QAction* delete_ = nullptr;
    bool refreshing_ = false;
};

} // namespace gridwright
