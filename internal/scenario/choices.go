package scenario

import (
	"fmt"
	"slices"
	"strconv"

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
func namedList[T interface {
	comparable
	fmt.Stringer
}](f fields, key string, options, usual []T) (chosen []T) {
	list := &document.Node{Kind: document.List}
	for _, o := range usual {
		list.Items = append(list.Items, scalar(o.String()))
	}
	f.setDefault(key, list)
	list = f.node.Get(key)
	items := list.Items
	if len(items) == 0 {
		items = []*document.Node{list}
	}
	for _, item := range items {
		one := fields{f.reader, &document.Node{Kind: document.Mapping, Entries: []document.Entry{{Key: key, Value: item}}}, "a value of ", key}
		o := named(one, key, options)
		if slices.Contains(chosen, o) {
			f.fail(item.Place, "%s has %v twice; want each once", key, o)
		}
		chosen = append(chosen, o)
	}
	return chosen
}

func (f fields) truth(key string) bool {
	n := f.get(key, "true or false")
	yes := slices.Contains([]string{"true", "True", "TRUE"}, n.Text)
	if !yes && !slices.Contains([]string{"false", "False", "FALSE"}, n.Text) {
		f.fail(n.Place, "%s%s is %s; want true or false", f.prefix, key, n.Describe())
	}
	n.Number = strconv.FormatBool(yes)
	return yes
}
