package compat

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"strings"
)

// library is the public packages. A release may be older than some of them.
var library = []string{"model", "format", "solver", "history"}

// GoAPI checks the library's exported names, with apidiff.
//
// Their types must stay declared in the released packages. Apidiff knows a type
// of any other package by its name alone, so it refuses an alias of one.
func GoAPI(ctx context.Context, released, current Tree) ([]string, error) {
	var breaks []string
	for _, name := range library {
		if _, err := os.Stat(released.path(name)); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		exports := released.path(name + ".exports")
		if _, err := released.run(ctx, "apidiff", "-w", exports, "priori/"+name); err != nil {
			return nil, err
		}
		// Apidiff exits with 0 whatever it finds.
		report, err := current.run(ctx, "apidiff", "-incompatible", exports, "priori/"+name)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(report) {
			breaks = append(breaks, name+"."+strings.TrimSpace(strings.TrimPrefix(line, "- ")))
		}
	}
	return breaks, nil
}
