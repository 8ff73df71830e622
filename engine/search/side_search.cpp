#include "engine/search/side_search.h"

namespace gridwright {

SideSearch::SideSearch(TransmissionSession& whole, Part part, const SearchMethod& method, int among)
    : whole_(whole), part_(std::move(part)), problem_(whole.search().problem(), part_) {
    constexpr int fewCorridors = 8; // Not worth a thread.
    // A tree that must give up its cuts stalls, so up to three get the whole allowance each.
    const double memoryShare = whole.options().memoryShare * 3 / std::max(among, 3);
    session_.emplace(std::make_unique<TransmissionSearch>(Evaluator(problem_, whole.stopToken())),
                     Session::Options{.parameters = whole.options().parameters,
                                      .seed = whole.options().seed,
                                      .threads = problem_.corridorCount() <= fewCorridors ? 1 : whole.options().threads,
                                      .stopSearch = whole.stopToken(),
                                      .stopVerifying = whole.stopToken(),
                                      .sink = [this](const Progress&) { noteProgress(); },
                                      .memoryShare = memoryShare});
    next_ = method(*session_);
}

void SideSearch::step() {
    ++steps_;
    finished_ = !next_();
    takeStock();
    if (finished_) {
        next_ = nullptr;
        session_.reset();
    }
}

void SideSearch::learnFromWhole() {
    const ScoredPlan* known = whole_.best();
    if (finished_ || !known || known->score.cost >= learntCost_)
        return;
    learntCost_ = known->score.cost;
    ScoredPlan own{part_.shareOf(known->plan)};
    own.score = session_->search().improve(own.plan, {}, {});
    session_->offer(own);
    takeStock();
}

void SideSearch::noteProgress() {
    const double before = best_ ? best_->score.cost : infinity;
    takeStock();
    if (watcher_ && best_ && best_->score.cost < before)
        watcher_();
}

void SideSearch::takeStock() {
    for (const std::int64_t now = session_->evaluations(); evaluations_ < now; ++evaluations_)
        whole_.search().evaluator().countEvaluation();
    best_ = session_->best() ? std::optional(*session_->best()) : std::nullopt;
    bound_ = session_->proven() && !best_ ? infinity : session_->bound().value_or(0);
}

} // namespace gridwright
