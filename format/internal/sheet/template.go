package sheet

import (
	"io"

	"priori/internal/base/table"
)

// helpSheet is the template's worksheet that is only for people.
const helpSheet = "Help"

// WriteTemplate writes a workbook to fill in, with a few made-up rows that can be planned as they are.
func WriteTemplate(w io.Writer) error {
	return table.WriteWorkbook(w,
		table.Table{Name: "Customers", Rows: [][]any{
			{"customer", "lat", "lon", "address", "probability", "demand", "pickup", "service_time (min)", "window", "skills", "skip_cost", "phone"},
			{"depot", 52.0, 5.0, nil, nil, nil, nil, nil, "07:00-17:00"},
			{"Ash Cafe", 52.01, 5.02, "1 Example Street", 0.6, 120, nil, 5, "08:00-12:00, 14:00-17:00", nil, nil, "555 0101"},
			{"Elm Deli", 52.03, 5.01, "2 Example Street", 0.9, 300, 40, 10, nil, "cold"},
			{"Oak Books", 52.02, 4.97, "3 Example Street", 0.25, 50, nil, 5, "10:00-16:00", nil, 15},
		}},
		table.Table{Name: "Vehicles", Rows: [][]any{
			{"id", "count", "capacity", "start", "end", "open", "shift", "max_duration (h)", "break (min)", "break_window", "skills", "fixed_cost", "distance_cost (per km)", "time_cost (per h)"},
			{"van", 2, 1000, "depot", "depot", "no", "07:00-16:00", 8, 30, "11:30-13:00", "cold", 90, 0.4, 25},
		}},
		table.Table{Name: "Orders", Rows: [][]any{{"date", "customer", "quantity"}}},
		table.Table{Name: "Distances", Rows: [][]any{{"km"}}},
		table.Table{Name: "Durations", Rows: [][]any{{"minutes"}}},
		table.Table{Name: helpSheet, Rows: [][]any{
			{"Worksheet", "How to fill it in"},
			{"Customers", "A row for each customer, and one called depot. Only customer, lat and lon are needed."},
			{nil, "probability is the chance of an order on any one day. The depot's window is the working day."},
			{nil, "skip_cost is what it costs to leave an order to a courier. Leave it empty for those who must be served."},
			{nil, "Columns of your own, such as phone, come out again in the plan."},
			{"Vehicles", "A row for each kind of vehicle. An empty cell is no limit. With open, a route ends at its last stop."},
			{"Orders", "Optional: a row for each past order. The probabilities and the missing demands are then fitted to them."},
			{"Distances, Durations", "Optional: the customers and the depot along the top and down the side, with a row for each origin."},
		}},
	)
}
