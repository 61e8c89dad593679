package compat

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// A survey lists what a tree promises its users, one phrase for each promise,
// such as "priori solve --seed=VALUE". A later tree must make the same promises.
type survey func(context.Context, Tree) (promises []string, err error)

// lost returns a complaint for each promise that released makes and current does not.
func lost(ctx context.Context, list survey, released, current Tree) ([]string, error) {
	before, err := list(ctx, released)
	if err != nil {
		return nil, fmt.Errorf("the release: %w", err)
	}
	if len(before) == 0 {
		return nil, errors.New("found nothing in the release to compare, so the check could never fail")
	}
	after, err := list(ctx, current)
	if err != nil {
		return nil, err
	}
	var breaks []string
	for _, promise := range before {
		if !slices.Contains(after, promise) {
			breaks = append(breaks, "gone or changed: "+promise)
		}
	}
	slices.Sort(breaks)
	return slices.Compact(breaks), nil
}
