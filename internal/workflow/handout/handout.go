// Package handout is what drivers get of a day: for each van a [Sheet], to print, to open in a spreadsheet, or to follow on a phone.
package handout

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"strconv"

	"priori/format"
	"priori/internal/text/fault"
	"priori/internal/workflow/days"
	"priori/model"
)

// Sheet is one van's day. It says nothing of any other van, and of its customers only what a driver needs. It is stored as JSON.
type Sheet struct {
	Plan    string `json:"plan,omitempty"`
	Date    string `json:"date,omitempty"`
	Route   string `json:"route"`
	Vehicle string `json:"vehicle,omitempty"`
	// Clock says that times are seconds of the day, even off a map.
	Clock bool `json:"clock,omitempty"`
	Amounts
	Distance  float64  `json:"distance"`
	Departure *float64 `json:"departure,omitempty"`
	Break     *float64 `json:"break,omitempty"`
	Return    *float64 `json:"return,omitempty"`
	// End is nil if the route ends at its last stop.
	Start Place  `json:"start"`
	End   *Place `json:"end,omitempty"`
	Stops []Stop `json:"stops"`
	// Warnings are the rules that the route breaks.
	Warnings []string `json:"warnings,omitempty"`
}

// Amounts are what is delivered, and what is taken back.
type Amounts struct {
	Demand float64            `json:"demand"`
	Loads  map[string]float64 `json:"loads,omitempty"`
	Pickup float64            `json:"pickup,omitempty"`
}

// Place is somewhere to drive to.
type Place struct {
	Location string `json:"location"`
	format.Contact
	Lat *float64 `json:"lat,omitempty"`
	Lon *float64 `json:"lon,omitempty"`
	// ByAddress means that the address is the order's own, and that Lat and Lon are only where the customer usually is.
	ByAddress bool `json:"by_address,omitempty"`
}

// Stop is as a [days.Stop].
type Stop struct {
	Customer string `json:"customer"`
	Place
	Amounts
	Estimated bool           `json:"estimated,omitempty"`
	Arrival   *float64       `json:"arrival,omitempty"`
	Wait      float64        `json:"wait,omitempty"`
	Windows   []model.Window `json:"windows,omitempty"`
	Late      bool           `json:"late,omitempty"`
	// LocationServiceTime is the part of Wait in which the driver is not idle.
	LocationServiceTime float64 `json:"location_service_time,omitempty"`
	// Unusual means that the plan does not have it on this route.
	Unusual      bool `json:"unusual,omitempty"`
	ReloadBefore bool `json:"reload_before,omitempty"`
	RoundTrips   int  `json:"round_trips,omitempty"`
}

// Sheets returns one for each of a day's routes, in their order. plan is the name of the plan that it was made from.
func Sheets(plan string, day days.Day) []Sheet {
	broken := map[int][]string{}
	for _, v := range day.Violations {
		if v.Route != nil {
			broken[*v.Route] = append(broken[*v.Route], v.Message)
		}
	}
	sheets := make([]Sheet, len(day.Routes))
	for i, r := range day.Routes {
		sheets[i] = Sheet{
			Plan: plan, Date: day.Date, Route: cmp.Or(r.Name, strconv.Itoa(r.Route+1)), Vehicle: r.VehicleType, Clock: day.Scale.InSeconds(), Amounts: Amounts{r.Load, r.Loads, r.Pickup},
			Distance: r.Distance, Departure: r.Departure, Break: r.Break, Return: r.Return, Start: placeOf(r.Start), Warnings: broken[r.Route],
		}
		if r.End != nil {
			sheets[i].End = new(placeOf(*r.End))
		}
		for _, stop := range r.Stops {
			sheets[i].Stops = append(sheets[i].Stops, stopOf(stop))
		}
	}
	return sheets
}

func placeOf(t days.Terminal) Place {
	return Place{Location: t.Location, Contact: format.ContactOf(t.LocationMetadata), Lat: t.Lat, Lon: t.Lon}
}

func stopOf(s days.Stop) Stop {
	contact := format.ContactOf(s.Metadata, s.LocationMetadata)
	contact.Address = cmp.Or(s.Address, contact.Address)
	return Stop{
		Customer: s.Customer, Place: Place{s.Location, contact, s.Lat, s.Lon, s.Unplaced},
		Amounts: Amounts{s.Demand, s.Loads, s.Pickup}, Estimated: s.Estimated, Arrival: s.Arrival, Wait: s.Wait, Windows: s.Windows,
		LocationServiceTime: s.LocationServiceTime, Late: s.Lateness > 0, Unusual: s.New || s.MovedFrom != "", ReloadBefore: s.ReloadBefore, RoundTrips: s.RoundTrips,
	}
}

// HTMLType is the media type of the pages. They are to be served under [Policy].
const HTMLType = "text/html; charset=utf-8"

var writers = map[string]struct {
	mediaType string
	write     func(io.Writer, []Sheet, []model.Unserved) error
}{
	"html": {HTMLType, writePrint},
	"csv":  {"text/csv; charset=utf-8", writeCSV},
	"xlsx": {"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", writeWorkbook},
}

// Write writes sheets as "csv", as "xlsx", or as "html" that prints each van on a new page, and returns
// the media type. The spreadsheets end with the unserved orders. An unknown name gives [model.Faults] before anything is written.
func Write(w io.Writer, name string, sheets []Sheet, unserved ...model.Unserved) (mediaType string, err error) {
	writer, known := writers[name]
	if !known {
		return "", fault.Parameter("format", "unknown_sheet_format", "{format:.40q} is not one of {formats}", name, slices.Sorted(maps.Keys(writers)))
	}
	return writer.mediaType, writer.write(w, sheets, unserved)
}
