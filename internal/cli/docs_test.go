package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

const repository = "../.."

// A manualPage is what the tests hold one Markdown file to.
type manualPage struct {
	path           string
	links, anchors []string
	scripts        []string // blocks of shell, and spans of code that call halley or go, in order
	code           []string // every block and span
}

var notInAnchor = regexp.MustCompile(`[^\p{L}\p{N}_ -]`)

func readManual(t *testing.T) (pages []manualPage) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	for _, path := range append(paths, filepath.Join(repository, "README.md")) {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		p := manualPage{path: path}
		p.read(t, goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source)), source)
		pages = append(pages, p)
	}
	return pages
}

func (p *manualPage) read(t *testing.T, n ast.Node, source []byte) {
	switch n := n.(type) {
	case *ast.Link:
		p.links = append(p.links, string(n.Destination))
	case *ast.Image:
		p.links = append(p.links, string(n.Destination))
	case *ast.Heading: // by GitHub's rule
		p.anchors = append(p.anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(wordsOf(n, source)), ""), " ", "-"))
	case *ast.CodeSpan:
		code := wordsOf(n, source)
		if p.code = append(p.code, code); strings.HasPrefix(code, "halley ") || strings.HasPrefix(code, "go ") {
			p.scripts = append(p.scripts, code)
		}
	case *ast.CodeBlock:
		t.Errorf("%s has an indented block; want a fenced one, which says if it is shell", p.path)
	case *ast.FencedCodeBlock:
		code := string(n.Lines().Value(source))
		switch language := string(n.Language(source)); language {
		case "sh":
			p.scripts = append(p.scripts, code)
		case "text", "yaml", "json", "go":
		default:
			t.Errorf("%s has a block in %q; want sh, which is run, or text, yaml, json or go", p.path, language)
		}
		p.code = append(p.code, code)
	}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		p.read(t, child, source)
	}
}

func wordsOf(n ast.Node, source []byte) (words string) {
	if leaf, ok := n.(*ast.Text); ok {
		return strings.ReplaceAll(string(leaf.Value(source)), "\n", " ")
	}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		words += wordsOf(child, source)
	}
	return words
}

func TestEveryLinkInTheDocsResolves(t *testing.T) {
	pages := readManual(t)
	linked := map[string]bool{filepath.Join(repository, "README.md"): true}
	for _, p := range pages {
		for _, link := range p.links {
			if strings.Contains(link, "://") {
				continue
			}
			file, anchor, _ := strings.Cut(link, "#")
			target := p.path
			if file != "" {
				target = filepath.Join(filepath.Dir(p.path), file)
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s: %v", p.path, link, err)
			} else if anchor != "" && !slices.ContainsFunc(pages, func(q manualPage) bool { return q.path == target && slices.Contains(q.anchors, anchor) }) {
				t.Errorf("%s links to %s, which has no such heading", p.path, link)
			}
		}
	}
	for _, p := range pages {
		if !linked[p.path] {
			t.Errorf("no page links to %s", p.path)
		}
	}
}

func TestEveryCommandAndFlagHasHelpAndIsInTheDocs(t *testing.T) {
	var code string
	for _, p := range readManual(t) {
		code += strings.Join(p.code, "\n") + "\n"
	}
	var visit func(c *cobra.Command)
	visit = func(c *cobra.Command) {
		if !strings.Contains(code, c.CommandPath()) {
			t.Errorf("the docs lack %s", c.CommandPath())
		}
		var help strings.Builder
		if err := execute(t.Context(), append(strings.Fields(c.CommandPath())[1:], "--help"), &help, &help); err != nil || !strings.Contains(help.String(), "Usage:") {
			t.Errorf("%s --help: %v", c.CommandPath(), err)
		}
		if long := regexp.MustCompile(`.{101,}`).FindString(help.String()); long != "" {
			t.Errorf("%s --help has a line of over 100 columns: %s", c.CommandPath(), long)
		}
		c.Flags().VisitAll(func(f *pflag.Flag) {
			if !regexp.MustCompile(`--` + f.Name + `[^\w-]`).MatchString(code) {
				t.Errorf("the docs lack --%s of %s", f.Name, c.CommandPath())
			}
		})
		for _, sub := range c.Commands() {
			visit(sub)
		}
	}
	visit(rootCommand())
}
