#include "engine/study/reliability.h"

#include "engine/model/portfolio.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/reliability/loss_ledger.h"
#include "engine/search/thread_pool.h"
#include "engine/study/reliability_wording.h"
#include "engine/study/watchdog.h"

namespace gridwright {
namespace {

/// Draws and judges the samples of a round in blocks. Each block has its own random numbers, and they are entered in
/// their order, so that the threads change nothing.
class SamplingRounds {
public:
    SamplingRounds(const AdequacyModel& model, const ReliabilityRequest& request)
        : model_(model), sampler_(model), ledger_(model, sampler_), seeds_(request.seed), pool_(request.threads),
          judges_(pool_.size(), LeastShedding(model)) {}

    const LossLedger& ledger() const { return ledger_; }

    /// A round that is cut short does not count: it would lack the samples that take longest, which are the losses.
    void runOne(const std::stop_token& stop) {
        constexpr int blockCount = 32;
        const long long size = std::clamp(ledger_.samples() / (32 * blockCount), 4LL, 1LL << 15);
        std::vector<Block> blocks(blockCount);
        for (Block& block : blocks)
            block.seed = seeds_.bits();
        pool_.forEach(blockCount, [&](int thread, int block) { fill(blocks[block], size, judges_[thread], stop); });
        if (stop.stop_requested())
            return;
        long long lpSamples = 0;
        for (const Block& block : blocks) {
            lpSamples += block.lpSamples;
            for (const LossSample& loss : block.losses)
                ledger_.enter(loss);
        }
        ledger_.endRound(blockCount * size, lpSamples);
    }

private:
    struct Block {
        std::uint64_t seed = 0;
        std::vector<LossSample> losses;
        long long lpSamples = 0;
    };

    void fill(Block& block, long long size, LeastShedding& judge, const std::stop_token& stop) const {
        Random random(block.seed);
        SystemState state;
        long long lpSamples = 0;
        for (; size > 0 && !stop.stop_requested(); --size) {
            sampler_.draw(ledger_.shares(), random, state);
            const long long lpsBefore = judge.lpCount();
            const std::optional<Shedding> shedding = judge.judge(state);
            lpSamples += judge.lpCount() - lpsBefore;
            if (shedding && shedding->mw == 0)
                continue;
            block.losses.push_back({sampler_.ratiosOf(state), shedding, model_.demandMw(state.scenario, state.hour)});
            explainLoss(model_, state, judge, random, block.losses.back());
        }
        block.lpSamples = lpSamples;
    }

    const AdequacyModel& model_;
    StateSampler sampler_;
    LossLedger ledger_;
    Random seeds_;
    ThreadPool pool_;
    std::vector<LeastShedding> judges_; ///< By thread.
};

/// A variance from few losses cannot be trusted, so a narrow interval is not enough.
SamplingEnd samplingEndOf(const LossLedger& ledger, double precision) {
    constexpr long long leastSamples = 1000;
    constexpr long long leastLosses = 100;
    constexpr long long leastSamplesOfNegligible = 100'000;
    const LossIndices total = ledger.sampledTotal();
    if (ledger.samples() >= leastSamples && ledger.lossSamples() >= leastLosses &&
        std::max(total.hours.precision(), total.energyMwh.precision()) <= precision)
        return SamplingEnd::Precise;
    return ledger.samples() >= leastSamplesOfNegligible && total.hours.high < negligibleLossHours
               ? SamplingEnd::Negligible
               : SamplingEnd::NotYet;
}

void requireReliabilityStudy(const Case& network, const Plan& plan, const ReliabilityRequest& request) {
    requireNetwork(network, "A reliability study");
    throwIfErrors(validateCase(network));
    if (!hasOutageRates(network))
        throw InputError(missingOutageRatesInWords());
    if (plan != Plan() && (plan.stages() != countOf(network.stages) || plan.projects() < countOf(network.corridors) ||
                           plan.projects() > projectCountOf(network)))
        throw InputError("The plan was made for other stages or projects than the case has.");
    if (request.stage && (*request.stage < 0 || *request.stage >= countOf(network.stages)))
        throw InputError(concat("There is no stage ", *request.stage + 1, ". The case has ",
                                countInWords(countOf(network.stages), "stage"), "."));
    if (!(request.precision > 0 && request.precision < 1))
        throw InputError("The precision must lie between 0 and 1. Give a share, such as 0.05 for ±5 %.");
    if (request.timeLimitSeconds && !(*request.timeLimitSeconds > 0 && *request.timeLimitSeconds <= 1e9))
        throw InputError("The time limit must be more than 0 seconds, and at most a billion.");
}

} // namespace

bool hasOutageRates(const Case& network) {
    const auto canFail = [](const auto& own) { return own.forcedOutageRate > 0; };
    return std::ranges::any_of(network.generators, canFail) || std::ranges::any_of(network.corridors, canFail) ||
           std::ranges::any_of(network.links, canFail);
}

Reliability estimateReliability(std::shared_ptr<const Case> network, const Plan& plan,
                                const ReliabilityRequest& request, const std::stop_token& stop,
                                const ReliabilitySink& sink) {
    const auto start = std::chrono::steady_clock::now();
    const auto seconds = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    requireReliabilityStudy(*network, plan, request);
    const Watchdog watchdog(stop, request.timeLimitSeconds);
    const int stage = request.stage.value_or(countOf(network->stages) - 1);
    const AsBuilt built = asBuilt(*network, plan, stage);
    const AdequacyModel model(built.network, built.circuits, stage, request.countsStorage);
    if (!(model.yearHours() > 0))
        throw InputError("No hour has a weight above 0. Give each row of the hours the hours that it stands for.");
    Reliability result{.network = std::move(network),
                       .plan = plan,
                       .stage = stage,
                       .request = request,
                       .yearHours = model.yearHours(),
                       .demandMwh = model.demandMwh(),
                       .notes = notesOnReliability(built.network, model, request.countsStorage)};

    SamplingRounds rounds(model, request);
    const LossLedger& ledger = rounds.ledger();
    const auto sumUp = [&] {
        result.indices = ledger.indices();
        result.seconds = seconds();
    };
    constexpr double secondsBetweenReports = 0.1;
    while (result.end == SamplingEnd::NotYet) {
        const long long before = ledger.samples();
        rounds.runOne(watchdog.stopSearch());
        if (ledger.samples() == before) {
            result.end = stop.stop_requested() ? SamplingEnd::Stopped : SamplingEnd::TimeLimit;
            break;
        }
        result.curve.push_back({ledger.samples(), ledger.total()});
        if (sink && (before == 0 || seconds() >= result.seconds + secondsBetweenReports)) {
            sumUp();
            sink(result);
        }
        result.end = samplingEndOf(ledger, request.precision);
    }
    sumUp();
    return result;
}

} // namespace gridwright
