package history

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/halley-risk/halley/internal/table"
)

func day(text string) time.Time {
	d, _ := time.Parse(time.DateOnly, text)
	return d
}

// weekdays has a value on each weekday from one date to another.
func weekdays(name, from, to string, value func(time.Time) float64) table.Series {
	s := table.Series{Name: name}
	for d := day(from); !d.After(day(to)); d = d.AddDate(0, 0, 1) {
		if d.Weekday() != time.Saturday && d.Weekday() != time.Sunday {
			s.Observations = append(s.Observations, table.Observation{Date: d, Value: value(d), Assets: 1})
		}
	}
	return s
}

func dayOfYear(d time.Time) float64 { return 1000 + float64(d.YearDay()) }

func TestMonthEndsAreTheLastDaysOfWholeMonths(t *testing.T) {
	late := weekdays("late", "2020-01-01", "2020-04-20", dayOfYear)
	for i := range 25 {
		late.Observations[i].Assets = 0 // placeholders
	}
	funds := &table.History{Series: []table.Series{weekdays("a", "2020-01-01", "2020-04-20", dayOfYear), late}}
	// February's last weekday is the 28th, and April is not over.
	m, err := MonthEnds(funds, nil, Window{})
	if err != nil || fmt.Sprint(m.From, m.To, m.Funds) != "2020-01 2020-03 [{a [1031 1059 1091] []} {late [NaN 1059 1091] []}]" {
		t.Fatalf("got %+v, %v", m, err)
	}
	if _, err := MonthEnds(funds, nil, Window{To: m.To + 1}); err == nil || !strings.Contains(err.Error(), "from 2020-01 to 2020-03") {
		t.Errorf("got %v", err)
	}
	for want, levels := range map[string]table.Series{
		"[1 1]":          weekdays("uf", "2020-02-10", "2020-06-01", dayOfYear),
		"[529.5 272.75]": {Observations: []table.Observation{{Date: day("2020-02-01"), Value: 2}, {Date: day("2020-03-01"), Value: 4}}},
	} {
		deflator, err := NewDeflator("d", levels)
		if err != nil {
			t.Fatal(err)
		}
		if m, err := MonthEnds(funds, deflator, Window{}); err != nil || fmt.Sprint(m.Funds[0].Values) != want || len(m.Warnings) != 1 {
			t.Errorf("got %+v, %v; want %s", m, err, want)
		}
		if _, err := MonthEnds(funds, deflator, Window{From: m.From}); err == nil || !strings.Contains(err.Error(), "no value for 2020-01-31") {
			t.Errorf("got %v", err)
		}
	}
}

func TestFaultsAreWarnedOfAndACrashIsNot(t *testing.T) {
	random, market := rand.New(rand.NewPCG(1, 1)), map[time.Time]float64{}
	level := 1.0
	weekdays("", "2019-01-01", "2020-12-31", func(d time.Time) float64 {
		level *= math.Exp(0.005*random.NormFloat64() + map[string]float64{"2020-03-12": -0.1, "2020-03-13": 0.1}[d.Format(time.DateOnly)])
		market[d] = level
		return 0
	})
	fund := func(name, from, to string, factor float64) table.Series {
		return weekdays(name, "2019-01-01", "2020-12-31", func(d time.Time) float64 {
			value := market[d] * math.Exp(0.0003*random.NormFloat64())
			if !d.Before(day(from)) && !d.After(day(to)) {
				value *= factor
			}
			return value
		})
	}
	m, err := MonthEnds(&table.History{Series: []table.Series{
		fund("spike", "2019-07-31", "2019-07-31", 1.03), fund("taken over", "2020-06-02", "2021-01-01", 0.95), fund("sound", "", "", 1), fund("sound too", "", "", 1),
	}}, nil, Window{})
	if err != nil || len(m.Warnings) != 2 {
		t.Fatalf("got %v, %v", m.Warnings, err)
	}
	for i, want := range []string{"2019-07-31 and then moves back, as a wrong cell would; it is a month-end", "2020-06-02 and stays there"} {
		if !strings.Contains(m.Warnings[i].Message, want) {
			t.Errorf("got %v, want %q", m.Warnings[i], want)
		}
	}
	flat := weekdays("flat", "2019-01-01", "2019-06-30", func(time.Time) float64 { return 10 })
	if m, err := MonthEnds(&table.History{Series: []table.Series{flat}}, nil, Window{}); err != nil || len(m.Warnings) != 1 {
		t.Errorf("got %+v, %v", m, err)
	}
}

func TestWhatIsNotAFundOrAnIndexIsCaught(t *testing.T) {
	monthly := func(name string, first int, value, assets func(i float64) float64) table.Series {
		s := table.Series{Name: name}
		for i := range 36 {
			s.Observations = append(s.Observations, table.Observation{Date: day("2020-01-01").AddDate(0, i, first), Value: value(float64(i)), Assets: assets(float64(i))})
		}
		return s
	}
	rising := func(i float64) float64 { return 100 + i/4 }
	a, b := monthly("a", 27, rising, rising), monthly("b", 27, rising, rising)
	system, counter := monthly("system", 27, rising, func(i float64) float64 { return 2 * rising(i) }), monthly("no", 27, func(i float64) float64 { return i + 1 }, rising)
	if m, err := MonthEnds(&table.History{HasAssets: true, Series: []table.Series{a, b, system, counter}}, nil, Window{}); err != nil || len(m.Funds) != 2 || len(m.Warnings) != 2 {
		t.Errorf("got %+v, %v", m, err)
	}
	if _, err := MonthEnds(&table.History{Series: []table.Series{a, monthly("early", 0, rising, rising)}}, nil, Window{}); err == nil {
		t.Error("the first of a month was paired with its end")
	}
	for want, level := range map[string]func(float64) float64{
		"not a rate of inflation": func(i float64) float64 { return 2.5 + math.Sin(i)/3 },
		"a new base":              func(i float64) float64 { return rising(i) / (1 + math.Floor(i/20)/5) },
	} {
		deflator, _ := NewDeflator("d", monthly("", 0, level, rising))
		if m, err := MonthEnds(&table.History{Series: []table.Series{a}}, deflator, Window{}); !strings.Contains(fmt.Sprint(m.Warnings, err), want) {
			t.Errorf("got %v, %v; want %q", m.Warnings, err, want)
		}
	}
}
