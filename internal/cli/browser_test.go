//go:build browser

package cli

import (
	"bytes"
	"context"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// inspection runs in the page. It reports what a reader would see, and what is out of place.
const inspection = `(() => {
	const all = (selector, within = document) => [...within.querySelectorAll(selector)];
	const box = element => element.getBoundingClientRect();
	const faults = [];
	for (const svg of all('figure div svg')) {
		const frame = box(svg), labels = all('text', svg);
		if (frame.width < 200 || frame.height < 50) faults.push('a chart is too small');
		labels.forEach((label, i) => {
			const a = box(label);
			if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 2 || a.bottom > frame.bottom + 2) faults.push('clipped: ' + label.textContent);
			for (const other of labels.slice(i + 1)) {
				const b = box(other);
				if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > a.height / 3)
					faults.push('overlap: ' + label.textContent + ' and ' + other.textContent);
			}
		});
	}
	for (const table of all('article > .scroll')) if (table.scrollWidth > table.clientWidth) faults.push('too wide: ' + table.parentNode.id);
	if (document.documentElement.scrollWidth > innerWidth) faults.push('the page is too wide');
	for (const element of all('script, b, img, iframe, [src], link:not([href^="data:"])')) faults.push('a stray ' + element.tagName);
	for (const request of performance.getEntriesByType('resource')) faults.push('a request for ' + request.name);
	return {
		Faults: faults, Headline: document.querySelector('.headline').innerText, Charts: all('figure div svg').length,
		Labels: all('svg text').map(e => e.textContent), Cells: all('td').map(e => e.textContent), Command: document.querySelector('#command').innerText,
	};
})()`

type seenPage struct {
	Faults, Labels, Cells []string
	Headline, Command     string
	Charts                int
}

// startBrowser finds Chromium on the PATH, and fails without it. Its sandbox stays
// on unless the user is root.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 5*time.Minute) // turns a hang into a failure
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

// visit writes a run's report, opens it as wide as a sheet of A4, and prints it.
func visit(browser context.Context, t *testing.T, args ...string) seenPage {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	if err := execute(t.Context(), slices.Concat([]string{"run"}, args, []string{"--out", path}), io.Discard, io.Discard); err != nil {
		t.Fatal(err)
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(path)}
	// At the screen's larger type, this width holds what 182 mm of print does.
	if err := chromedp.Do(browser, chromedp.EmulateViewport(860, 1200), chromedp.Navigate(address.String())); err != nil {
		t.Fatal(err)
	}
	page, err := chromedp.Run(browser, chromedp.Evaluate[seenPage](inspection))
	if err != nil || len(page.Faults) > 0 {
		t.Errorf("%v: %q, %v", args, page.Faults, err)
	}
	pdf, err := chromedp.Run(browser, chromedp.PrintToPDF())
	if pages := bytes.Count(pdf, []byte("/Type /Page\n")); err != nil || pages < 1 || pages > 15 {
		t.Errorf("%v prints on %d pages, %v", args, pages, err)
	}
	return page
}

func TestReportsInABrowser(t *testing.T) {
	browser := startBrowser(t)
	for name, charts := range map[string]int{
		"spain-2003": 6, "spain-2003/table-5": 4, "rate-paths": 8, "us-2026-reform": 9, "spain-notional": 6, "sweden-2008": 2,
		"funding-2003/risk": 8, "deficit-2000/risk": 12, "matching-1997/risk": 9,
	} {
		page := visit(browser, t, name, "--paths", "2000")
		if page.Charts < charts || !strings.HasSuffix(page.Headline, ".") || page.Command != "halley run "+name+" --paths 2000" {
			t.Errorf("%s has %d charts, the headline %q and the command %q", name, page.Charts, page.Headline, page.Command)
		}
	}
	for _, name := range []string{"<b>x</b>", "</text><script>alert(1)</script>", "Pensión Ñandú & Пенсия"} {
		page := visit(browser, t, "savings-floor", "--paths", "2000", "--set", "funds.0.fund='"+name+"'")
		if !slices.Contains(page.Labels, name) || !slices.Contains(page.Cells, name) {
			t.Errorf("%q is not among the labels %q and the cells", name, page.Labels)
		}
	}
}
