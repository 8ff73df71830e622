#pragma once

#include "engine/search/algorithm.h"
#include "ui/common/inputs.h"
#include "ui/document/document.h"

class QToolButton;

namespace gridwright {

class Notice;

/// The question and the method. Algorithms and their parameters come from the registry; every change can be undone.
/// Each field's object name is its key in the study file.
class SettingsForm : public QWidget {
    Q_OBJECT

public:
    /// `runControls` go between the common settings and the folded ones.
    SettingsForm(Document& document, QWidget* runControls);

    /// Gives the field the focus, unfolding the form if need be.
    void showField(const QString& key);

signals:
    void refreshNeeded();

private:
    struct Choices {
        Settings settings;
        RunRequest request;
    };
    using Number = std::optional<double>;

    struct NumberField {
        QString key;
        QString label;
        QString unit;
        NumberEdit::Rules rules;
        QString placeholder; ///< What an empty field means.
        QString help;
        std::function<Number(const Choices&)> read;
        std::function<void(Choices&, Number)> write;
    };

    Choices choices() const { return {document_.settings(), document_.request()}; }
    void change(const QString& label, const std::function<void(Choices&)>& edit);
    NumberEdit* addNumber(QFormLayout& form, const NumberField& spec);
    template <class Enum>
    void addChoice(QFormLayout& form, const QString& key, const QString& label, const QStringList& items,
                   Enum Settings::*member, const QString& help);
    void addAlgorithm();
    void addQuestion();
    void addStageChoice();
    void addTolerances();
    void addRules();
    void addLimits();
    void addParameter(const ParameterSpec& spec);
    void refresh();
    void offerQuestion();
    void offerRules();
    void offerAlgorithms();
    void offerParameters();
    void setFieldVisible(const QString& key, bool visible);

    Document& document_;
    QFormLayout* common_;
    QWidget* folded_;
    QFormLayout* rare_;
    QToolButton* fold_;
    Notice* refusal_;
    Choice* algorithm_;
    int firstParameterRow_ = 0;
    const Algorithm* parametersOf_ = nullptr;
    std::vector<std::pair<QWidget*, std::function<Number(const Choices&)>>> rareValues_; ///< Each with its field.
};

} // namespace gridwright
