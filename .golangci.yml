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
    misspell:
      ignore-rules: [probabilty]
    errcheck:
      # These write to a terminal, or to a buffer whose Flush is checked.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
  exclusions:
    presets: [std-error-handling]
    rules:
      # A test's few strings need no builder.
      - {linters: [modernize], path: _test\.go, text: stringsbuilder}
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [priori]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
