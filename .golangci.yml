version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - gocritic
    - gocyclo
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    errcheck:
      # A buffered writer keeps its first error for Flush, which is checked.
      exclude-functions:
        - (*bufio.Writer).WriteString
        - fmt.Fprintf
        - fmt.Fprintln
    gocyclo:
      min-complexity: 22
    misspell:
      ignore-rules: [minimun] # a test's deliberate slip
    nolintlint:
      require-explanation: true
      require-specific: true
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/halley-risk/halley]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
