// Funds on QuantLib's bare generator, a block of paths at a time. Drawing apart from
// the arithmetic lets the compiler vectorise that, exp included.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <ql/experimental/math/zigguratrng.hpp>

#include "job.hpp"

constexpr int block = 64;
struct alignas(64) Lanes : std::array<double, block> {};

struct Fund {
    double weight, drift, bySector, byOwn;
};

class Market {
  public:
    explicit Market(const Job& job)
        : paths(job.get<int>("Paths")), steps(job.get<int>("Steps")), volatility(job.get<double>("SectorVolatility")) {
        for (const auto& [_, f] : job.get_child("Funds"))
            funds.push_back({f.get<double>("Weight"), f.get<double>("Drift"), f.get<double>("BySector"), f.get<double>("ByOwn")});
    }

    Lanes draw() {
        Lanes z;
        for (double& x : z) x = normals.next().value;
        return z;
    }

    // The fund's discounted gross return in a step.
    Lanes growth(const Fund& f, const Lanes& sector) {
        Lanes x = draw();
        for (int p = 0; p < block; p++) x[p] = std::exp(f.drift + f.bySector * sector[p] + f.byOwn * x[p]);
        return x;
    }

    void keep(Samples& samples, int quantity, int first, const Lanes& values) const {
        std::copy_n(values.begin(), std::min(block, paths - first), samples.begin() + size_t(quantity) * paths + first);
    }

    const int paths, steps;
    const double volatility;
    std::vector<Fund> funds;

  private:
    // Faster than its Box-Muller, and than its inverse normals of Acklam and Moro.
    QuantLib::ZigguratRng normals{1};
};
