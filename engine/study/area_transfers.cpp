#include "engine/study/area_transfers.h"

#include "engine/model/bus_filter.h"

#include <map>

namespace gridwright {
namespace {

/// The areas in their order, and the place of each bus's among them.
struct Partition {
    std::vector<std::string> labels;
    std::vector<int> places;

    Partition(const Case& network, std::string Bus::*grouping) {
        std::vector<std::string_view> own(network.buses.size());
        std::ranges::transform(network.buses, own.begin(),
                               [&](const Bus& bus) -> std::string_view { return bus.*grouping; });
        // A star point is no place of its own: it lies where its transformer's first winding does.
        for (int row = 0; row < countOf(network.corridors); ++row) {
            if (const Corridor& winding = network.corridors[row];
                !winding.transformer.empty() && own[winding.to].empty())
                own[winding.to] = own[winding.from];
        }
        const std::set<std::string_view> distinct(own.begin(), own.end());
        labels.assign(distinct.begin(), distinct.end());
        std::ranges::sort(labels, isLabelBefore);
        for (const std::string_view label : own)
            places.push_back(static_cast<int>(std::ranges::lower_bound(labels, label, isLabelBefore) - labels.begin()));
    }
};

class TransferSums {
public:
    explicit TransferSums(const Partition& areas) : areas_(areas) {}

    /// Null if both ends lie in one area.
    template <class Branch>
    AreaTransfer* add(const Branch& branch, double flowMw, int circuits, std::optional<double> ratingMw) {
        const int from = areas_.places[branch.from];
        const int to = areas_.places[branch.to];
        if (from == to || circuits == 0)
            return nullptr;
        const auto [first, second] = std::minmax(from, to);
        AreaTransfer& sum =
            sums_.try_emplace({first, second}, AreaTransfer{areas_.labels[first], areas_.labels[second], 0, 0, 0.0})
                .first->second;
        sum.flowMw += from < to ? flowMw : -flowMw;
        sum.circuits += circuits;
        sum.ratingMw = sum.ratingMw && ratingMw ? std::optional(*sum.ratingMw + circuits * *ratingMw) : std::nullopt;
        return &sum;
    }

    std::vector<AreaTransfer> list() const {
        std::vector<AreaTransfer> transfers;
        transfers.reserve(sums_.size());
        for (const auto& [ends, sum] : sums_)
            transfers.push_back(sum);
        return transfers;
    }

private:
    const Partition& areas_;
    std::map<std::pair<int, int>, AreaTransfer> sums_;
};

} // namespace

std::vector<AreaTransfer> areaTransfers(const Case& network, const FlowReport& flows, std::string Bus::*grouping) {
    const Partition areas(network, grouping);
    TransferSums sums(areas);
    for (int row = 0; row < countOf(flows.corridors); ++row) {
        const CorridorFlow& flow = flows.corridors[row];
        if (AreaTransfer* sum = sums.add(network.corridors[row], flow.flowMw, flow.circuits, flow.ratingMw)) {
            sum->corridors.push_back(row);
            if (flow.loading > sum->peakLoading) {
                sum->peakLoading = flow.loading;
                sum->mostLoaded = row;
            }
        }
    }
    for (int row = 0; row < countOf(flows.linksMw); ++row) {
        const Link& link = network.links[row];
        const int standing = network.isLive(link) ? link.existing : 0;
        if (AreaTransfer* sum = sums.add(link, flows.linksMw[row], standing, link.capacityMw))
            sum->links.push_back(row);
    }
    return sums.list();
}

std::vector<AreaBalance> areaBalances(const Case& network, const FlowReport& flows, std::string Bus::*grouping) {
    const Partition areas(network, grouping);
    if (areas.labels.size() < 2 || flows.injectionsMw.empty())
        return {};
    std::vector<AreaBalance> balances(areas.labels.size());
    for (int bus = 0; bus < countOf(network.buses); ++bus) {
        balances[areas.places[bus]].generationMw += flows.generationMw[bus];
        balances[areas.places[bus]].exportMw += flows.injectionsMw[bus];
    }
    for (int row = 0; row < countOf(flows.linksMw); ++row) {
        balances[areas.places[network.links[row].from]].exportMw += flows.linksMw[row];
        balances[areas.places[network.links[row].to]].exportMw -= flows.linksMw[row];
    }
    for (int place = 0; AreaBalance & own : balances) {
        own.area = areas.labels[place++];
        own.loadMw = own.generationMw - own.exportMw;
    }
    return balances;
}

} // namespace gridwright
