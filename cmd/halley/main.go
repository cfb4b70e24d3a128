// Command halley is a Monte Carlo engine for pension risk. Run "halley help".
package main

import (
	"os"

	"github.com/halley-risk/halley/internal/cli"
)

func main() { os.Exit(cli.Main()) }
