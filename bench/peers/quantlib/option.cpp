// The option to exchange one fund for its sector, on QuantLib's own Monte Carlo engine.
#include <ql/exercise.hpp>
#include <ql/experimental/math/zigguratrng.hpp>
#include <ql/pricingengines/basket/mceuropeanbasketengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include "job.hpp"

using namespace QuantLib;

Samples option(const Job& job) {
    const Date today(1, January, 2026);
    Settings::instance().evaluationDate() = today;
    const Handle<YieldTermStructure> rates(ext::make_shared<FlatForward>(today, job.get<double>("Rate"), Actual365Fixed()));
    const auto asset = [&](double price, double volatility) -> ext::shared_ptr<StochasticProcess1D> {
        return ext::make_shared<BlackScholesProcess>(
            Handle<Quote>(ext::make_shared<SimpleQuote>(price)), rates,
            Handle<BlackVolTermStructure>(ext::make_shared<BlackConstantVol>(today, NullCalendar(), volatility, Actual365Fixed())));
    };
    const Job& fund = job.get_child("Funds").front().second;
    const double bySector = fund.get<double>("BySector"), volatility = std::hypot(bySector, fund.get<double>("ByOwn"));
    Matrix correlation(2, 2, bySector / volatility);
    correlation[0][0] = correlation[1][1] = 1;
    const auto assets = ext::make_shared<StochasticProcessArray>(
        std::vector{asset(std::exp(-job.get<double>("Floors.Alpha")), job.get<double>("SectorVolatility")), asset(1, volatility)}, correlation);

    const ext::shared_ptr<PricingEngine> engine =
        MakeMCEuropeanBasketEngine<Ziggurat>(assets).withSteps(1).withSamples(job.get<int>("Paths")).withSeed(1);
    BasketOption exchange(ext::make_shared<SpreadBasketPayoff>(ext::make_shared<PlainVanillaPayoff>(Option::Call, 0)),
                          ext::make_shared<EuropeanExercise>(today + 365));
    exchange.setPricingEngine(engine);
    exchange.NPV();

    Samples samples;
    for (const auto& [value, weight] : dynamic_cast<MCEuropeanBasketEngine<Ziggurat>&>(*engine).sampleAccumulator().data())
        samples.push_back(value);
    return samples;
}
