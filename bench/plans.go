package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/halley-risk/halley/internal/vec"
)

const censusScenario = `kind: funding
members: members.csv
mortality: %q
retirement_age: 65
benefit: {accrual_rate: 1.5%%, indexation: 1%%, paid_from: fund}
interest: 4%%
salary_growth: 2.5%%
`

const censusRisk = `methods: [entry-age-individual-salary]
projection: {years: 40}
repayment: {method: level-payment, years: 10}
risk: {volatility: 8%, wage_volatility: 1.5%, rates: {model: vasicek, rate: 3%, mean: 3%, speed: 0.15, volatility: 1%}}
`

const bondsScenario = `kind: matching
liabilities: payments.csv
bonds: bonds.csv
yield: 4%
strategies: [cash-flow, duration, horizon]
horizon: 10
`

func tableOf(header string, rows int, row func(i int) string) string {
	var b strings.Builder
	b.WriteString(header + "\n")
	for i := range rows {
		b.WriteString(row(i) + "\n")
	}
	return b.String()
}

func censusOf(members int) string {
	r := rand.New(rand.NewPCG(1, 1))
	return tableOf("entry_age,age,salary", members, func(int) string {
		entry := 20 + r.IntN(40)
		return fmt.Sprintf("%d,%d,%.2f", entry, entry+r.IntN(65-entry), 20_000+80_000*r.Float64())
	})
}

// timePlans runs each job at two or three sizes, to show how time grows with the work.
func timePlans(binary string, _, rounds int) error {
	mortality, err := filepath.Abs("examples/funding-2003/standard-ultimate.csv")
	if err != nil {
		return err
	}
	census, dir := fmt.Sprintf(censusScenario, mortality), filepath.Dir(binary)
	// Every bond is priced off the yield, so optima tie.
	bonds := func(n int) map[string]string {
		return map[string]string{
			"s.yaml": bondsScenario, "payments.csv": tableOf("time,amount", 60, func(i int) string { return fmt.Sprint(i+1, ",", 1000-10*i) }),
			"bonds.csv": tableOf("bond,maturity,coupon,face", n, func(i int) string { return fmt.Sprintf("b%d,%d,%.4f,100", i, 1+i%60, float64(i/60)/2000) }),
		}
	}
	members := func(n int, more string) map[string]string {
		return map[string]string{"s.yaml": census + more, "members.csv": censusOf(n)}
	}
	fmt.Printf("Workload plans on %d workers\n%-50s  %7s\n", runtime.GOMAXPROCS(0), "job", "seconds")
	for _, job := range []struct {
		name  string
		files map[string]string
		paths int
	}{
		{"value 25,000 members by five methods", members(25_000, ""), 0},
		{"value 100,000", members(100_000, ""), 0},
		{"value 400,000", members(400_000, ""), 0},
		{"100,000 members over 40 years, 100,000 paths", members(100_000, censusRisk), 100_000},
		{"the same, 400,000 paths", members(100_000, censusRisk), 400_000},
		{"match 60 years from 1,000 bonds, three strategies", bonds(1000), 0},
		{"the same, 4,000 bonds", bonds(4000), 0},
	} {
		for name, text := range job.files {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				return err
			}
		}
		var times []float64
		for range rounds {
			m, err := runHalley(binary, filepath.Join(dir, "s.yaml"), vec.Available()[0].String(), runtime.GOMAXPROCS(0), job.paths)
			if err != nil {
				return err
			}
			times = append(times, m.elapsed.Seconds())
		}
		fmt.Printf("%-50s  %7.2f\n", job.name, median(times))
	}
	return nil
}
