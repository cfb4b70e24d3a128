package pricing

import (
	"math"

	"github.com/halley-risk/halley/internal/vec"
)

// geometric has a Maturity guarantee's two controls, at today's forward rates. Both rest on
// Z, the standardised logarithm of the geometric mean of the contributions' growth, without
// jumps. With z where the account's mean given Z is the promise, they pay:
//
//   - a put on the geometric mean, scaled to come into the money at z;
//   - the promise less the account, where Z is below z. Conditioning on Z gives its price,
//     as in Curran (1994). It differs from the guarantee only on paths close to z.
type geometric struct {
	*savings
	worth   []float64 // by step: today's value of what is deposited, after all fees
	weights []float64 // by step: the share of all that which its return acts on
	strike  float64   // today's value of the promise
	funds   []geometricFund
}

type geometricFund struct {
	exposure, mean, deviation float64 // the last two are of the weighted sum of log returns
	z                         float64
	shortfall                 float64 // the second control's price
	// The second control has no lower bound, so large jumps would put its mean on paths that no run sees.
	conditioned bool
}

func newGeometric(p *prepared, s *savings) geometric {
	g := geometric{savings: s, strike: s.promised * s.bonds[p.steps], weights: make([]float64, p.steps)}
	var all, sum, squares float64
	for k := range p.steps {
		g.worth = append(g.worth, float64(s.deposit(p, k)*s.bonds[k]))
		all += g.worth[k]
		g.weights[k] = all
	}
	later := make([]float64, p.steps) // the sum of the weights from each step on
	for k := p.steps - 1; k >= 0; k-- {
		g.weights[k] /= all
		sum, squares = sum+g.weights[k], math.FMA(g.weights[k], g.weights[k], squares)
		later[k] = sum
	}
	exposures, _ := p.Market.JumpExposures()
	for i, f := range p.Market.Funds {
		own := geometricFund{exposure: exposures[i], deviation: f.Volatility * math.Sqrt(p.step*squares),
			mean: -math.FMA(f.Volatility, f.Volatility/2, p.Market.Jumps.Drift(exposures[i])) * p.step * sum}
		own.z, own.shortfall = g.condition(later, f.Volatility*math.Sqrt(p.step/squares))
		jumps := p.Market.Jumps
		if own.conditioned = math.FMA(-2, jumps.Drift(own.exposure), jumps.Drift(2*own.exposure))*p.Years < 0.5 && own.deviation < 1.5; !own.conditioned {
			own.shortfall = 0
		}
		g.funds = append(g.funds, own)
	}
	return g
}

// condition takes each deposit's covariance with Z as scale times later. Any z gives a true
// price, so a rough one will do.
func (g geometric) condition(later []float64, scale float64) (z, shortfall float64) {
	for width := 4.0; width > 1e-4; width /= 2 {
		var account float64
		for k, worth := range g.worth {
			b := float64(scale * later[k])
			account = math.FMA(worth, vec.Exp(b*math.FMA(-0.5, b, z)), account)
		}
		z += math.Copysign(width, g.strike-account)
	}
	shortfall = float64(g.strike * vec.NormalCDF(z))
	for k, worth := range g.worth {
		shortfall = math.FMA(-worth, vec.NormalCDF(math.FMA(-scale, later[k], z)), shortfall)
	}
	return z, shortfall
}

// means are 0 for a fund with no volatility, whose controls pay nothing.
func (g geometric) means() (puts, shortfalls []float64) {
	puts, shortfalls = make([]float64, len(g.funds)), make([]float64, len(g.funds))
	for i, f := range g.funds {
		if f.moves() {
			geometricMean := lognormal{g.strike * vec.Exp(f.deviation*math.FMA(0.5, f.deviation, -f.z)), loading{f.deviation}}
			puts[i], shortfalls[i] = exchange(lognormal{mean: g.strike}, geometricMean), f.shortfall
		}
	}
	return puts, shortfalls
}

// moves is false if Z would be lost in rounding, or its exponential would overflow.
func (f geometricFund) moves() bool { return f.deviation > 1e-6 && f.deviation < 20 }

func (g *geometric) step(r *run, payments [][]float64) {
	k, funds, weight := r.kernel, len(g.funds), g.weights[r.taken]
	jumps, sums, accounts := r.take(1)[0], r.take(funds), r.take(funds)
	if r.paths.Jump() != nil {
		k.Linear2(jumps, 1, jumps, weight, r.paths.Jump(), 0)
	}
	for fund, account := range accounts {
		k.Linear2(sums[fund], 1, sums[fund], weight, r.logs[fund], 0)
		k.Linear(account, 1, account, g.worth[r.taken])
		k.Mul(account, account, r.returns[fund])
	}
	for fund := 0; r.isLastStep() && fund < funds; fund++ {
		f, put, shortfall := g.funds[fund], payments[g.guarantee*funds+fund], payments[(len(r.Guarantees)+g.guarantee)*funds+fund]
		if !f.moves() {
			continue
		}
		beyond := sums[fund] // the deviation times Z - z
		k.Linear2(beyond, 1, beyond, -f.exposure, jumps, -math.FMA(f.deviation, f.z, f.mean))
		k.Exp(put, 1, beyond, 0)
		k.Linear(put, -g.strike, put, g.strike)
		k.Clamp(put, put, 0, math.Inf(1))
		if !f.conditioned {
			continue
		}
		k.MarkBelow(shortfall, beyond, 0, 1)
		k.Linear(r.x, -1, accounts[fund], g.strike)
		k.Mul(shortfall, shortfall, r.x)
	}
}
