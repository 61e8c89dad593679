// Package osrmtest is a stand-in for OSRM's table service, written from its
// documentation. Its world is flat: a degree north is 1,000 m, a degree east is 2,000 m and a degree west 3,000 m.
package osrmtest

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"strconv"
	"strings"
)

// Latitudes with a special meaning.
const (
	Island  = 80 // no road leads there
	Field   = 81 // 900 m from a road
	Nowhere = 82 // no road is near
	Ocean   = 83 // 4,000 km from a road
)

// Distance returns the road distance between two [lon, lat] points. Driving takes a second for 10 m.
func Distance(from, to [2]float64) float64 {
	east := to[0] - from[0]
	return math.Round(1000*math.Abs(to[1]-from[1]) + max(2000*east, -3000*east))
}

// Handler serves tables of up to size² cells. Like OSRM 26, it hangs up on a request whose
// header is over a limit that follows from the size (include/server/header_size.hpp).
func Handler(size int) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if len(r.RequestURI) > max(8192, 48*size+1024) {
			panic(http.ErrAbortHandler)
		}
		reply := table(r, size)
		if reply["code"] != "Ok" {
			w.WriteHeader(http.StatusBadRequest)
		}
		_ = json.NewEncoder(w).Encode(reply)
	}
}

func table(r *http.Request, size int) map[string]any {
	list, ok := strings.CutPrefix(r.URL.Path, "/table/v1/driving/")
	var points [][2]float64
	for text := range strings.SplitSeq(list, ";") {
		var p [2]float64
		if _, err := fmt.Sscanf(text, "%f,%f", &p[0], &p[1]); err != nil || !ok {
			return map[string]any{"code": "InvalidUrl"}
		}
		if p[1] == Nowhere {
			return map[string]any{"code": "NoSegment", "message": fmt.Sprint("no segment for coordinate ", len(points))}
		}
		points = append(points, p)
	}
	// The query has semicolons, which net/url refuses.
	options := map[string][]string{}
	for option := range strings.SplitSeq(r.URL.RawQuery, "&") {
		name, value, _ := strings.Cut(option, "=")
		options[name] = strings.Split(value, ";")
	}
	pick := func(name string) (picked [][2]float64) {
		for _, text := range options[name] {
			i, _ := strconv.Atoi(text)
			picked = append(picked, points[i])
		}
		return picked
	}
	sources, destinations := pick("sources"), pick("destinations")
	if len(points) < 2 || len(sources)*len(destinations) > size*size {
		return map[string]any{"code": "TooBig"}
	}
	return measure(sources, destinations, strings.Contains(strings.Join(options["annotations"], ""), "distance"))
}

func measure(sources, destinations [][2]float64, withDistances bool) map[string]any {
	distances, durations, waypoints := make([][]any, len(sources)), make([][]any, len(sources)), make([]any, len(sources))
	for i, from := range sources {
		distances[i], durations[i], waypoints[i] = make([]any, len(destinations)), make([]any, len(destinations)), map[string]any{"distance": 3}
		if metres, far := map[float64]int{Field: 900, Ocean: 4_000_000}[from[1]]; far {
			waypoints[i] = map[string]any{"distance": metres}
		}
		for j, to := range destinations {
			if to[1] != Island || from == to {
				distances[i][j], durations[i][j] = Distance(from, to), Distance(from, to)/10
			}
		}
	}
	reply := map[string]any{"code": "Ok", "durations": durations, "sources": waypoints}
	if withDistances {
		reply["distances"] = distances
	}
	return reply
}
