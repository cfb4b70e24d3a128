// Package examples holds the scenarios that are built into the halley command.
package examples

import "embed"

// Files has a folder for each example. A folder's main scenario is scenario.yaml,
// and each scenario's first line is a comment that says what it does.
//
//go:embed */*.yaml */*.csv
var Files embed.FS
