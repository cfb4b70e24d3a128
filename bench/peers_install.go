package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/vec"
)

// Without OpenBLAS, Debian's NumPy would multiply matrices with the slow reference BLAS.
var peerPackages = []string{"python3-numpy", "python3-scipy", "libopenblas0-pthread", "python3-numba", "libquantlib0-dev", "g++"}

// installedVersion is empty for a package that is not installed.
func installedVersion(name string) string {
	output, _ := exec.Command("dpkg-query", "-W", "-f", "${db:Status-Status} ${Version}", name).Output() // fails for one it never saw
	if version, ok := strings.CutPrefix(string(output), "installed "); ok {
		return version
	}
	return ""
}

func installPeers() error {
	if _, err := exec.LookPath("dpkg-query"); err != nil {
		return fmt.Errorf("the peers come from Debian's packages, so run this on Debian or in a container of it: %w", err)
	}
	missing := slices.DeleteFunc(slices.Clone(peerPackages), func(name string) bool { return installedVersion(name) != "" })
	if len(missing) == 0 {
		return nil
	}
	apt := []string{"env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q", "-o", "DPkg::Lock::Timeout=600"}
	if os.Geteuid() != 0 {
		apt = append([]string{"sudo"}, apt...)
	}
	log.Printf("installing from Debian, with what they depend on: %s", strings.Join(missing, ", "))
	if err := runAloud(slices.Concat(apt, []string{"update"})); err != nil {
		return err
	}
	return runAloud(slices.Concat(apt, []string{"install", "-y", "--no-install-recommends"}, missing))
}

func buildQuantLib(binary string) error {
	sources, err := filepath.Glob("bench/peers/quantlib/*.cpp")
	if err != nil {
		return err
	}
	// Only with -ffast-math does GCC call the C library's vector exp and log.
	flags := []string{"g++", "-std=c++17", "-O3", "-march=native", "-ffast-math", "-DNDEBUG", "-DBOOST_BIND_GLOBAL_PLACEHOLDERS", "-o", binary}
	if vec.AVX512.Supported() {
		flags = append(flags, "-mprefer-vector-width=512")
	}
	log.Print("compiling the QuantLib peer")
	return runAloud(slices.Concat(flags, sources, []string{"-lQuantLib"}))
}

func runAloud(words []string) error {
	command := exec.Command(words[0], words[1:]...)
	command.Stdout, command.Stderr = os.Stderr, os.Stderr
	if err := command.Run(); err != nil {
		return fmt.Errorf("%s: %w", strings.Join(words, " "), err)
	}
	return nil
}
