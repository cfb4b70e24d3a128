package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"slices"

	"github.com/halley-risk/halley/internal/vec"
)

type peer struct {
	name string
	run  func(job) (answer, error)
}

type answer struct {
	Seconds float64     // of processor time, for the simulation alone
	Setting string      // the generator and block size that it used
	samples [][]float64 // by quantity, then path
}

// program is a peer that reads its job as JSON. It writes its answer as a line of
// JSON, and then the samples as raw doubles.
func program(name string, env []string, path string, args ...string) peer {
	return peer{name, func(j job) (a answer, err error) {
		input, err := json.Marshal(j)
		if err != nil {
			return a, err
		}
		command := exec.Command(path, args...)
		command.Env, command.Stdin, command.Stderr = append(os.Environ(), env...), bytes.NewReader(input), os.Stderr
		output, err := command.Output()
		if err != nil {
			return a, err
		}
		header, data, _ := bytes.Cut(output, []byte("\n"))
		values := make([]float64, len(data)/8)
		_, err = binary.Decode(data, binary.NativeEndian, values)
		a.samples = slices.Collect(slices.Chunk(values, j.Paths))
		return a, errors.Join(err, json.Unmarshal(header, &a))
	}}
}

func pythonPeer(name, library, scratch string) peer {
	env := []string{"OPENBLAS_NUM_THREADS=1", "NUMBA_CACHE_DIR=" + scratch, "PYTHONDONTWRITEBYTECODE=1"}
	if vec.AVX512.Supported() { // OpenBLAS picks slower code for a processor newer than itself
		env = append(env, "OPENBLAS_CORETYPE=SkylakeX")
	}
	return program(name, env, "/usr/bin/python3", "bench/peers/python/main.py", library)
}

func goPeer(simulate func(job) [][]float64) peer {
	return peer{"plain Go", func(j job) (answer, error) {
		start, errStart := processorTime()
		samples := simulate(j)
		end, errEnd := processorTime()
		return answer{(end - start).Seconds(), "ziggurat", samples}, errors.Join(errStart, errEnd)
	}}
}
