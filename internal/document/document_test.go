package document

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/input"
)

func mustParse(t *testing.T, text string) *Node {
	t.Helper()
	n, err := Parse("f", text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestScalarsStayAsWritten(t *testing.T) {
	for text, want := range map[string]string{
		"[007, no, 1e3, 0x1F, .nan, 2%, '~', ~, 1_000, 2003-09-30]": "[007, no, 1e3, 0x1F, .nan, 2%, ~, null, 1_000, 2003-09-30]",
		"%YAML 1.2\n---\na: 1\n...\n":                               "{a: 1}",
		"a: &x {b: 1, c: 2}\nd: {c: 3, <<: *x}\ne: *x":              "{a: {b: 1, c: 2}, d: {c: 3, b: 1}, e: {b: 1, c: 2}}",
		"# only a comment":                                          "null",
	} {
		if got := mustParse(t, text).String(); got != want {
			t.Errorf("%q gives %s", text, got)
		}
	}
}

func TestFaultsAndLimits(t *testing.T) {
	bomb, keys := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n", ""
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	for i := range 2 * maxKeys {
		keys += fmt.Sprintf("k%d: 1\n", i)
	}
	for _, c := range [][2]string{
		{bomb, "values once its aliases are expanded"},
		{"a: &a " + strings.Repeat("x", 100_000) + "\nb: [" + strings.Repeat("*a, ", 1000) + "]", "values once its aliases are expanded"},
		{"a: &a 1\nb: [" + strings.Repeat("*a, ", maxAliases+1) + "]", "aliases; want at most"},
		{keys, "line 1001: a mapping has over 1000 keys"},
		{strings.Repeat("[", 10_000), "nested over 32 deep"},
		{strings.Repeat("- ", 10_000) + "x", "nested over 32 deep"},
		{"a: &a [*a]", "has no anchor"},
		{"a: 1\nb: 2\na: 3", "line 3"},
		{"a: 1\n---\nb: 2", "line 3: a second document"},
		{"a: !!float 1", "YAML tag"},
		{"a:\n\tb: 1", "indent with spaces"},
		{"a: {b: 1\nc: 2", "not valid YAML"},
		{"a: {<<: 3}", "want a mapping"},
	} {
		if _, err := Parse("f", c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%s gives %v, want %q", input.Quote(c[0]), err, c[1])
		}
	}
}

func TestWithChangesACopy(t *testing.T) {
	const original = "{a: {b: 1, b.c: {d: 2}}, list: [{x: 1}]}"
	root := mustParse(t, original)
	for _, c := range [][3]string{
		{"a.b", "5", "{a: {b: 5, b.c: {d: 2}}, list: [{x: 1}]}"},
		{"a.b.c.d", "5", "{a: {b: 1, b.c: {d: 5}}, list: [{x: 1}]}"},
		{"list.0.x", "[5]", "{a: {b: 1, b.c: {d: 2}}, list: [{x: [5]}]}"},
		{"new.key", "5", "{a: {b: 1, b.c: {d: 2}}, list: [{x: 1}], new: {key: 5}}"},
		{"a", "null", "{list: [{x: 1}]}"},
		{"list.1.x", "5", "want a position from 0 to 0"},
		{"a.b.e", "5", `a.b is "1", which has no key "e"`},
		{"a..b", "5", "names joined by dots"},
	} {
		changed, err := root.With(c[0], mustParse(t, c[1]), input.Place{})
		if err != nil && !strings.Contains(err.Error(), c[2]) || err == nil && changed.String() != c[2] {
			t.Errorf("%s gives %v, %v", c[0], changed, err)
		}
	}
	if root.String() != original {
		t.Errorf("the original became %v", root)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"a: [1, {b: &x 2}]\nc: *x", "? a\n: |\n  b", "- <<: {a: 1}\n- !t &", "a: \"\\x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := Parse("f", text)
		if err == nil {
			_, err = n.MarshalJSON()
		}
		if _, isInput := errors.AsType[*input.Error](err); err != nil && !isInput {
			t.Errorf("got %v", err)
		}
	})
}
