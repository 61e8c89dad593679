package vrplib

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"priori/internal/text/input"
	"priori/model"
)

// ReadSolomon reads a name, a row of fleet size and capacity, and a row for the
// depot and each customer. Legs are cut after one decimal, as the published optima assume.
func ReadSolomon(d *input.Document, text string, options input.Options) error {
	const columns = 7
	in := d.Instance
	in.Metric, in.Customers = model.EuclideanTenths, []model.Customer{}
	headed := false // VEHICLE has been seen
	for row := range rows(text, 1, columns) {
		first := row[0]
		switch {
		case !headed:
			headed = strings.HasPrefix(strings.ToUpper(first.text), "VEHICLE")
			if !headed && in.Name == "" {
				in.Name = first.text
			}
		case len(in.Locations) == 0 && unicode.IsLetter(rune(first.text[0])):
		case in.Fleet.Vehicles == 0 && len(row) == 2:
			in.Fleet.Vehicles, _ = wholeIn(d, first, "vehicles", 1, math.MaxInt32)
			in.Fleet.Capacity = numberIn(d, row[1])
			if in.Fleet.Capacity <= 0 {
				d.Fault(row[1].place(), "solomon_capacity_not_above_zero", "the capacity must be above zero")
			}
			d.Places["/fleet"] = first.place()
		case len(row) != columns:
			d.Fault(first.place(), "solomon_row_length", "a row has {columns} values: number, x, y, demand, ready time, due date and service time", columns)
		default:
			addSolomonRow(d, row)
			if err := options.CheckCount("locations", len(in.Locations), 1, first.place()); err != nil {
				return err
			}
		}
	}
	if in.Fleet.Vehicles == 0 && len(d.Faults) == 0 {
		d.Fault(model.Fault{Line: 1}, "solomon_fleet_missing", "the row with the number of vehicles and their capacity is missing")
	}
	return d.Err()
}

func addSolomonRow(d *input.Document, row []word) {
	in := d.Instance
	number, _ := wholeIn(d, row[0], "customer", 0, math.MaxInt32)
	id, window := strconv.Itoa(number), &model.Window{numberIn(d, row[4]), numberIn(d, row[5])}
	location := model.Location{ID: id, X: new(numberIn(d, row[1])), Y: new(numberIn(d, row[2]))}
	d.Places[fmt.Sprintf("/locations/%d", len(in.Locations))] = row[0].place()
	if len(in.Locations) == 0 {
		in.Depot, location.Window = id, window
	} else {
		d.Places[fmt.Sprintf("/customers/%d", len(in.Customers))] = row[0].place()
		in.Customers = append(in.Customers, model.Customer{
			ID: id, Locations: []string{id}, Probability: 1, Demand: numberIn(d, row[3]), Window: window, ServiceTime: numberIn(d, row[6]),
		})
	}
	in.Locations = append(in.Locations, location)
}
