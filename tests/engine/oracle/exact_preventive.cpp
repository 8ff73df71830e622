// Angles for every outage would make the programme too large for exact arithmetic. So each state's angles are first
// solved for, as linear forms in the shared columns, and only its islands' balances and its limits become equations.
#include "tests/engine/oracle/exact_preventive.h"

#include "tests/engine/oracle/rational_lp.h"

#include <stdexcept>

namespace gridwright::oracle {
namespace {

/// Σ coefficient · column + constant
struct LinearForm {
    std::map<int, Rational> terms;
    Rational constant;

    void add(const Rational& factor, const LinearForm& other) {
        for (const auto& [column, coefficient] : other.terms)
            terms[column] += factor * coefficient;
        constant += factor * other.constant;
    }
};

/// Solves matrix · x = rightSides by Gauss-Jordan elimination. The matrix must be positive definite.
std::vector<LinearForm> solvedForms(std::vector<std::vector<Rational>> matrix, std::vector<LinearForm> rightSides) {
    const int size = countOf(matrix);
    for (int step = 0; step < size; ++step) {
        if (matrix[step][step] <= 0)
            throw std::invalid_argument("The oracle's preventive dispatch needs positive reactances.");
        for (int row = 0; row < size; ++row) {
            if (row == step || matrix[row][step] == 0)
                continue;
            const Rational factor = -matrix[row][step] / matrix[step][step];
            for (int column = step; column < size; ++column)
                matrix[row][column] += factor * matrix[step][column];
            rightSides[row].add(factor, rightSides[step]);
        }
    }
    std::vector<LinearForm> solution(size);
    for (int row = 0; row < size; ++row)
        solution[row].add(1 / matrix[row][row], rightSides[row]);
    return solution;
}

class SharedProgramme {
public:
    SharedProgramme(const ExactNetwork& model, int condition)
        : model_(model), network_(model.network()), injections_(model.intactInjections(condition)) {
        for (const Unit& unit : injections_.units)
            outputs_.push_back(lp_.addColumn({unit.minMw, unit.maxMw}));
        for (const Transfer& transfer : injections_.transfers)
            transfers_.push_back(lp_.addColumn({transfer.minMw, transfer.maxMw}));
        for (const Rational& demandMw : injections_.demandMw)
            sheddings_.push_back(lp_.addColumn({0, demandMw}, 1));
    }

    void addState(const std::vector<int>& standing, const Outage& outage) {
        const std::vector<int> circuits = outage.circuitsLeft(standing);
        const std::vector<int> islandOf = islandsOf(network_, circuits);
        const std::vector<LinearForm> injectedMw = injectedDuring(outage);
        std::map<int, LinearForm> balances;
        for (int bus = 0; bus < countOf(islandOf); ++bus)
            balances[islandOf[bus]].add(1, injectedMw[bus]);
        for (const auto& [island, balance] : balances)
            require(balance, {0, 0});

        const std::vector<LinearForm> angles = anglesOf(circuits, islandOf, injectedMw);
        for (int row = 0; row < countOf(circuits); ++row) {
            if (circuits[row] == 0)
                continue;
            const ExactNetwork::Line& line = model_.lines()[row];
            LinearForm flowMw{.constant = -line.shift / line.reactance};
            flowMw.add(1 / line.reactance, angles[line.from]);
            flowMw.add(-1 / line.reactance, angles[line.to]);
            require(flowMw, outage.place ? line.emergencyMw : line.normalMw);
        }
    }

    Shedding minimum() const { return lp_.minimum(); }

private:
    std::vector<LinearForm> injectedDuring(const Outage& outage) {
        std::vector<LinearForm> injectedMw;
        injectedMw.reserve(sheddings_.size());
        for (int bus = 0; bus < countOf(sheddings_); ++bus)
            injectedMw.push_back({{{sheddings_[bus], 1}}, -injections_.demandMw[bus]});
        for (int index = 0; const Unit& unit : injections_.units) {
            LinearForm outputMw{{{outputs_[index++], 1}}, 0};
            if (unit.generator && outage.generators[*unit.generator] > 0)
                continue;
            if (outage.takesGenerator()) {
                outputMw.terms[lp_.addColumn({.least = 0})] = 1;
                require(outputMw, {.most = unit.maxMw});
            }
            injectedMw[unit.bus].add(1, outputMw);
        }
        for (int index = 0; const Transfer& transfer : injections_.transfers) {
            const Link& link = network_.links[transfer.link];
            const Rational share = Rational(link.existing - outage.links[transfer.link]) / link.existing;
            injectedMw[link.from].terms[transfers_[index]] -= share;
            injectedMw[link.to].terms[transfers_[index++]] += share;
        }
        return injectedMw;
    }

    /// One bus of each island is tied to the ground. Nothing flows there, since the island balances.
    std::vector<LinearForm> anglesOf(const std::vector<int>& circuits, const std::vector<int>& islandOf,
                                     std::vector<LinearForm> injectedMw) const {
        std::vector<std::vector<Rational>> matrix(islandOf.size(), std::vector<Rational>(islandOf.size()));
        for (const int island : islandOf)
            matrix[island][island] = 1;
        for (int row = 0; const ExactNetwork::Line& line : model_.lines()) {
            const Rational susceptance = circuits[row++] / line.reactance;
            matrix[line.from][line.from] += susceptance;
            matrix[line.to][line.to] += susceptance;
            matrix[line.from][line.to] -= susceptance;
            matrix[line.to][line.from] -= susceptance;
            injectedMw[line.from].constant += susceptance * line.shift;
            injectedMw[line.to].constant -= susceptance * line.shift;
        }
        return solvedForms(std::move(matrix), std::move(injectedMw));
    }

    /// In whole numbers, so that the slack's coefficient stays −1.
    void require(const LinearForm& form, Range range) {
        mpz_class scale = 1;
        for (const auto& [column, coefficient] : form.terms)
            scale = lcm(scale, coefficient.get_den());
        RationalLp::Equation equation;
        for (const auto& [column, coefficient] : form.terms)
            equation.terms.push_back({column, coefficient * scale});
        if (range.least)
            range.least = (*range.least - form.constant) * scale;
        if (range.most)
            range.most = (*range.most - form.constant) * scale;
        equation.terms.push_back({lp_.addColumn(std::move(range)), -1});
        lp_.equations.push_back(std::move(equation));
    }

    const ExactNetwork& model_;
    const Case& network_;
    Injections injections_;
    RationalLp lp_;
    std::vector<int> outputs_; ///< The shared columns.
    std::vector<int> transfers_;
    std::vector<int> sheddings_;
};

} // namespace

bool isHeld(const Case& network, int condition, const std::vector<int>& standing, const Outage& outage) {
    if (outage.takesBus())
        return false;
    for (int row = 0; row < countOf(network.generators); ++row) {
        if (outage.generators[row] > 0 && valueAt(network.generators[row].minMw, condition) < 0)
            return false;
    }
    const std::vector<int> left = outage.circuitsLeft(standing);
    const std::vector<int> islandOf = islandsOf(network, left);
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& own = network.corridors[row];
        // A transformer joins the buses of its windings, and its star bus is no part of the network.
        const int end = own.transformer.empty() ? own.to : network.corridors[leadingRow(network, row)].from;
        if (left[row] < standing[row] && islandOf[own.from] != islandOf[end])
            return false;
    }
    for (int row = 0; row < countOf(network.links); ++row) {
        if (outage.links[row] > 0 && islandOf[network.links[row].from] != islandOf[network.links[row].to])
            return false;
    }
    return true;
}

Shedding leastSharedShedding(const ExactNetwork& model, int condition, const std::vector<int>& standing,
                             const std::vector<const Outage*>& held) {
    SharedProgramme programme(model, condition);
    programme.addState(standing, Outage(model.network()));
    for (const Outage* outage : held)
        programme.addState(standing, *outage);
    return programme.minimum();
}

} // namespace gridwright::oracle
