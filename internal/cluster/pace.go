package cluster

import "time"

// A pace decides when to save. Workers ask it only while nothing changes it.
type pace struct {
	every       time.Duration // 0 leaves it to interval
	start, next time.Time
	cost        time.Duration // of the last save that held the workers up
}

// interval starts short, to find a folder that cannot be written before much is at stake,
// and grows to spare a shared disk. Saving takes at most half a per cent of the time.
func (p *pace) interval(elapsed time.Duration) time.Duration {
	if p.every > 0 {
		return p.every
	}
	return max(min(max(elapsed/4, time.Second), time.Minute), 200*p.cost)
}

func (p *pace) restart() { p.next = time.Now().Add(p.interval(time.Since(p.start))) }

func (p *pace) due() bool { return !time.Now().Before(p.next) }
