#pragma once

#include "engine/study/campaign.h"
#include "ui/document/document.h"

#include <QDialog>

class QFormLayout;
class QLabel;
class QListWidget;

namespace gridwright {

class Choice;
class Notice;
class NumberEdit;
struct Algorithm;

/// Asks for the algorithms, seeds and budget of a campaign on the document's study. It starts from the last campaign,
/// and accepts only one that can run.
class CampaignDialog : public QDialog {
    Q_OBJECT

public:
    CampaignDialog(const Document& document, QWidget* parent);

    Campaign campaign() const;
    /// 0 for all cores.
    int threads() const;
    void accept() override;

private:
    QLayout* configurationChoice();
    QLayout* limitsForm(const Campaign& last);
    NumberEdit* numberField(double min, double max, bool whole, const QString& placeholder);
    const Algorithm& algorithmOf(const Configuration& configuration) const;
    void addConfiguration(int row, const Configuration& configuration, bool chosen);
    void showParameters();
    void addParameter(const ParameterSpec& spec);
    void refresh();

    const Document& document_;
    std::vector<Configuration> configurations_; ///< By row of the list.
    QListWidget* list_;
    QLabel* description_;
    QFormLayout* parameters_ = nullptr;
    Choice* budget_;
    NumberEdit* seconds_ = nullptr;
    NumberEdit* evaluations_ = nullptr;
    NumberEdit* seeds_ = nullptr;
    NumberEdit* firstSeed_ = nullptr;
    NumberEdit* target_ = nullptr;
    NumberEdit* threads_ = nullptr;
    QFormLayout* limits_ = nullptr;
    QLabel* estimate_;
    Notice* refusal_;
};

} // namespace gridwright
