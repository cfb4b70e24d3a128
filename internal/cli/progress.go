package cli

import (
	"io"
	"math"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress draws a bar from a goroutine of its own, so that workers only add to a
// counter. A run that ends before the first tick shows none.
type progress struct {
	done    atomic.Int64
	quit    chan struct{}
	drawing sync.WaitGroup
}

// startProgress draws only on a terminal. The paths expected may change as the run goes.
func startProgress(w io.Writer, paths func() int64) *progress {
	p := &progress{quit: make(chan struct{})}
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.drawing.Go(func() { p.draw(w, paths) })
	}
	return p
}

func (p *progress) add(paths int) { p.done.Add(int64(paths)) }

func (p *progress) stop() {
	close(p.quit)
	p.drawing.Wait()
}

// draw ignores the bar's errors: a run must not fail for want of one.
func (p *progress) draw(w io.Writer, paths func() int64) {
	bar := progressbar.NewOptions64(math.MaxInt64,
		progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(20), progressbar.OptionClearOnFinish(),
		progressbar.OptionSetDescription("[spent:left]"), progressbar.OptionSetPredictTime(true),
		// Without a rate to show, the bar is redrawn only when its percentage changes.
		progressbar.OptionShowIts(), progressbar.OptionSetItsString("paths"))
	bar.StartWithoutRender()
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			if done, expected := p.done.Load(), paths(); expected > 0 {
				bar.ChangeMax64(max(expected, done+1)) // a full bar would stop for good
				_ = bar.Set64(done)
			}
		case <-p.quit:
			_ = bar.Clear()
			return
		}
	}
}
