package export

import (
	"encoding/json"
	"io"

	"priori/model"
)

type object = map[string]any

// GeoJSON writes a line for each route and a point for the depot and each
// stop. Positions are [lon, lat] or, for an instance on a plane, [x, y].
func GeoJSON(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	position := func(l *model.Location) [2]float64 {
		if l.Lat != nil {
			return [2]float64{*l.Lon, *l.Lat}
		}
		return [2]float64{*l.X, *l.Y}
	}
	feature := func(shape string, coordinates any, properties object) object {
		return object{"type": "Feature", "geometry": object{"type": shape, "coordinates": coordinates}, "properties": properties}
	}
	depot := &problem.Instance.Locations[problem.Depot()]
	var lines []object
	points := []object{feature("Point", position(depot), object{"kind": "depot", "location": depot.ID})}
	for r, route := range plan.Routes {
		line := [][2]float64{position(depot)}
		for i, s := range stopsOf(problem, route) {
			line = append(line, position(s.location))
			properties := object{
				"kind": "stop", "route": r + 1, "stop": i + 1, "customer": s.Customer, "location": s.Location,
				"probability": s.customer.Probability, "demand": s.customer.Demand, "marker-color": routeColour(r),
			}
			if s.Arrival != nil {
				properties["arrival"] = *s.Arrival
			}
			points = append(points, feature("Point", position(s.location), properties))
		}
		properties := object{"kind": "route", "route": r + 1, "expected_distance": route.ExpectedDistance, "load": route.Load, "stroke": routeColour(r)}
		if route.Duration != nil {
			properties["duration"], properties["overload_risk"] = *route.Duration, route.OverloadRisk
		}
		lines = append(lines, feature("LineString", append(line, position(depot)), properties))
	}
	return json.NewEncoder(w).Encode(object{"type": "FeatureCollection", "features": append(lines, points...)})
}
