#pragma once

#include "ui/document/document.h"

#include <QWidget>

namespace gridwright {

class Choice;

/// Chooses the areas, zones and voltages that the diagram and the tables show. Each choice is out of sight unless the
/// case has several to choose from.
class FilterPanel : public QWidget {
    Q_OBJECT

public:
    explicit FilterPanel(Document& document);

private:
    /// An item of a choice, and the whole filter as it is once that is picked.
    struct Option {
        QString title;
        BusFilter filter;
    };
    struct Part {
        Choice* choice = nullptr;
        std::vector<Option> options; ///< All, and then each value alone.
        std::vector<Option> unions;  ///< Further items, such as "230 kV and above".
    };

    void addPart(Part& part, const QString& name, const QString& title);
    void refresh();
    void offer(Part& part, const QString& several);
    void pick(const Part& part, int item);
    void askForSeveral(const Part& part);

    Document& document_;
    Part areas_;
    Part zones_;
    Part voltages_;
};

} // namespace gridwright
