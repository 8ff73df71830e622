// The market of one situation at the peak.
#include "engine/economy/market.h"

namespace gridwright {

Market::Market(const Case& network, const Problem& problem, const Portfolio& portfolio, const Situation& situation) {
    const auto add = [&](Offer offer, FlowRange range) {
        offer.pointsMw = {range.minMw, range.nearestTo(0), range.maxMw};
        offer.prices.assign(2, offer.kind == Offer::Kind::Load ? 1 : 0);
        if (range.minMw != 0 || range.maxMw != 0)
            offers_.push_back(std::move(offer));
    };
    const std::shared_ptr<const OperatingPoint> point = problem.pointIn(situation);
    std::vector<double> minMw = point->minMw;
    for (const Unit& unit : point->mustRun)
        minMw[unit.bus] -= situation.outage ? unit.minMw : 0; // It may trip.
    for (int bus = 0; bus < countOf(minMw); ++bus) {
        add({.bus = bus}, {minMw[bus], point->maxMw[bus]});
        add({.kind = Offer::Kind::Load, .bus = bus}, {-point->demandMw[bus], 0});
    }
    for (const LinkFlow& link : point->links)
        add({.kind = Offer::Kind::Link, .bus = link.to, .fromBus = link.from}, link.range);

    const int condition = network.condition(problem.caseStage(situation.stage), situation.scenario);
    const Contingency nothing;
    const Contingency& lost = situation.outage ? problem.contingency(*situation.outage) : nothing;
    for (int project = 0; project < portfolio.count(); ++project) {
        const auto [kind, row] = portfolio[project].asset;
        if (kind == ProjectKind::Generator && portfolio[project].most > 0 &&
            std::ranges::count(lost.generators, row) == 0) {
            const Generator& own = network.generators[row];
            const double maxMw = valueAt(own.maxMw.empty() ? own.scheduledMw : own.maxMw, condition);
            add({.bus = own.bus, .project = project},
                {std::min(valueAt(own.minMw, condition), 0.0), std::max(maxMw, 0.0)});
        } else if (kind == ProjectKind::Link && portfolio[project].most > 0) {
            const Link& own = network.links[row];
            add({.kind = Offer::Kind::Link, .bus = own.to, .fromBus = own.from, .project = project},
                {std::min(own.minMw.value_or(-own.capacityMw), 0.0), own.capacityMw});
            add({.kind = Offer::Kind::Infeed, .bus = own.to, .project = project}, {-own.lossMw, 0});
        }
    }
    listCandidates();
}

} // namespace gridwright
