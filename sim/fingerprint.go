package sim

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash/crc64"
	"math"
)

// Fingerprint hashes the names of a model's outputs, and every bit that it records on
// the first 256 paths of a run. Keep it with saved shards: if it differs in another
// program or release, their paths must not be mixed. It cannot see a change that shows
// only on later paths.
func Fingerprint(ctx context.Context, model Model, config Config) (string, error) {
	config.Paths, config.Progress = min(config.Paths, tilePaths), nil
	r, err := newRunner(ctx, model, config)
	if err != nil {
		return "", err
	}
	w, table := r.newWorker(ctx), crc64.MakeTable(crc64.ECMA)
	sums := make([]uint64, len(r.shard.outputs))
	var bits []byte
	w.tile.recorder.observe = func(output int, values []float64) {
		bits = bits[:0]
		for _, x := range values {
			bits = binary.LittleEndian.AppendUint64(bits, math.Float64bits(x))
		}
		sums[output] = crc64.Checksum(bits, table)
	}
	if err := w.simulateBlock(ctx, 0); err != nil {
		return "", err
	}
	e := &encoder{}
	for i, o := range r.shard.outputs {
		putList(e, []byte(o.Name))
		put(e, o.Percentiles)
		put(e, sums[i])
	}
	sum := sha256.Sum256(e.data)
	return hex.EncodeToString(sum[:]), e.err
}
