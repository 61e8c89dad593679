package osrm

import (
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/internal/testkit/osrmtest"
	"priori/model"
)

func fill(t *testing.T, handler http.HandlerFunc, timeout time.Duration, latitudes ...float64) (*model.Instance, []model.Fault, error) {
	t.Helper()
	server := httptest.NewServer(handler)
	defer server.Close()
	in := &model.Instance{}
	for i, lat := range latitudes {
		in.Locations = append(in.Locations, model.Location{ID: fmt.Sprint("l", i), Lat: &lat, Lon: new(float64(i * i))})
	}
	warnings, err := Config{URL: server.URL, Profile: "driving", TableSize: 4, Timeout: timeout, MaxLocations: 20}.Fill(t.Context(), in)
	if err != nil && strings.Contains(err.Error(), server.Listener.Addr().String()) {
		t.Errorf("the error gives away the server's address: %v", err)
	}
	return in, warnings, err
}

// The second server takes less than the client was told, and says TooBig.
func TestTilesMakeTheWholeMatrix(t *testing.T) {
	for _, size := range []int{4, 2} {
		in, warnings, err := fill(t, osrmtest.Handler(size), time.Minute, 1, 5, 2, 8, 3, 9, 4, osrmtest.Field, osrmtest.Island)
		testkit.Must(t, err)
		for i, from := range in.Locations {
			for j, to := range in.Locations[:8] {
				want := osrmtest.Distance([2]float64{*from.Lon, *from.Lat}, [2]float64{*to.Lon, *to.Lat})
				if in.Distances[i][j] != want || in.Durations[i][j] != want/10 {
					t.Errorf("from %d to %d: %v m and %v s, want %v m", i, j, in.Distances[i][j], in.Durations[i][j], want)
				}
			}
		}
		if !math.IsNaN(in.Distances[0][8]) || len(warnings) != 1 || !strings.Contains(warnings[0].Message, `"l7" is 900 m`) {
			t.Errorf("to the island: %v; warnings: %v", in.Distances[0][8], warnings)
		}
	}
}

// Two different tiles of 500 make a URL of 27 KB, and the server hangs up at 25.
func TestLargeTilesKeepToShortURLs(t *testing.T) {
	server := httptest.NewServer(osrmtest.Handler(500))
	defer server.Close()
	in := &model.Instance{Locations: make([]model.Location, 1000)}
	for i := range in.Locations {
		in.Locations[i] = model.Location{Lat: new(-30 - float64(i)/100), Lon: new(-120.0)}
	}
	_, err := Config{URL: server.URL, Profile: "driving", TableSize: 500, Timeout: time.Minute, MaxLocations: 1000}.Fill(t.Context(), in)
	testkit.Must(t, err)
	for i, row := range in.Distances {
		for j, metres := range row {
			if metres != 10*math.Abs(float64(i-j)) {
				t.Fatalf("from %d to %d is %v m", i, j, metres)
			}
		}
	}
}

func TestMostPointsOffTheMapAreAFault(t *testing.T) {
	_, _, err := fill(t, osrmtest.Handler(4), time.Minute, 1, osrmtest.Ocean, osrmtest.Ocean)
	faults, _ := errors.AsType[model.Faults](err)
	if len(faults) != 1 || faults[0].Pointer != "/locations/1" || !strings.Contains(faults[0].Message, "are lat and lon swapped") {
		t.Errorf("two of three: %v", err)
	}
	if _, warnings, err := fill(t, osrmtest.Handler(4), time.Minute, 1, 2, osrmtest.Ocean); err != nil || len(warnings) != 1 {
		t.Errorf("one of three: warnings %v, error %v", warnings, err)
	}
}

func TestNoSegmentNamesTheLocation(t *testing.T) {
	_, _, err := fill(t, osrmtest.Handler(4), time.Minute, 1, 2, 3, 4, 5, osrmtest.Nowhere)
	if faults, _ := errors.AsType[model.Faults](err); len(faults) != 1 || faults[0].Pointer != "/locations/5" {
		t.Errorf("got %v", err)
	}
}

func TestFailures(t *testing.T) {
	for name, c := range map[string]struct {
		failures, calls int32
		fail            http.HandlerFunc
		want            string
	}{
		"busy twice": {2, 3, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusTooManyRequests) }, "<nil>"},
		"down":       {9, 3, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }, "HTTP 502"},
		"slow":       {9, 3, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }, "in time"},
		"refusal":    {9, 1, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"code":"InvalidOptions"}`) }, "InvalidOptions"},
		"short":      {9, 1, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"code":"Ok","durations":[[0]]}`) }, "no table"},
		"redirect":   {9, 1, func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/", http.StatusFound) }, "HTTP 302"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			timeout := time.Minute
			if name == "slow" {
				timeout = time.Second
			}
			var calls atomic.Int32
			_, _, err := fill(t, func(w http.ResponseWriter, r *http.Request) {
				if calls.Add(1) <= c.failures {
					c.fail(w, r)
				} else {
					osrmtest.Handler(4)(w, r)
				}
			}, timeout, 1, 2)
			if !strings.Contains(fmt.Sprint(err), c.want) || calls.Load() != c.calls {
				t.Errorf("error %v after %d calls", err, calls.Load())
			}
		})
	}
}
