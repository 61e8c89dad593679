package osrm

import (
	"context"
	"math"
	"slices"

	"priori/model"
)

// Extend fills in the rows and columns of an instance's locations from first on, if the rest of its matrices is
// from this server. It tells that from the first location's row. Its warnings and errors are as for [Config.Fill].
func (c Config) Extend(ctx context.Context, in *model.Instance, first int) (ok bool, warnings []model.Fault, err error) {
	n := len(in.Locations)
	if c.URL == "" || n > c.MaxLocations || in.Distances == nil || slices.ContainsFunc(in.Locations, func(l model.Location) bool { return l.Lat == nil }) {
		return false, nil, nil
	}
	f, known, added := c.newFetch(in.Locations), span{0, first}, span{first, n}
	if err := f.blocks(ctx, [2]span{{0, 1}, known}); err != nil {
		return false, nil, err
	}
	if !agree(f.distances[0][:first], in.Distances[0]) || in.Durations != nil && !agree(f.durations[0][:first], in.Durations[0]) {
		return false, nil, nil
	}
	f.snapped[0] = 0
	if err := f.blocks(ctx, [2]span{added, {0, n}}, [2]span{known, added}); err != nil {
		return false, nil, err
	}
	for i := range n {
		for j := range n {
			if max(i, j) < first {
				continue
			}
			in.Distances[i][j] = f.distances[i][j]
			if in.Durations != nil {
				in.Durations[i][j] = f.durations[i][j]
			}
		}
	}
	return true, f.warnings(), nil
}

// agree reports whether most of a fetched row is as it is known.
func agree(fetched, known []float64) bool {
	// A newer map changes some ways a little, and a few a lot.
	const drift = 0.02
	same := 0
	for i, value := range fetched[1:] {
		if math.Abs(value-known[i+1]) <= drift*value {
			same++
		}
	}
	return 2*same >= len(fetched)-1
}
