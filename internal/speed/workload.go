package speed

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

// ErrDigestsDiffer comes with a result, whose table says where.
var ErrDigestsDiffer = errors.New("the same paths gave different digests")

// Run measures this machine.
func Run(ctx context.Context, request Request, version string) (*result.Result, error) {
	start := time.Now()
	witness, err := sim.Config{}.Resolve()
	if err != nil {
		return nil, err
	}
	trials, err := measure(request, witness, func(c sim.Config) (float64, string, error) {
		plan, err := sector(ctx, c.Paths)
		if err != nil {
			return 0, "", err
		}
		r, err := plan.Run(ctx, c, version)
		if err != nil {
			return 0, "", err
		}
		return r.Run.Seconds, report.Digest(r.Tables), nil
	})
	if err != nil {
		return nil, err
	}
	r := present(trials, thisMachine(witness.Workers))
	r.Run.Version, r.Run.StreamVersion, r.Run.Seconds = version, sim.StreamVersion, time.Since(start).Seconds()
	if !agree(trials) {
		return r, ErrDigestsDiffer
	}
	return r, nil
}

// sector is the workload of bench/sector.yaml.
func sector(ctx context.Context, paths int64) (*scenario.Plan, error) {
	return scenario.LoadExample(ctx, "spain-2003", []scenario.Override{
		{Key: "years", Value: "40"}, {Key: "simulation", Value: "{seed: 0, paths: " + strconv.FormatInt(paths, 10) + "}"},
	})
}
