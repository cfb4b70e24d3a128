package scenario

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/halley-risk/halley/examples"
	"github.com/halley-risk/halley/internal/builtin"
	"github.com/halley-risk/halley/internal/document"
)

const publishedSchema = "../../docs/scenario.schema.json"

var validator = sync.OnceValues(func() (*jsonschema.Schema, error) { return jsonschema.NewCompiler().Compile(publishedSchema) })

// validate reads the text as an editor would, with a YAML library's own types.
func validate(t testing.TB, scenario []byte) error {
	t.Helper()
	schema, err := validator()
	if err != nil {
		t.Fatal(err)
	}
	text, err := yaml.YAMLToJSON(scenario)
	if err != nil {
		t.Fatal(err)
	}
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return schema.Validate(value)
}

// fitsSchema holds the schema to every scenario that a test loads.
func fitsSchema(t testing.TB, p *Plan) {
	t.Helper()
	text, err := json.Marshal(p.resolved)
	if err == nil {
		err = validate(t, text)
	}
	if err != nil {
		t.Errorf("the schema refuses a valid scenario: %v", err)
	}
}

func TestThePublishedSchemaIsCurrent(t *testing.T) {
	want, err := Schema()
	if err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(publishedSchema); err != nil || !bytes.Equal(got, want) {
		t.Errorf("run: go run ./cmd/halley schema > docs/scenario.schema.json (reading it gave error %v)", err)
	}
}

func TestAKeyThatTheSurveyMissesIsAFault(t *testing.T) {
	k := pathsKind
	k.keys = append([]string{"unread"}, k.keys...)
	if _, err := shapeOf("paths", k); err == nil || !strings.Contains(err.Error(), "paths.unread") {
		t.Errorf("error %v", err)
	}
}

func TestTheSchemaTakesEveryExampleButNoMisspeltKey(t *testing.T) {
	// The keys of these are the user's own names.
	named := map[string]bool{"guarantees": true, "reforms": true, "where": true, "fertility": true, "earnings": true, "claiming": true, "ages": true}
	tried := map[string]bool{}
	for _, name := range builtin.Names() {
		file, _ := builtin.Find(name)
		text, err := fs.ReadFile(examples.Files, file)
		if err != nil {
			t.Fatal(err)
		}
		if err := validate(t, text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		root, err := document.Parse(name, string(text))
		if err != nil {
			t.Fatal(err)
		}
		var misspell func(path, key string, n *document.Node)
		misspell = func(path, key string, n *document.Node) {
			for _, item := range n.Items {
				misspell(path, key, item)
			}
			for i, e := range n.Entries {
				if at := path + "." + e.Key; !named[key] && !tried[at] {
					n.Entries[i].Key, tried[at] = e.Key+"x", true
					if text, err := json.Marshal(root); err != nil || validate(t, text) == nil {
						t.Errorf("%s: %sx is taken (error %v)", name, at, err)
					}
					n.Entries[i].Key = e.Key
				}
				misspell(path+"."+e.Key, e.Key, e.Value)
			}
		}
		misspell(textOf(root, "kind"), "", root)
	}
	if len(tried) < 200 {
		t.Errorf("only %d keys were misspelt", len(tried))
	}
}

func TestTheSchemaTakesEachFormOfAValue(t *testing.T) {
	for _, scenario := range []string{
		"{kind: paths, years: 1/12, simulation: {paths: 10_000, seed: '1e3'}, percentiles: [5, 95%]}",
		"{kind: paths, rates: {rate: '−1.5 %', curve: {file: a.xlsx, sheet: 2020, where: {day: 1}, columns: {par_yield: y}, percent: par_yield}}}",
		"{kind: paths, funds: [{fund: 007, active: 'TRUE'}], correlations: [[1], [90%, 1]]}",
		"{kind: paths, correlations: {file: c.csv, columns: {A: a}, percent: [A]}}",
		"{kind: paths, extends: guarantee.yaml, guarantees: null, sweep: null, funds: null}",
		"{extends: base.yaml, yield: 3%}",
		"{kind: guarantee, sensitivities: true, guarantees: {a: {contributions_per_year: 4}, b: {contributions_per_year: '4'}}}",
		"{kind: guarantee, sensitivities: rate, sweep: {guarantees.1.5%.minimum: [0], guarantees.1.5%: [{type: fixed}], funds.2.volatility: [1%]}}",
		"{kind: payg, population: {fertility: {20: 1, 30: 2}, mortality: {male: m.csv, female: {file: f.csv}}}, uncertainty: {wages: {ar: 0.5, ma: [0.1]}}}",
		"{kind: matching, decrements: [{age: 60, anything: 1%}], sweep: {decrements.0.anything: [2%]}}",
	} {
		if err := validate(t, []byte(scenario)); err != nil {
			t.Errorf("%s: %v", scenario, err)
		}
	}
}

func TestTheSchemaRefusesWhatTheReaderRefuses(t *testing.T) {
	for _, scenario := range []string{
		"{years: 1}",
		"{kind: path}",
		"{kind: paths, guarantees: {}}",
		"{kind: paths, years: 2%}",
		"{kind: paths, rates: {model: vasicheck}}",
		"{kind: paths, rates: {rate: high}}",
		"{kind: paths, funds: {file: f.csv, columns: {volatilty: v}}}",
		"{kind: paths, sweep: {rates.rate: 1%}}",
		"{kind: paths, sweep: {rate: [{model: cir}]}}",
		"{kind: guarantee, sweep: {guarantees.floor.minimun: [1%]}}",
		"{kind: guarantee, controls: maybe}",
		"{kind: payg, reforms: {cut: {benefit_level: {working_longer: 1%}}}}",
		"{extends: base.yaml, rates: {mode: cir}}",
	} {
		if validate(t, []byte(scenario)) == nil {
			t.Errorf("the schema takes %s", scenario)
		}
		if _, err := Load(t.Context(), written(t, scenario, "base.yaml", oneFund), nil); err == nil {
			t.Errorf("the reader takes %s", scenario)
		}
	}
}
