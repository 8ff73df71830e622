#include "ui/window/problems_list.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"

namespace gridwright {
namespace {

bool isOfOneRow(const Place& place) {
    return place.table != Table::Case && place.table != Table::Settings && place.table != Table::Rules &&
           (place.row > 0 || !place.key.empty());
}

QString placeText(const Place& place) {
    const QString table = capitalised(toQt(tableKey(place.table)).replace('_', ' '));
    return isOfOneRow(place) ? QObject::tr("%1, row %2").arg(table).arg(place.row + 1) : table;
}

} // namespace

ProblemsList::ProblemsList(const CaseReview& review) : ReportTable("problems"), review_(review) {
    setPlaceholder(tr("No problems were found in the data or the settings."));
    connect(&review, &CaseReview::changed, this, &ProblemsList::refresh);
    connect(this, &ReportTable::rowChosen, this, [this](int row) {
        if (row < countOf(findings_) && isOfOneRow(findings_[row].place))
            emit rowOfCaseChosen(Place(findings_[row].place));
    });
    connect(this, &ReportTable::rowOpened, this, [this](int row) {
        if (row < countOf(findings_))
            emit placeOpened(Place(findings_[row].place));
    });
}

void ProblemsList::setReadingWarnings(const QStringList& warnings) {
    clearReport();
    readingWarnings_ = warnings;
    refresh();
}

void ProblemsList::refresh() {
    clearReport();
    findings_ = review_.findings();
    const int found = countOf(findings_);
    const int count = found + countOf(readingWarnings_);
    const auto severityOf = [this, found](int row) {
        return row < found ? findings_[row].severity : Severity::Warning;
    };
    const auto where = [this, found, severityOf](int row) {
        return ReportCell{.text = row < found ? placeText(findings_[row].place) : tr("On opening"),
                          .icon = severityIcon(severityOf(row))};
    };
    const auto what = [this, found](int row) {
        return ReportCell{row < found ? toQt(findings_[row].message) : readingWarnings_[row - found]};
    };
    if (count > 0) {
        setReport({{tr("Where"), {}, ReportColumn::Kind::Label, where},
                   {tr("Problem (click one to go there)"), {}, ReportColumn::Kind::Prose, what}},
                  count);
    }
    emit countChanged(count, count == 0 ? QIcon() : severityIcon(severityOf(0)));
}

} // namespace gridwright
