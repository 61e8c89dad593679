package plans

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"

	"github.com/go-json-experiment/json/jsontext"

	"priori/format"
	"priori/internal/text/fault"
	"priori/internal/workflow"
	"priori/model"
)

// Kept is what a version holds for its planner, besides its instance and its routes. No figure depends on it.
type Kept struct {
	// Settings is a JSON object of the client's own. The page has in it how the sheets were read, and what was typed beside them.
	Settings json.RawMessage `json:"settings,omitempty"`
	// CurrentRoutes are those that the plan is to be compared with.
	CurrentRoutes []GivenRoute `json:"current_routes,omitempty"`
}

// GivenRoute is a route without figures.
type GivenRoute struct {
	Name        string       `json:"name,omitempty"`
	VehicleType string       `json:"vehicle_type,omitempty"`
	Stops       []model.Stop `json:"stops"`
}

const maxSettings = 256 << 10

// kept returns what is stored, with any of it that the edit gives anew.
func (e Edit) kept(ctx context.Context, problem *model.Problem, k Kept) (Kept, error) {
	if text := jsontext.Value(bytes.TrimSpace(e.PlanSettings.Data)); e.PlanSettings.Data != nil {
		if len(text) > maxSettings {
			return k, &format.LimitError{Fault: fault.At(model.Fault{Pointer: "/settings"}, "settings_too_large", "the settings are over the limit of {limit_kb} KB", maxSettings>>10)}
		}
		if text.Kind() != '{' || !text.IsValid() {
			return k, fault.Pointer("/settings", "settings_not_an_object", "settings must be a JSON object")
		}
		k.Settings = bytes.Clone(text)
	}
	file := e.CurrentRoutes
	if file.Data == nil {
		return k, nil
	}
	if bytes.HasPrefix(bytes.TrimSpace(file.Data), []byte("[")) {
		file.Data = asPlan(file.Data)
	}
	current, _, err := ReadRoutes(ctx, file, problem, e.Settings)
	if err != nil {
		return k, workflow.InPart("current_routes", err)
	}
	onlyLocation := map[string]string{}
	for _, c := range problem.Instance.Customers {
		if len(c.Locations) == 1 {
			onlyLocation[c.ID] = c.Locations[0]
		}
	}
	k.CurrentRoutes = nil
	for _, route := range current.Routes {
		given := GivenRoute{Name: route.Name, VehicleType: route.VehicleType, Stops: []model.Stop{}}
		for _, stop := range route.Stops {
			given.Stops = append(given.Stops, model.Stop{Customer: stop.Customer, Location: cmp.Or(stop.Location, onlyLocation[stop.Customer])})
		}
		k.CurrentRoutes = append(k.CurrentRoutes, given)
	}
	return k, nil
}
