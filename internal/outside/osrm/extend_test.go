package osrm

import (
	"net/http/httptest"
	"reflect"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/internal/testkit/osrmtest"
	"priori/model"
)

func TestExtendAddsOnlyToItsOwnMatrices(t *testing.T) {
	server := httptest.NewServer(osrmtest.Handler(2))
	defer server.Close()
	c := Config{URL: server.URL, Profile: "driving", TableSize: 2, Timeout: time.Minute, MaxLocations: 10}
	whole := &model.Instance{}
	for i := range 6 {
		whole.Locations = append(whole.Locations, model.Location{Lat: new(float64(i * i)), Lon: new(float64(i))})
	}
	_, err := c.Fill(t.Context(), whole)
	testkit.Must(t, err)
	const known = 3
	for scale, want := range map[float64]bool{1: true, 1.2: false} {
		in := &model.Instance{Locations: whole.Locations, Distances: square(6), Durations: square(6)}
		for i := range known {
			for j := range known {
				in.Distances[i][j], in.Durations[i][j] = scale*whole.Distances[i][j], whole.Durations[i][j]
			}
		}
		ok, _, err := c.Extend(t.Context(), in, known)
		if err != nil || ok != want || reflect.DeepEqual(in, whole) != want || !want && in.Distances[0][known] != 0 {
			t.Errorf("distances %v times the server's: %v, %v, %v", scale, ok, err, in.Distances)
		}
	}
}
