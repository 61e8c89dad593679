package compat

import (
	"context"
)

// Flags checks the programs' subcommands and flags: their names, their short forms, and whether they take a value.
func Flags(ctx context.Context, released, current Tree) ([]string, error) {
	return lost(ctx, listFlags, released, current)
}

func listFlags(ctx context.Context, tree Tree) ([]string, error) {
	pages, err := helpPages(ctx, tree)
	if err != nil {
		return nil, err
	}
	var promises []string
	for _, page := range pages {
		promises = append(promises, page.command)
		for _, flag := range page.flags() {
			for _, form := range flag.forms() {
				promises = append(promises, page.command+" "+form)
			}
		}
	}
	return promises, nil
}
