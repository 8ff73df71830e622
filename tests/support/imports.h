#pragma once

#include "engine/formats/open.h"
#include "engine/model/text.h"
#include "engine/transmission/flow_report.h"
#include "tests/support/paths.h"
#include "tests/support/scratch.h"

namespace gridwright::test {

inline QByteArray sampleFile(const QString& name) {
    return readFile(sourcePath("tests/validation/formats/" + name));
}

inline OpenedStudy openText(const QString& name, const QByteArray& contents) {
    return openStudy(Scratch().write(name, contents));
}

inline QString refusalOf(const QString& name, const QByteArray& contents) {
    return inputErrorOf([&] { openText(name, contents); });
}

/// The text with its first `old` replaced, which must be there.
inline QByteArray edited(QByteArray text, const QByteArray& old, const QByteArray& replacement) {
    const qsizetype at = text.indexOf(old);
    if (at < 0)
        qFatal("The sample has no \"%s\".", old.constData());
    return text.replace(at, old.size(), replacement);
}

inline QString joined(const std::vector<std::string>& sentences) {
    return QString::fromStdString(listInWords(sentences, countOf(sentences)));
}

/// In the last stage, at the schedule unless the settings say otherwise.
inline std::vector<double> dcFlowsMw(const Case& network, const Settings& settings = {}, const Plan& plan = {}) {
    std::vector<double> flowsMw;
    for (const CorridorFlow& flow : flowReport(network, settings, plan, {countOf(network.stages) - 1}).corridors)
        flowsMw.push_back(flow.flowMw);
    return flowsMw;
}

/// Empty if they agree.
inline QString difference(const std::vector<double>& found, const std::vector<double>& wanted, double within = 1e-6) {
    if (found.size() != wanted.size())
        return QString("%1 values, not %2").arg(found.size()).arg(wanted.size());
    for (int at = 0; at < countOf(found); ++at) {
        if (!(std::abs(found[at] - wanted[at]) <= within))
            return QString("Value %1 is %2, not %3").arg(at + 1).arg(found[at], 0, 'g', 12).arg(wanted[at], 0, 'g', 12);
    }
    return {};
}

} // namespace gridwright::test

#define VERIFY_NEAR(...) QCOMPARE(gridwright::test::difference(__VA_ARGS__), QString())
