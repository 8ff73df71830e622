// A line leaves its busbar at a right angle, bends at a knee and runs straight to the knee at its other end. On each
// side of a bar the taps are ordered by where their lines go, so that lines of one bus do not cross each other.
#include "ui/diagram/routing.h"

#include <array>

namespace gridwright::diagram {
namespace {

constexpr double tapGap = 8;
constexpr double barOverhang = 5;
constexpr double shortestStub = 8;

/// Where a route or a symbol meets a busbar.
struct Tap {
    int bus = 0;
    int side = 1;
    int partner = -1; ///< The tap at the route's other end, unless bends lie between.
    int symbol = -1;
    int farBus = -1;
    QPointF aim; ///< Where the line goes next.
    double halfWidth = 0;
    double offset = 0; ///< Along the bar, from its centre.
    double stub = 0;
    double weight = 1; ///< How much it matters to keep symbols away from this line.
    std::tuple<double, double, int> order;
};

class Router {
public:
    Router(Sheet& sheet, const Case& network) : sheet_(sheet), network_(network), sides_(sheet.bars.size()) {}

    void run() {
        taps_.reserve(2 * (sheet_.routes.size() + sheet_.links.size()) + sheet_.symbols.size());
        for (const Route& route : sheet_.routes)
            addTaps(route, network_.corridors[route.corridor]);
        for (const Route& link : sheet_.links)
            addTaps(link, network_.links[link.corridor]);
        for (int symbol = 0; symbol < countOf(sheet_.symbols); ++symbol)
            addSymbolTap(symbol);
        forEachSide([&](Busbar& bar, std::vector<int>& side) {
            std::ranges::sort(side, {}, [&](int tap) { return std::pair(taps_[tap].order, tap); });
            bar.length = std::max(bar.length, widthOf(side) + 2 * barOverhang);
        });
        for (Tap& tap : taps_)
            startFacingPartner(tap);
        // The last passes straighten only a few lines, which a very large grid cannot wait for.
        const int passes = sheet_.routes.size() > 5000 ? 2 : 4;
        for (int pass = 0; pass < passes; ++pass) {
            forEachSide([&](const Busbar& bar, const std::vector<int>& side) {
                spaceOut(bar, side);
                if (side.size() > 1)
                    staggerStubs(bar, side);
            });
        }
        int next = 0;
        for (std::vector<Route>* routes : {&sheet_.routes, &sheet_.links}) {
            for (Route& route : *routes) {
                drawPath(route, taps_[next], taps_[next + 1]);
                next += 2;
            }
        }
        for (Busbar& bar : sheet_.bars)
            bar.length = bar.isStar ? 0 : bar.length;
        for (const Tap& tap : taps_) {
            if (tap.symbol >= 0) {
                sheet_.symbols[tap.symbol].foot = foot(tap);
                sheet_.symbols[tap.symbol].outward = outward(tap);
            }
        }
    }

private:
    bool isAtStar(const Tap& tap) const { return sheet_.bars[tap.bus].isStar; }
    QPointF outward(const Tap& tap) const { return turned(sheet_.bars[tap.bus].along) * tap.side; }
    QPointF foot(const Tap& tap) const { return sheet_.bars[tap.bus].at(isAtStar(tap) ? 0 : tap.offset); }
    QPointF knee(const Tap& tap) const { return foot(tap) + outward(tap) * (isAtStar(tap) ? 0 : tap.stub); }
    QPointF target(const Tap& tap) const { return tap.partner < 0 ? tap.aim : knee(taps_[tap.partner]); }
    std::vector<int>& sideOf(int bus, int side) { return sides_[bus][side > 0 ? 1 : 0]; }
    /// Parallel rows lie as close as the circuits of one.
    double pitch(int left, int right) const {
        const double gap = taps_[left].farBus >= 0 && taps_[left].farBus == taps_[right].farBus ? circuitPitch : tapGap;
        return taps_[left].halfWidth + gap + taps_[right].halfWidth;
    }

    template <class Visitor>
    void forEachSide(Visitor visit) {
        for (int bus = 0; bus < countOf(sides_); ++bus) {
            for (std::vector<int>& side : sides_[bus]) {
                if (!side.empty())
                    visit(sheet_.bars[bus], side);
            }
        }
    }

    double widthOf(const std::vector<int>& side) const {
        double width = taps_[side.front()].halfWidth + taps_[side.back()].halfWidth;
        for (int place = 1; place < countOf(side); ++place)
            width += pitch(side[place - 1], side[place]);
        return width;
    }

    void add(const Tap& tap) {
        sideOf(tap.bus, tap.side).push_back(countOf(taps_));
        taps_.push_back(tap);
    }

    template <class Row>
    void addTaps(const Route& route, const Row& corridor) {
        const int first = countOf(taps_);
        for (const bool atFrom : {true, false}) {
            const int far = atFrom ? corridor.to : corridor.from;
            Tap tap{.bus = atFrom ? corridor.from : corridor.to,
                    .farBus = far,
                    .aim = sheet_.bars[far].centre,
                    .halfWidth = route.halfWidth(),
                    .stub = shortestStub + route.halfWidth(),
                    .weight = corridor.existing > 0 ? 1 : 0.7};
            if (route.bends.empty())
                tap.partner = atFrom ? first + 1 : first;
            else
                tap.aim = atFrom ? route.bends.front() : route.bends.back();

            const Busbar& bar = sheet_.bars[tap.bus];
            const double along = dot(tap.aim - bar.centre, bar.along);
            const double across = dot(tap.aim - bar.centre, turned(bar.along));
            // Bars that lie in one line are joined by a bracket, on the same side of both.
            const bool inLine =
                tap.partner >= 0 && std::abs(across) < 2 * shortestStub && dot(bar.along, sheet_.bars[far].along) > 0.9;
            tap.side = inLine || across >= 0 ? 1 : -1;
            tap.offset = std::clamp(along, -bar.length / 2, bar.length / 2);
            // Corridors between the same buses keep their order from left to right, seen from the lower bus.
            const int rank = (route.corridor + 1) * tap.side * (tap.bus < far ? 1 : -1);
            tap.order = {tap.offset, std::atan2(along - tap.offset, across * tap.side), rank};
            add(tap);
        }
    }

    /// Takes the spot, in the middle or at an end of either side, that is farthest from the bus's lines.
    void addSymbolTap(int index) {
        const Symbol& symbol = sheet_.symbols[index];
        const Busbar& bar = sheet_.bars[symbol.bus];
        const bool isSource = symbol.kind != Symbol::Kind::Load;
        const int usualSide = isSource == (std::abs(bar.along.x()) > 0.5) ? -1 : 1;
        Tap best;
        double leastCrowding = infinity;
        for (const int side : {usualSide, -usualSide}) {
            for (const double share : {0.0, 0.499, -0.499}) {
                Tap tap{.bus = symbol.bus,
                        .side = side,
                        .symbol = index,
                        .halfWidth = isSource ? generatorRadius - 2 : 2,
                        .offset = share * bar.length,
                        .order = {share * bar.length, 0, 0}};
                tap.aim = foot(tap) + outward(tap) * (symbolReach + 8);
                double crowding = (side == usualSide ? 0 : 0.004) + std::abs(share) * 0.002;
                for (const int other : sideOf(symbol.bus, side))
                    crowding +=
                        taps_[other].weight / (5 + distanceToSegment(tap.aim, foot(taps_[other]), taps_[other].aim));
                if (crowding < leastCrowding) {
                    leastCrowding = crowding;
                    best = tap;
                }
            }
        }
        add(best);
    }

    /// The middle of the stretch over which two bars face each other.
    void startFacingPartner(Tap& tap) const {
        if (tap.partner < 0)
            return;
        const Busbar& bar = sheet_.bars[tap.bus];
        const Busbar& far = sheet_.bars[taps_[tap.partner].bus];
        const double middle = dot(far.centre - bar.centre, bar.along);
        const double reach = std::abs(dot(far.along, bar.along)) * far.length / 2;
        const double half = bar.length / 2;
        tap.offset = std::clamp((std::max(middle - reach, -half) + std::min(middle + reach, half)) / 2, -half, half);
    }

    /// Moves each tap as near to facing its target as order and gaps allow: an isotonic regression, by pooling
    /// adjacent violators. Lines that can run straight weigh most.
    void spaceOut(const Busbar& bar, const std::vector<int>& side) {
        const double lowest = -bar.length / 2 + barOverhang + taps_[side.front()].halfWidth;
        const double slack = std::max(0.0, bar.length - 2 * barOverhang - widthOf(side));
        pools_.clear();
        double packed = lowest;
        for (int place = 0; place < countOf(side); ++place) {
            Tap& tap = taps_[side[place]];
            packed += place == 0 ? 0 : pitch(side[place - 1], side[place]);
            tap.offset = packed;
            const double wish = dot(target(tap) - bar.centre, bar.along) - packed;
            const double possible = std::clamp(wish, 0.0, slack);
            Pool pool{possible, tap.symbol < 0 && std::abs(wish - possible) < 3 ? 1000.0 : 1.0, 1};
            for (; !pools_.empty() && pools_.back().shift > pool.shift; pools_.pop_back()) {
                const Pool& left = pools_.back();
                const double weight = left.weight + pool.weight;
                pool = {(left.shift * left.weight + pool.shift * pool.weight) / weight, weight, left.taps + pool.taps};
            }
            pools_.push_back(pool);
        }
        auto tap = side.begin();
        for (const Pool& pool : pools_) {
            for (int member = 0; member < pool.taps; ++member)
                taps_[*tap++].offset += pool.shift;
        }
    }

    /// Of neighbours that bend the same way, the inner one bends later, so that they stay a gap apart.
    void staggerStubs(const Busbar& bar, const std::vector<int>& side) {
        for (const int tap : side)
            taps_[tap].stub = shortestStub + taps_[tap].halfWidth;
        for (const int way : {1, -1}) {
            for (int step = 1; step < countOf(side); ++step) {
                const int place = way > 0 ? countOf(side) - 1 - step : step;
                Tap& inner = taps_[side[place]];
                const Tap& outer = taps_[side[place + way]];
                const QPointF heading = unitOf(target(inner) - knee(inner));
                const double sideways = dot(heading, bar.along) * way;
                if (sideways < 0.3 || outer.symbol >= 0 || inner.symbol >= 0)
                    continue;
                const double rise = dot(heading, outward(inner)) * std::abs(outer.offset - inner.offset);
                const double needed = outer.stub + (0.8 * pitch(side[place], side[place + way]) - rise) / sideways;
                inner.stub = std::clamp(needed, inner.stub, inner.stub + 2 * symbolReach);
            }
        }
    }

    void drawPath(Route& route, Tap from, Tap to) const {
        // Stubs that face each other across a narrow gap share it.
        const double gap = dot(foot(to) - foot(from), outward(from));
        if (from.partner >= 0 && dot(outward(from), outward(to)) < -0.9 && gap > 0 && gap < from.stub + to.stub) {
            from.stub = gap * from.stub / (from.stub + to.stub);
            to.stub = gap - from.stub;
        }
        if (from.partner >= 0 && !isAtStar(to) && dot(outward(from), outward(to)) > 0.9) {
            from.stub = std::max(from.stub, to.stub + gap);
            to.stub = from.stub - gap;
        }
        const auto append = [&](QPointF point) {
            if (route.path.empty() || lengthOf(point - route.path.back()) > 0.01)
                route.path.append(point);
        };
        // A bend that lies square to the bar is the knee itself.
        const auto kneeOrBend = [&](const Tap& tap) {
            const QPointF toBend = tap.aim - foot(tap);
            return tap.partner < 0 && std::abs(dot(toBend, turned(outward(tap)))) < 0.5 ? tap.aim : knee(tap);
        };
        route.path.reserve(route.bends.size() + 4);
        append(foot(from));
        append(kneeOrBend(from));
        std::ranges::for_each(route.bends, append);
        append(kneeOrBend(to));
        append(foot(to));
        if (route.path.size() < 2)
            route.path.append(knee(to) + QPointF(1, 0));
        route.bounds = grown(route.path.boundingRect(), route.halfWidth() + 1);
    }

    struct Pool {
        double shift;
        double weight;
        int taps;
    };

    Sheet& sheet_;
    const Case& network_;
    std::vector<Tap> taps_; ///< Two for each route and link, then one for each symbol.
    std::vector<std::array<std::vector<int>, 2>> sides_;
    std::vector<Pool> pools_;
};

} // namespace

void connectToBars(Sheet& sheet, const Case& network) {
    Router(sheet, network).run();
}

} // namespace gridwright::diagram
