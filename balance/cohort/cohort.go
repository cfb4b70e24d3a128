// Package cohort describes a country's population and economy, and what is
// uncertain about them. Packages payg and notional project pension systems on it.
//
// Each year, every cohort of each sex survives by the year's life table and gains
// net migrants, and births follow from the year's mean number of women. Wages and
// prices compound from the year before the first. Rates are yearly effective
// fractions, and ages are ages last birthday.
package cohort

import "github.com/halley-risk/halley/processes"

// An Outlook is everything about the future that a pension system does not decide.
type Outlook struct {
	FirstYear, Years int
	Population       Population
	// Assumptions are in order of year, and start by FirstYear. Years between two
	// are interpolated in a straight line, and later ones repeat the last.
	Assumptions []Assumption
	Economy     Economy
	Uncertainty Uncertainty
}

// A Population is the people alive when the first year opens, and the shapes by
// age of what changes their number.
type Population struct {
	// Ages has a count for each age from 0. The last is that age and over: if it
	// is below 100, the life table spreads it over the ages up to that.
	Ages []BySex
	// Mortality is in any order. Between the years given, and between a year's ages,
	// log q is interpolated; outside them the nearest stands. Each year runs from
	// age 0 to at least 99 and the last of Ages.
	Mortality []DeathProbability
	// Fertility is scaled to add up to 1. The two migration profiles, by age at the
	// year's end, are scaled to add up to 1 together.
	Fertility, MaleMigration, FemaleMigration Profile
	BoysPerGirl                               float64
}

// BySex is a figure for each sex.
type BySex struct{ Male, Female float64 }

// A DeathProbability is the chance of dying within a year of an exact age.
type DeathProbability struct {
	Year, Age int
	BySex
}

// A Profile is a function of age: straight between its points, which are in order
// of age, and 0 outside them.
type Profile []Point

// A Point is a profile's value at an age.
type Point struct {
	Age   int
	Value float64
}

// An Assumption is one year's central values.
type Assumption struct {
	Year      int
	Fertility float64 // children per woman
	Migration float64 // net, in the unit of Population.Ages
	// These change the death probabilities: 0.1 makes them 10% higher.
	MortalityUnder65, MortalityFrom65 float64
	Unemployment                      float64
	Inflation, RealWageGrowth         float64
	Interest                          float64 // the nominal yield on the system's fund
	Disability                        float64 // prevalence, at an age whose weight is 1
}

// An Economy sets the level of earnings.
type Economy struct {
	// A person of working age earns Wage times the Earnings at that age, less the
	// share that is unemployed. Wage is that of the year before the first.
	Wage     float64
	Earnings Profile
	// History sets the benefits that package payg has already in payment. It is in
	// order of year, and is interpolated like the assumptions. Earlier years repeat its
	// first. If it is empty, the past is taken to be like the last assumption.
	History []Growth
}

// Growth holds one past year's rises in prices and real wages, as fractions.
type Growth struct {
	Year                      int
	Inflation, RealWageGrowth float64
}

// A Source is an assumption that may deviate from its central path.
type Source int

// The sources, with what their deviations measure.
const (
	Fertility    Source = iota // children per woman
	Mortality                  // the yearly rate at which death probabilities fall
	Migration                  // people
	Unemployment               // its log-odds
	Inflation                  // its rate
	Interest                   // the real rate on new bonds
	Wages                      // their real growth
	Disability                 // the logarithm of its prevalence
)

// Sources lists the sources in order.
func Sources() []Source {
	return []Source{Fertility, Mortality, Migration, Unemployment, Inflation, Interest, Wages, Disability}
}

// String returns the name that scenarios use.
func (s Source) String() string {
	if s < Fertility || s > Disability {
		return "unknown"
	}
	return [...]string{"fertility", "mortality", "migration", "unemployment", "inflation", "interest", "wages", "disability"}[s]
}

// Uncertainty makes assumptions deviate from their central paths. The zero value
// leaves them certain.
type Uncertainty struct {
	// Equation i of Deviations is that of Source i.
	Deviations processes.Autoregression
	Bounds     []Bound
	// Repricing is the share of the way that the fund's yield moves each year to the
	// deviation of the rate on new bonds, real plus inflation. 0 means 0.15.
	Repricing float64
}

// A Bound holds an assumption, deviation included, from Min to Max. For Interest
// it holds the fund's yield, and for Mortality the deviation alone.
type Bound struct {
	Source   Source
	Min, Max float64
}

// A Headcount is the population in the middle of a year, by age.
type Headcount struct {
	Year                        int
	Under20, From20To64, From65 float64
}
