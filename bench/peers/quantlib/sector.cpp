// A fixed and a relative floor, at constant or Hull-White rates.
#include "market.hpp"

namespace {

class Rates {
  public:
    explicit Rates(const Job& job)
        : correlation(job.get("Rates.Correlation", 0.0)), speed(job.get("Rates.Speed", 0.0)),
          volatility(job.get("Rates.Volatility", 0.0)), carry(job.get("Rates.Carry", 0.0)),
          byShock(job.get("Rates.ByShock", 0.0)), byOwn(job.get("Rates.ByOwn", 0.0)) {
        for (const auto& [_, value] : job.get_child("Interest")) expected.push_back(value.get_value<double>());
    }

    // Returns the year's interest, and moves the short rate's deviation on.
    Lanes step(Market& market, int year, const Lanes& sector, Lanes& state) const {
        Lanes interest;
        interest.fill(expected[year]);
        if (volatility == 0) return interest;
        const Lanes other = market.draw(), detail = market.draw();
        const double apart = std::sqrt(1 - correlation * correlation);
        for (int p = 0; p < block; p++) {
            const double shock = correlation * sector[p] + apart * other[p];
            const double integral = carry * state[p] + byShock * shock + byOwn * detail[p];
            state[p] += volatility * shock - speed * integral;
            interest[p] += integral;
        }
        return interest;
    }

  private:
    const double correlation, speed, volatility, carry, byShock, byOwn;
    std::vector<double> expected;
};

}  // namespace

Samples sector(const Job& job) {
    Market market(job);
    const Rates rates(job);
    const double a = market.volatility, minimum = job.get<double>("Floors.Minimum"), alpha = job.get<double>("Floors.Alpha"),
                 beta = job.get<double>("Floors.Beta"), capital = job.get<double>("Floors.Capital");
    std::vector<Lanes> values(market.funds.size());
    Samples samples(2 * size_t(market.paths));
    for (int first = 0; first < market.paths; first += block) {
        for (size_t f = 0; f < values.size(); f++) values[f].fill(market.funds[f].weight);
        Lanes fixedPaid{}, relativePaid{}, state{}, fixed, relative;
        for (int year = 0; year < market.steps; year++) {
            const Lanes z = market.draw(), interest = rates.step(market, year, z, state);
            for (int p = 0; p < block; p++) {
                const double spread = a * z[p] - a * a / 2 - alpha;
                const double share = beta * a * (z[p] - beta * a / 2) - (1 - beta) * interest[p];
                fixed[p] = std::exp(minimum - interest[p]);
                relative[p] = std::exp(std::fmin(spread, share) - capital);
            }
            for (size_t f = 0; f < values.size(); f++) {
                const Lanes growth = market.growth(market.funds[f], z);
                Lanes& value = values[f];
                for (int p = 0; p < block; p++) {
                    fixedPaid[p] += value[p] * std::fmax(fixed[p] - growth[p], 0);
                    relativePaid[p] += value[p] * std::fmax(relative[p] - growth[p], 0);
                    value[p] *= growth[p];
                }
            }
        }
        market.keep(samples, 0, first, fixedPaid);
        market.keep(samples, 1, first, relativePaid);
    }
    return samples;
}
