#pragma once

#include "engine/model/plan.h"
#include "engine/reliability/indices.h"

#include <functional>
#include <memory>
#include <stop_token>

// Loss-of-load hours and expected unserved energy, by Monte Carlo over the hours and the forced outages.
namespace gridwright {

/// The sampling ends once the whole interval lies below so many hours a year, however imprecise it is.
inline constexpr double negligibleLossHours = 0.01;

struct ReliabilityRequest {
    std::optional<int> stage; ///< From 0; the last if not given.
    std::uint32_t seed = 1;
    double precision = 0.05; ///< The share of each index within which its interval must lie.
    std::optional<double> timeLimitSeconds = 60;
    bool countsStorage = true; ///< As always able to give its full power; otherwise it is left out.
    int threads = 0;           ///< 0 for all cores. The result does not depend on it.
};

enum class SamplingEnd { NotYet, Precise, Negligible, TimeLimit, Stopped };

struct Reliability {
    struct Step {
        long long samples = 0;
        LossIndices total;
    };

    std::shared_ptr<const Case> network;
    Plan plan;
    int stage = 0;
    ReliabilityRequest request;
    ReliabilityIndices indices;
    std::vector<Step> curve; ///< After each round.
    SamplingEnd end = SamplingEnd::NotYet;
    double yearHours = 0;
    double demandMwh = 0;
    std::vector<std::string> notes; ///< What the user must be told.
    double seconds = 0;
};

/// Takes the result so far, some times a second, on the thread that called estimateReliability.
using ReliabilitySink = std::function<void(const Reliability&)>;

/// Whether any generator, corridor or link has a forced outage rate.
bool hasOutageRates(const Case& network);

/// Plan() builds nothing. After a stop it gives what it has. Throws InputError if the case is not valid or has no
/// outage rates.
Reliability estimateReliability(std::shared_ptr<const Case> network, const Plan& plan,
                                const ReliabilityRequest& request = {}, const std::stop_token& stop = {},
                                const ReliabilitySink& sink = {});

} // namespace gridwright
