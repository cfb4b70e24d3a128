package fit

import (
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/document"
)

// A mergedKey is a mapping with fitted keys, which keeps some others of a scenario that is extended.
type mergedKey struct {
	name   string
	kept   []string
	fitted string // in YAML, without the braces
}

// A Base is a scenario to extend.
type Base struct {
	Name string
	Keys *document.Node
}

// WriteScenario writes a scenario that runs as it is. If it extends a base, it has only
// the fitted keys.
func (o *Outcome) WriteScenario(w io.Writer, base *Base) error {
	var b strings.Builder
	comment := func(text string) { b.WriteString("# " + strings.Trim(strconv.QuoteToGraphic(text), `"`) + "\n") }
	comment("Fitted by halley " + strings.Replace(o.Kind, "-", " ", 1) + ": " + o.Description)
	for _, in := range o.Run.Inputs {
		comment("From " + in.File + ", SHA-256 " + in.SHA256)
	}
	b.WriteString("\n" + o.fitted + o.merged.in(base) + "\n")
	if cautions := slices.DeleteFunc(slices.Clone(o.Run.Warnings), func(w string) bool { return slices.Contains(o.settled, w) }); len(cautions) > 0 {
		b.WriteString("# Every run repeats these, until you have looked into them and removed them.\ncautions:\n")
		for _, caution := range cautions {
			b.WriteString("  - " + quoted("from the fit: "+caution) + "\n")
		}
		b.WriteString("\n")
	}
	rest := o.rest
	if base != nil {
		rest = "extends: " + quoted(base.Name) + "\n"
	}
	_, err := io.WriteString(w, b.String()+rest)
	return err
}

func (m mergedKey) in(base *Base) string {
	if m.name == "" {
		return ""
	}
	if base != nil && base.Keys.Get(m.name) != nil {
		for _, e := range base.Keys.Get(m.name).Entries {
			if slices.Contains(m.kept, e.Key) {
				m.fitted += ", " + e.Key + ": " + quoted(e.Value.Text)
			}
		}
	}
	return m.name + ": {" + m.fitted + "}\n"
}

// quoted is JSON's spelling of a text, which is also YAML's.
func quoted(text string) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSpace(b.String())
}
