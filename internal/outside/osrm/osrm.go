// Package osrm fetches road distances and durations from OSRM's table service.
package osrm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
)

// Config is the operator's choice of server. A request cannot change it.
type Config struct {
	URL          string        `name:"osrm-url" help:"OSRM server for road distances, such as http://localhost:5000."`
	Profile      string        `name:"osrm-profile" default:"driving" help:"Profile in the OSRM server's URLs."`
	TableSize    int           `name:"osrm-table-size" default:"100" help:"The OSRM server's --max-table-size."`
	Timeout      time.Duration `name:"osrm-timeout" default:"20s" help:"Time allowed for one OSRM request."`
	MaxLocations int           `name:"osrm-max-locations" default:"2000" help:"Most locations to fetch road distances for."`
	// BeforeFetch, if set, is told how many locations are about to be fetched, and can refuse.
	BeforeFetch func(locations int) error `kong:"-"`
}

// Validate is called when the flags are parsed.
func (c *Config) Validate() error {
	u, err := url.Parse(c.URL)
	valid := err == nil && u.Host != "" && (u.Scheme == "http" || u.Scheme == "https")
	if c.URL != "" && !valid {
		return errors.New("--osrm-url must be an http or https URL")
	}
	if c.TableSize < 1 || c.Timeout <= 0 {
		return errors.New("--osrm-table-size and --osrm-timeout must be above zero")
	}
	return nil
}

const (
	// farSnap is the distance in metres from a point to its road above which there is a warning.
	farSnap = 250
	// offMap is the distance in metres above which a point is taken to be off the map. OSRM moves every point outside
	// its map to the nearest road at the edge, where they all coincide and a plan has no length.
	offMap = 2000
	// maxURL leaves room for the other headers in the 8 KB that every OSRM server, and a usual proxy, takes.
	// Past its own limit, OSRM 26 closes the connection with no reply, which cannot be told from an outage.
	maxURL = 7500
)

// fetch is the work on one instance.
type fetch struct {
	Config
	client               *http.Client
	locations            []model.Location
	distances, durations model.Matrix
	snapped              []float64
}

// Fill sets an instance's distances and durations from the roads between its
// locations, which must have valid lat and lon. It returns warnings. Its errors
// are [model.Faults] where the instance is the cause, and otherwise an [*Error].
func (c Config) Fill(ctx context.Context, in *model.Instance) ([]model.Fault, error) {
	refuse := func(code message.Code, template string, args ...any) ([]model.Fault, error) {
		return nil, fault.Parameter("roads", code, template, args...)
	}
	n := len(in.Locations)
	switch {
	case c.URL == "":
		return refuse("no_road_server", "road distances need an OSRM server, and --osrm-url is not set")
	case in.Distances != nil || in.Durations != nil:
		return refuse("roads_with_matrix", "the instance has distances or durations of its own")
	case slices.ContainsFunc(in.Locations, func(l model.Location) bool { return l.Lat == nil || l.Lon == nil }):
		return refuse("roads_need_coordinates", "road distances need lat and lon for every location")
	case n > c.MaxLocations:
		return refuse("too_many_locations_for_roads", "{count} locations are over the limit of {limit} for road distances", n, c.MaxLocations)
	case n < 2:
		return nil, nil
	}
	if c.BeforeFetch != nil {
		if err := c.BeforeFetch(n); err != nil {
			return nil, err
		}
	}
	f := c.newFetch(in.Locations)
	if err := f.blocks(ctx, [2]span{{0, n}, {0, n}}); err != nil {
		return nil, err
	}
	if err := f.checkOnMap(); err != nil {
		return nil, err
	}
	in.Distances, in.Durations = f.distances, f.durations
	return f.warnings(), nil
}

func (c Config) newFetch(locations []model.Location) *fetch {
	n := len(locations)
	f := &fetch{Config: c, locations: locations, distances: square(n), durations: square(n), snapped: make([]float64, n)}
	// Redirects are not followed, so that only the operator's server is asked.
	f.client = &http.Client{Timeout: c.Timeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	return f
}

// blocks fetches parts of the matrices, each given by its rows and its columns, a few tiles at a time.
func (f *fetch) blocks(ctx context.Context, blocks ...[2]span) error {
	const parallel = 4
	group, fetching := errgroup.WithContext(ctx)
	group.SetLimit(parallel)
	for _, block := range blocks {
		rows, columns := block[0], block[1]
		for from := rows.first; from < rows.end; from += f.TableSize {
			for to := columns.first; to < columns.end && fetching.Err() == nil; to += f.TableSize {
				group.Go(func() error {
					return f.tile(fetching, span{from, min(rows.end, from+f.TableSize)}, span{to, min(columns.end, to+f.TableSize)})
				})
			}
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return unreachable(err) // Some tiles may not have been asked for.
	}
	return nil
}

func square(n int) model.Matrix {
	m := make(model.Matrix, n)
	for i := range m {
		m[i] = make([]float64, n)
	}
	return m
}

// span is the locations from first to end−1.
type span struct{ first, end int }

func (s span) size() int { return s.end - s.first }

func (s span) halves() []span {
	if s.size() == 1 {
		return []span{s}
	}
	return []span{{s.first, s.first + s.size()/2}, {s.first + s.size()/2, s.end}}
}

// tile fetches one block of the matrices. If that is too big for the server or for a URL, it fetches its quarters.
func (f *fetch) tile(ctx context.Context, from, to span) error {
	t, err := f.ask(ctx, from, to)
	if refused, ok := errors.AsType[*Error](err); ok && refused.Code == "TooBig" && from.size()*to.size() > 1 {
		for _, rows := range from.halves() {
			for _, columns := range to.halves() {
				if err := f.tile(ctx, rows, columns); err != nil {
					return err
				}
			}
		}
		return nil
	}
	if err != nil {
		return err
	}
	for i := range from.size() {
		for j := range to.size() {
			// Two points on one stretch of road can come out slightly below zero. NaN, for null, passes through.
			f.distances[from.first+i][to.first+j] = math.Max(0, t.Distances[i][j])
			f.durations[from.first+i][to.first+j] = math.Max(0, t.Durations[i][j])
		}
		if to.first == 0 && i < len(t.Sources) {
			f.snapped[from.first+i] = t.Sources[i].Distance
		}
	}
	return nil
}

// checkOnMap refuses an instance of which most points are off the server's map.
func (f *fetch) checkOnMap() error {
	var off []int
	for i, metres := range f.snapped {
		if metres > offMap {
			off = append(off, i)
		}
	}
	if 2*len(off) <= len(f.snapped) {
		return nil
	}
	first, metres := f.locations[off[0]], f.snapped[off[0]]
	return fault.Pointer(fmt.Sprintf("/locations/%d", off[0]), "locations_off_map",
		"{count} of {total} locations are kilometres from any road, such as {location:q} at lat {lat}, lon {lon}, which is {distance} from one: "+
			"are lat and lon swapped, or does the OSRM server have another map?",
		len(off), len(f.snapped), first.ID, *first.Lat, *first.Lon, message.As(metres, fmt.Sprintf("%.0f km", metres/1000)))
}

func (f *fetch) warnings() []model.Fault {
	const most = 20
	var warnings []model.Fault
	for i, metres := range f.snapped {
		if metres > farSnap {
			warnings = append(warnings, fault.New("far_from_road", "location {location:q} is {distance:.0f} m from the nearest road: check its coordinates", f.locations[i].ID, metres))
		}
	}
	if len(warnings) > most {
		warnings = append(warnings[:most], fault.New("more_far_from_road", "{count} more locations are far from any road: does the OSRM server cover this area?", len(warnings)-most))
	}
	return warnings
}
