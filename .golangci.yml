version: "2"
linters:
  enable:
    - bodyclose
    - copyloopvar
    - durationcheck
    - errorlint
    - gocritic
    - intrange
    - misspell
    - modernize
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    gocritic:
      disabled-checks: [appendAssign]
    modernize:
      # These two trade plain loops for speed that a test's few strings do not need, or for an iterator in a hot loop.
      disable: [stringsbuilder, slicesbackward]
    misspell:
      ignore-rules: [probabilty]
    errcheck:
      # These write to a terminal, or to a buffer whose Flush is checked.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [priori]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
