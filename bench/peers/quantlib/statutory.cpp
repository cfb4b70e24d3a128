// Chile's rule, tested monthly over a rolling window, at a constant rate.
#include "market.hpp"

Samples statutory(const Job& job) {
    Market market(job);
    const int window = job.get<int>("Rule.Window"), funds = market.funds.size();
    const double a = market.volatility, rate = job.get<double>("Rate"), years = window / 12.0, spread = job.get<double>("Rule.Spread"),
                 share = job.get<double>("Rule.Share"), reserveShare = job.get<double>("Rule.Reserve");
    // The rings hold the last months' ends: the sector's log value, and each fund's unit value.
    std::vector<Lanes> sectorRing(window), ring(window * funds), reserves(funds);
    Samples samples(market.paths);
    for (int first = 0; first < market.paths; first += block) {
        sectorRing[0].fill(0);
        for (int f = 0; f < funds; f++) ring[f].fill(1), reserves[f].fill(reserveShare);
        Lanes paid{}, floor{};  // 0 until the first test
        for (int month = 0; month < market.steps; month++) {
            const int now = month % window, then = (month + 1) % window;
            Lanes z = market.draw(), index;
            for (int p = 0; p < block; p++) index[p] = sectorRing[now][p] + a * z[p] - a * a / 2;
            if (month + 1 >= window) {
                for (int p = 0; p < block; p++) {
                    const double average = std::exp((index[p] - sectorRing[then][p]) / years + rate);
                    const double least = average - std::fmax(spread, (1 - share) * std::fabs(average - 1));
                    floor[p] = std::exp(years * (std::log(least) - rate));
                }
            }
            sectorRing[then] = index;
            for (int f = 0; f < funds; f++) {
                const Lanes growth = market.growth(market.funds[f], z);
                Lanes &value = ring[now * funds + f], &past = ring[then * funds + f], &reserve = reserves[f];
                const double weight = market.funds[f].weight;
                for (int p = 0; p < block; p++) {
                    const double grown = value[p] * growth[p];
                    past[p] = std::fmax(past[p] * floor[p], grown);
                    const double left = reserve[p] * growth[p] - (past[p] - grown);
                    reserve[p] = std::fmax(left, 0);
                    paid[p] += weight * std::fmax(-left, 0);
                }
            }
        }
        market.keep(samples, 0, first, paid);
    }
    return samples;
}
