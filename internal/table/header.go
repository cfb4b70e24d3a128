package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/halley-risk/halley/internal/input"
)

// A unit is the power of ten that a header puts on the bare numbers below it.
type unit int

const (
	perCent  unit = -2
	perMille unit = -3
)

// A header is a row in which columns were sought.
type header struct {
	record
	grid      *grid
	columns   []Column
	positions []int // by column; -1 if absent
	units     []unit
}

var (
	perCentMark  = regexp.MustCompile(`[\s,_]*([(\[]\s*((in|en) )?(%|percent|per cent|pct)( p\.?a\.?)?\s*[)\]]|( (in|en) )?%|_pct|_percent)$`)
	perMilleMark = regexp.MustCompile(`[\s,]*([(\[]\s*(‰|per mille|per 1,?000|por mil)\s*[)\]]|‰)$`)
	// These say nothing that changes a number's meaning.
	plainMark  = regexp.MustCompile(`\s*([(\[]\s*([€$£]|eur|euros|usd|gbp|years|yrs|años)\s*[)\]]|[*:]+)$`)
	wordBreaks = strings.NewReplacer("_", " ", "-", " ")
)

// name is a heading in lower case with single spaces, and without its unit.
func name(heading string) (string, unit) {
	text, own := plainMark.ReplaceAllString(strings.TrimLeft(strings.ToLower(input.Shorten(heading)), "# "), ""), unit(0)
	if at := perCentMark.FindStringIndex(text); at != nil {
		text, own = text[:at[0]], perCent
	} else if at := perMilleMark.FindStringIndex(text); at != nil {
		text, own = text[:at[0]], perMille
	}
	return strings.Join(strings.Fields(wordBreaks.Replace(text)), " "), own
}

// key is what two spellings of a heading share: it lacks accents and spaces too.
func key(heading string) string {
	text, _ := name(heading)
	return strings.Map(func(r rune) rune {
		if r == ' ' || unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(text))
}

func (r record) keys() []string {
	keys := r.texts()
	for i, heading := range keys {
		keys[i] = key(heading)
	}
	return keys
}

func (f *File) findHeader(columns []Column, options Options) (*header, error) {
	grids, err := f.candidates(options)
	if err != nil {
		return nil, err
	}
	var best *header
	var fitting []*grid
	var fault error
	for _, g := range grids {
		if g, err = reshape(g); err != nil {
			fault = err
			continue
		}
		h := g.bestHeader(columns)
		if h != nil && h.missing() == "" {
			fitting = append(fitting, g)
		}
		if h != nil && (best == nil || h.beats(best)) {
			best = h
		}
	}
	switch {
	case len(fitting) == 0 && fault != nil:
		return nil, fault
	case best == nil:
		return nil, f.place().Errorf("the file is empty; want a header and rows")
	case len(fitting) == 0:
		return nil, best.lacking(options)
	}
	if err := f.only(fitting, options); err != nil {
		return nil, err
	}
	return best, best.checkRepeats()
}

// bestHeader is the first row with all required columns, or else the nearest to it.
// A title of one cell does not pass for a header if a wider row would do.
func (g *grid) bestHeader(columns []Column) (best *header) {
	for _, r := range g.head() {
		if h := g.headerAt(r, columns); best == nil || h.beats(best) {
			best = h
		}
		if best.missing() == "" && best.filled() > 1 {
			break
		}
	}
	return best
}

func (g *grid) headerAt(r record, columns []Column) *header {
	h := &header{record: r, grid: g, columns: columns}
	keys := r.keys()
	for _, c := range columns {
		at := slices.Index(keys, key(c.Header))
		if c.Header == "" {
			at = -1
		}
		if c.Corner && at < 0 && slices.ContainsFunc(columns, func(other Column) bool { return slices.Index(keys, key(other.Header)) > 0 }) {
			at = max(slices.IndexFunc(r.cells, func(own cell) bool { return !own.blank() })-1, 0)
		}
		_, own := name(r.at(at).text)
		if own == 0 && c.Percent {
			own = perCent
		}
		h.positions, h.units = append(h.positions, at), append(h.units, own)
	}
	return h
}

func (h *header) found() (count int) {
	for _, at := range h.positions {
		if at >= 0 {
			count++
		}
	}
	return count
}

func (h *header) beats(other *header) bool {
	switch complete := h.missing() == ""; {
	case complete != (other.missing() == ""):
		return complete
	case complete && other.filled() > 1:
		return false
	case h.found() != other.found():
		return h.found() > other.found()
	case h.grid.separator == ' ' && other.grid.separator != ' ' && other.filled() > 1:
		return false // a title splits into many words
	}
	return h.filled() > other.filled()
}

func (h *header) missing() string {
	for i, c := range h.columns {
		if h.positions[i] < 0 && !c.Optional {
			return c.Header
		}
	}
	return ""
}

func (h *header) lacking(options Options) error {
	place, missing := h.grid.place(h.line), h.missing()
	if h.fault != nil {
		return place.Errorf("%v", h.fault)
	}
	if slices.ContainsFunc(h.cells, func(c cell) bool { return c.kind == staleCell }) {
		return place.Errorf("the header has no column %s, and the sheet has formulas whose stored values are out of date; %s", input.Quote(missing), recalculate)
	}
	mapping := "columns: {ours: theirs}"
	if options.Flags {
		mapping = "--columns ours=theirs"
	}
	nearest, _ := input.Nearest(missing, append(h.texts(), ""))
	if nearest == "" {
		nearest = h.first()
	}
	return place.Errorf("the header has no column %s, and the nearest is %s; rename one, or map it with %s", input.Quote(missing), input.Quote(nearest), mapping)
}

func (h *header) checkRepeats() error {
	keys := h.keys()
	for i, c := range h.columns {
		for at, own := range keys {
			if first := h.positions[i]; first >= 0 && at != first && own == keys[first] {
				return h.grid.place(h.line).Errorf("the header has column %s twice; want it once", input.Quote(c.Header))
			}
		}
	}
	return nil
}

func (h *header) warnOfSlips(t *Table) {
	unused := append(h.unused(), "")
	for i, c := range h.columns {
		if nearest, likely := input.Nearest(c.Header, unused); h.positions[i] < 0 && likely && nearest != "" && len(c.Header) > 4 {
			t.warn(0, "column %s is not used; is it meant to be %s?", input.Quote(nearest), c.Header)
		}
	}
}

func (h *header) unused() (names []string) {
	for i, c := range h.cells {
		if own, _ := name(c.text); !slices.Contains(h.positions, i) && own != "" {
			names = append(names, strings.ReplaceAll(own, " ", "_"))
		}
	}
	return names
}

// SameHeading reports whether two headings differ only in letter case, accents, spacing or unit.
func SameHeading(a, b string) bool { return key(a) == key(b) }
