package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/halley-risk/halley/internal/document"
)

// named reads one of the options by its name.
func named[T fmt.Stringer](f fields, key string, options []T) T {
	var names []string
	for _, o := range options {
		names = append(names, o.String())
	}
	return options[max(slices.Index(names, f.choice(key, names...)), 0)]
}

// namedList reads one or more of the options, each once. The default is given.
func namedList[T fmt.Stringer](f fields, key string, options, usual []T) (chosen []T) {
	list := &document.Node{Kind: document.List}
	for _, o := range usual {
		list.Items = append(list.Items, scalar(o.String()))
	}
	f.setDefault(key, list)
	var names []string
	for _, o := range options {
		names = append(names, o.String())
	}
	for _, name := range f.choices(key, names...) {
		chosen = append(chosen, options[max(slices.Index(names, name), 0)])
	}
	return chosen
}

// choices reads a list of the options, each once, or one alone.
func (f fields) choices(key string, options ...string) (chosen []string) {
	list := f.get(key, "a list")
	if f.survey != nil { // no key depends on which are chosen, so it need not try each
		f.survey.shape(list).Offer(options...)
		f.survey.shape(list).Items().Offer(options...)
		return options[:1]
	}
	items := list.Items
	if len(items) == 0 {
		items = []*document.Node{list}
	}
	for _, item := range items {
		one := fields{f.reader, &document.Node{Kind: document.Mapping, Entries: []document.Entry{{Key: key, Value: item}}}, "a value of " + f.prefix, key}
		name := one.choice(key, options...)
		if slices.Contains(chosen, name) {
			f.fail(item.Place, "%s%s has %v twice; want each once", f.prefix, key, name)
		}
		chosen = append(chosen, name)
	}
	return chosen
}

// date keeps the spelling 2020-03-31, in which dates sort.
func (f fields) date(key string) string {
	n := f.get(key, "a date")
	f.survey.text(n)
	if _, err := time.Parse(time.DateOnly, n.Text); err != nil {
		f.fail(n.Place, "%s%s is %s; want a date, such as 2020-03-31", f.prefix, key, n.Describe())
	}
	return n.Text
}

func (f fields) truth(key string) bool {
	n := f.get(key, "true or false")
	f.survey.truth(n)
	yes := slices.Contains([]string{"true", "True", "TRUE"}, n.Text)
	if !yes && !slices.Contains([]string{"false", "False", "FALSE"}, n.Text) {
		f.fail(n.Place, "%s%s is %s; want true or false", f.prefix, key, n.Describe())
	}
	n.Number = strconv.FormatBool(yes)
	return yes
}
