package export

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"math"

	"priori/model"
)

type object = map[string]any

// position is [lon, lat] or, for an instance on a plane, [x, y].
type position = [2]float64

// GeoJSON writes a line for each route and a point for each depot, stop and customer left out, a feature at a time.
func GeoJSON(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	out, separator := bufio.NewWriter(w), ""
	fmt.Fprint(out, `{"type":"FeatureCollection","features":[`)
	for feature := range features(problem, plan) {
		text, err := json.Marshal(feature)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(out, "%s%s", separator, text); err != nil {
			return err
		}
		separator = ","
	}
	fmt.Fprintln(out, "]}")
	return out.Flush()
}

// features yields the lines first, so that a map draws the points over them.
func features(problem *model.Problem, plan *model.Plan) iter.Seq[object] {
	in := problem.Instance
	return func(yield func(object) bool) {
		for r, route := range plan.Routes {
			if !yield(routeFeature(problem, r, route)) {
				return
			}
		}
		for _, l := range terminals(problem) {
			if depot := &in.Locations[l]; !yield(feature("Point", positionOf(in, depot), object{"kind": "depot", "location": depot.ID})) {
				return
			}
		}
		for r, route := range plan.Routes {
			for i, s := range stopsOf(problem, route) {
				if !yield(customerFeature(in, s, object{"kind": "stop", "route": r + 1, "stop": i + 1, "marker-color": routeColour(r)})) {
					return
				}
			}
		}
		for _, left := range plan.Unserved {
			if !yield(customerFeature(in, unserved(problem, left), object{"kind": "unserved", "reason": left.Reason, "marker-color": unservedColour})) {
				return
			}
		}
	}
}

// customerFeature adds what is known of a customer to some properties.
func customerFeature(in *model.Instance, s served, properties object) object {
	properties["customer"], properties["location"] = s.Customer, s.Location
	properties["probability"], properties["demand"] = s.probability, s.customer.Demand
	if s.Arrival != nil {
		properties["arrival"] = *s.Arrival
	}
	if s.UsualArrival != nil {
		properties["usual_arrival"] = *s.UsualArrival
	}
	if s.customer.Loads != nil {
		properties["loads"] = s.customer.Loads
	}
	if s.customer.Pickup > 0 {
		properties["pickup"] = s.customer.Pickup
	}
	if s.customer.Metadata != nil {
		properties["metadata"] = s.customer.Metadata
	}
	if s.location.Metadata != nil {
		properties["location_metadata"] = s.location.Metadata
	}
	return feature("Point", positionOf(in, s.location), properties)
}

func feature(shape string, coordinates any, properties object) object {
	return object{"type": "Feature", "geometry": object{"type": shape, "coordinates": coordinates}, "properties": properties}
}

func routeFeature(problem *model.Problem, r int, route model.Route) object {
	in := problem.Instance
	var line []position
	for _, l := range pathOf(problem, &route) {
		line = append(line, positionOf(in, &in.Locations[l]))
	}
	properties := object{"kind": "route", "route": r + 1, "expected_distance": route.ExpectedDistance, "load": route.Load, "stroke": routeColour(r)}
	if route.Name != "" {
		properties["name"] = route.Name
	}
	if v := vehicleOf(problem, &route); in.VehicleTypes != nil {
		properties["vehicle_type"], properties["expected_cost"] = v.ID, route.ExpectedCost
		properties["start"], properties["end"], properties["open"] = v.Start, v.End, v.Open
	}
	if route.Duration != nil {
		properties["duration"], properties["overload_risk"] = *route.Duration, route.OverloadRisk
	}
	if route.LateRisk != nil {
		properties["late_risk"] = *route.LateRisk
	}
	if in.Locations[0].Lat == nil && in.Metric != model.TSPLIBGeo {
		return feature("LineString", line, properties)
	}
	pieces := cutAtAntimeridian(line)
	if len(pieces) > 1 {
		return feature("MultiLineString", pieces, properties)
	}
	return feature("LineString", line, properties)
}

func positionOf(in *model.Instance, l *model.Location) position {
	switch {
	case l.Lat != nil:
		return position{*l.Lon, *l.Lat}
	case in.Metric == model.TSPLIBGeo:
		return position{decimalDegrees(*l.Y), decimalDegrees(*l.X)}
	}
	return position{*l.X, *l.Y}
}

// decimalDegrees converts TSPLIB's DDD.MM, to the six places that RFC 7946 suggests.
func decimalDegrees(value float64) float64 {
	degrees, minutes := math.Modf(value)
	return math.Round((degrees+minutes*100/60)*1e6) / 1e6
}

// cutAtAntimeridian splits a line wherever the short way between two positions
// crosses longitude 180, as RFC 7946, 3.1.9 asks. Uncut, a map draws that leg around the world.
func cutAtAntimeridian(line []position) [][]position {
	var pieces [][]position
	piece := []position{line[0]}
	for i, to := range line[1:] {
		from := line[i]
		if math.Abs(to[0]-from[0]) > 180 {
			edge := math.Copysign(180, from[0])
			lat := from[1]
			if span := to[0] + 2*edge - from[0]; span != 0 {
				lat += (to[1] - from[1]) * (edge - from[0]) / span
			}
			pieces = append(pieces, append(piece, position{edge, lat}))
			piece = []position{{-edge, lat}}
		}
		piece = append(piece, to)
	}
	return append(pieces, piece)
}
