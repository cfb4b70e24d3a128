package scenario

import (
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/sim"
)

const maxPercentiles = 200

// DefaultCap is the most paths that a run to a tolerance takes, unless it is given another.
const DefaultCap = "100000000"

var toleranceQuantity = quantity{Range: limits.Range{Min: 1e-12, Max: 1}, percentAllowed: true, refuseFrom: 1}

// settings are the keys that every simulated kind has.
type settings struct {
	config      sim.Config
	percentiles []float64
	// With a tolerance above 0, config.Paths is a cap until the run has stopped.
	tolerance float64
	expected  *atomic.Int64 // paths, for the progress bar; 0 until there is a forecast
}

func readSettings(top fields) (s settings) {
	f := top.optionalChild("simulation", "paths", "seed", "sampling", "tolerance")
	if f.has("tolerance") {
		s.tolerance = f.number("tolerance", toleranceQuantity)
		f.or("paths", DefaultCap)
	}
	s.config.Paths = int64(f.or("paths", "100000").whole("paths", 0, uint64(sim.MaxPaths)))
	s.config.Seed = f.or("seed", "0").whole("seed", 0, math.MaxUint64)
	samplings := []string{sim.Plain: "plain", sim.Antithetic: "antithetic", sim.Sobol: "sobol"}
	s.config.Sampling = sim.Sampling(max(slices.Index(samplings, f.or("sampling", "plain").choice("sampling", samplings...)), 0))
	if s.expected = new(atomic.Int64); s.tolerance == 0 {
		s.expected.Store(s.config.Paths)
	}
	s.percentiles = readPercentiles(top)
	readCautions(top)
	return s
}

// readCautions repeats the scenario's own doubts about its inputs as warnings of the run.
func readCautions(top fields) {
	if !top.has("cautions") {
		return
	}
	list := top.node.Get("cautions")
	if list.Kind != document.List || slices.ContainsFunc(list.Items, func(n *document.Node) bool { return n.Kind != document.Scalar }) {
		top.fail(list.Place, "cautions is %s; want a list of texts, each in quotes", input.Shorten(list.String()))
	}
	for _, item := range top.survey.items(list) {
		top.survey.text(item)
		top.warn(item.Place, "%s", item.Text)
	}
}

func readPercentiles(top fields) []float64 {
	usual := &document.Node{Kind: document.List}
	for text := range strings.FieldsSeq("0.5 2.5 10 25 50 75 90 97.5 99.5") {
		usual.Items = append(usual.Items, scalar(text))
	}
	top.setDefault("percentiles", usual)
	list := top.get("percentiles", "a list")
	if len(list.Items) == 0 || len(list.Items) > maxPercentiles {
		top.fail(list.Place, "percentiles is %s; want a list of 1 to %d values", input.Shorten(list.String()), maxPercentiles)
		return nil
	}
	var percents []float64
	for _, item := range top.survey.items(list) {
		item.Text, top.survey.shape(item).Percent = strings.TrimSuffix(item.Text, "%"), true
		percents = append(percents, top.numberIn(item, "a value of percentiles", quantity{Range: limits.Percentile}))
	}
	slices.Sort(percents)
	if highest := percents[len(percents)-1]; highest > 0.5 && highest <= 1 {
		top.warn(list.Place, "percentiles run from 0 to 100, so %v is in the lower tail", highest)
	}
	return slices.Compact(percents)
}
