package compat

import (
	"context"
	"strings"
)

// library is the released packages.
var library = []string{"model", "format", "solver"}

// GoAPI checks the library's exported names, with apidiff.
//
// Their types must stay declared in the released packages. Apidiff knows a type
// of any other package by its name alone, so it refuses an alias of one.
func GoAPI(ctx context.Context, released, current Tree) ([]string, error) {
	var breaks []string
	for _, name := range library {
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
