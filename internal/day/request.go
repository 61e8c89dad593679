package day

import (
	"encoding/json"
	"runtime"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
)

// Request is what is known on the morning.
type Request struct {
	// Date, such as 2026-03-06, picks the day type that is named for it or for its weekday. DayType names one outright.
	Date    string  `json:"date,omitempty"`
	DayType string  `json:"day_type,omitempty"`
	Orders  []Order `json:"orders"`
	// Out has what cannot go out today: a route, by its name or else its number from 1, or all the vehicles of a type.
	Out []string `json:"out,omitempty"`
	// Spares is the most vehicles that may go out besides the plan's. By default it is all that the fleet has.
	Spares *int `json:"spares,omitempty"`
	// Repair is [Minimal] by default.
	Repair Repair `json:"repair,omitempty"`
}

// Order is what a customer needs today. Several for one customer add up, unless their places differ or their windows do not meet.
type Order struct {
	Customer string `json:"customer"`
	// An amount that is left out is the customer's usual one, times the day type's factor.
	// Loads and a pickup that are left out beside a Demand are in step with that.
	Demand *float64           `json:"demand,omitempty"`
	Loads  map[string]float64 `json:"loads,omitempty"`
	Pickup *float64           `json:"pickup,omitempty"`
	// Someone new has Lat and Lon, X and Y, or the id of one of the instance's locations.
	// For a known customer, Location picks where it is served today.
	Lat      *float64 `json:"lat,omitempty"`
	Lon      *float64 `json:"lon,omitempty"`
	X        *float64 `json:"x,omitempty"`
	Y        *float64 `json:"y,omitempty"`
	Location string   `json:"location,omitempty"`
	// Address is for the driver, and joins the metadata. A caller may look it up first.
	Address string `json:"address,omitempty"`
	// These stand in for a known customer's own, for today. The fields of Metadata join its own.
	Window      *model.Window   `json:"window,omitempty"`
	Windows     []model.Window  `json:"windows,omitempty"`
	ServiceTime *float64        `json:"service_time,omitempty"`
	Skills      []string        `json:"skills,omitempty"`
	Metadata    json.RawMessage `json:"metadata,omitempty"`
	// Elsewhere says that Address is not a known customer's own. With coordinates, it is then served there.
	Elsewhere bool `json:"-"`
	// Line is where a sheet has it, for the faults to name.
	Line int `json:"-"`
}

// Repair is how far a day may depart from the plan.
type Repair string

// The repairs.
const (
	None    Repair = "none"    // skip those who did not order, and nothing else
	Minimal Repair = "minimal" // keep every rule, and move as few regular stops as that takes
	Free    Repair = "free"    // plan the day afresh
)

// ParseRepair returns the repair of this name.
func ParseRepair(name string) (Repair, error) {
	if r := Repair(name); r == None || r == Minimal || r == Free {
		return r, nil
	}
	return "", message.New("unknown_repair", "{repair:.40q} is not one of none, minimal and free", name)
}

// SideBySide is how many days with this repair a replay makes at once. Only free days take long enough to need more than one core.
func (r Repair) SideBySide() int {
	const most = 4
	if r != Free {
		return 1
	}
	return min(most, runtime.GOMAXPROCS(0))
}

// faults collects what is wrong with a request, as far as anyone would read.
type faults struct{ model.Faults }

func (f *faults) add(pointer string, code message.Code, template string, args ...any) {
	const most = 100
	if len(f.Faults) < most {
		f.Faults = append(f.Faults, fault.At(model.Fault{Pointer: pointer}, code, template, args...))
	}
}

func (f *faults) err() error {
	if f.Faults == nil {
		return nil
	}
	return f.Faults
}
