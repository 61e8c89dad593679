package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"priori/format/internal/input"
	"priori/internal/spelling"
	"priori/model"
)

var (
	customerNames = []string{"customerid", "customerno", "customernumber", "customercode", "client", "clientid", "account", "accountid"}
	locationNames = []string{"locationid", "place", "site", "siteid", "deliverypoint"}

	instanceSchema = schema{
		what: "an instance",
		synonyms: map[string][]string{
			"customer":      customerNames,
			"location":      locationNames,
			"lat":           {"latitude"},
			"lon":           {"longitude", "lng", "long"},
			"x":             {"xcoord", "xcoordinate", "easting"},
			"y":             {"ycoord", "ycoordinate", "northing"},
			"probability":   {"prob", "chance", "likelihood", "orderprobability"},
			"demand":        {"quantity", "qty", "load"},
			"demand_spread": nil,
			"service_time":  {"service", "serviceduration", "stoptime"},
			"window":        {"timewindow"},
			"earliest":      {"windowstart", "windowearliest", "windowfrom", "windowopen", "timewindowstart", "twstart", "ready", "readytime"},
			"latest":        {"windowend", "windowlatest", "windowto", "windowclose", "timewindowend", "twend", "due", "duedate", "duetime"},
			"opens":         {"open", "opening", "locationearliest", "locationwindowstart"},
			"closes":        {"close", "closing", "locationlatest", "locationwindowend"},
		},
		fallbacks: map[string][]string{
			"customer":    {"id", "name", "customername", "clientname"},
			"location":    {"locationname"},
			"probability": {"p"},
			"demand":      {"size", "weight", "volume", "parcels"},
		},
		required: [][]string{{"customer", "lat", "lon"}, {"customer", "x", "y"}},
	}
)

// openEnd closes a window that has only a start. It is far past any clock.
const openEnd = 1e12

// instanceReader builds an instance from one row per customer and location.
type instanceReader struct {
	*input.Document
	cells                *cellReader
	customers, locations map[string]int
	names                spelling.Book
	// stated is the line and value that first gave a field, by its JSON pointer.
	stated  map[string]statement
	repeats int
}

type statement struct {
	line  int
	value float64
}

// ReadInstance reads a sheet with a row for each customer and location.
func ReadInstance(d *input.Document, text string, options input.Options) error {
	t, err := openTable(text, instanceSchema, &d.Report)
	if err != nil {
		return err
	}
	var records []record
	err = t.each(options, func(row record) error {
		// A sheet can end each row with thousands of empty cells, which need not be kept.
		row.cells = slices.Clone(row.cells[:min(len(row.cells), t.lastColumn()+1)])
		records = append(records, row)
		return options.CheckCount("rows", len(records), input.ChoicesPerLocation, model.Fault{Line: row.line})
	})
	if err != nil {
		return err
	}
	cells, err := newCellReader(t, records, options.Decimal)
	if err != nil {
		return err
	}
	if t.hasAll([]string{"lat", "lon", "x", "y"}) {
		d.Warn("columns x and y are not used, because the file has lat and lon")
	}
	r := &instanceReader{Document: d, cells: cells, customers: map[string]int{}, locations: map[string]int{}, names: spelling.Book{}, stated: map[string]statement{}}
	in := d.Instance
	in.Customers = []model.Customer{}
	for _, row := range records {
		if err := options.Err(); err != nil {
			return err
		}
		r.readRow(row)
	}
	for i, c := range in.Customers {
		if _, stated := r.stated[fmt.Sprintf("/customers/%d/demand", i)]; !stated {
			d.NoDemand = append(d.NoDemand, c.ID)
		}
	}
	if in.Depot == "" {
		d.Fault(model.Fault{Pointer: "/depot", Line: t.header}, `no row is the depot: add one whose customer is "depot"`)
	}
	return options.CheckCount("locations or customers", max(len(in.Locations), len(in.Customers)), 1, model.Fault{Line: t.header})
}

func (r *instanceReader) readRow(row record) {
	in, id := r.Instance, r.names.Usual(row.text("customer"))
	switch {
	case id == "":
		r.Fault(row.place("customer"), "the row has no customer; repeat the customer on each of its rows")
	case strings.EqualFold(id, "depot") && in.Depot != "":
		r.Fault(row.place("customer"), "a second depot; only one is supported")
	case strings.EqualFold(id, "depot"):
		in.Depot = cmp.Or(r.names.Usual(row.text("location")), "depot")
		l := r.readLocation(row, in.Depot)
		r.readWindow(row, fmt.Sprintf("/locations/%d", l), "earliest", "latest", &in.Locations[l].Window)
		if service, _ := r.cells.read(row, "service_time"); service > 0 {
			r.Warn("line %d: the depot's service time is not used; start its window later instead", row.line)
		}
	default:
		r.readCustomer(row, id)
	}
}

func (r *instanceReader) readCustomer(row record, id string) {
	in := r.Instance
	index, known := r.customers[id]
	if !known {
		index, r.customers[id] = len(in.Customers), len(in.Customers)
		in.Customers = append(in.Customers, model.Customer{ID: id, Probability: 1, Demand: 1})
		r.Places[fmt.Sprintf("/customers/%d", index)] = row.place("customer")
	}
	c, at := &in.Customers[index], fmt.Sprintf("/customers/%d", index)
	location := r.names.Usual(row.text("location"))
	if location == "" {
		location = id
		for n := len(c.Locations) + 1; r.has(location); n++ {
			location = fmt.Sprintf("%s #%d", id, n)
		}
	}
	// Such a row may be meant as a second delivery.
	if known && (!row.has("location") || slices.Contains(c.Locations, location)) {
		r.repeats++
		if r.repeats == 1 {
			r.Warn("line %d has customer %s again: a customer's rows are places to choose from, and it gets one visit and one demand", row.line, input.Quote(id))
		}
	}
	r.readLocation(row, location)
	c.Locations = append(c.Locations, location)
	r.readField(row, "probability", at+"/probability", func(v float64) { c.Probability = v })
	r.readField(row, "demand", at+"/demand", func(v float64) { c.Demand = v })
	r.readField(row, "demand_spread", at+"/demand_spread", func(v float64) { c.DemandSpread = v })
	r.readField(row, "service_time", at+"/service_time", func(v float64) { c.ServiceTime = v })
	r.readWindow(row, at, "earliest", "latest", &c.Window)
}

func (r *instanceReader) has(location string) bool { _, ok := r.locations[location]; return ok }

// readLocation adds a location, or checks that the row agrees with what is known of it.
func (r *instanceReader) readLocation(row record, id string) int {
	in := r.Instance
	index, known := r.locations[id]
	if !known {
		index, r.locations[id] = len(in.Locations), len(in.Locations)
		in.Locations = append(in.Locations, model.Location{ID: id})
	}
	l, at := &in.Locations[index], fmt.Sprintf("/locations/%d", index)
	names, into := [2]string{"x", "y"}, [2]**float64{&l.X, &l.Y}
	if row.hasAll([]string{"lat", "lon"}) {
		names, into = [2]string{"lat", "lon"}, [2]**float64{&l.Lat, &l.Lon}
	}
	for i, name := range names {
		if !known {
			r.Places[at], r.Places[at+"/"+name] = row.place(names[0]), row.place(name)
		}
		r.readField(row, name, at+"/"+name, func(v float64) { *into[i] = &v })
	}
	r.readWindow(row, at, "opens", "closes", &l.Window)
	return index
}

func (r *instanceReader) readWindow(row record, at, start, end string, window **model.Window) {
	for side, name := range [2]string{start, end} {
		r.readField(row, name, fmt.Sprintf("%s/window/%d", at, side), func(v float64) {
			*window = cmp.Or(*window, &model.Window{0, openEnd})
			(*window)[side] = v
			r.Places[at+"/window"] = row.place(name)
		})
	}
}

// readField sets a field from a cell that is not empty. A later row may repeat the value, but not change it.
func (r *instanceReader) readField(row record, name, pointer string, set func(float64)) {
	value, given := r.cells.read(row, name)
	if !given {
		return
	}
	first, repeated := r.stated[pointer]
	switch {
	case !repeated:
		r.stated[pointer], r.Places[pointer] = statement{row.line, value}, row.place(name)
		set(value)
	case first.value == value:
	case strings.HasPrefix(pointer, "/locations"):
		r.Fault(row.place(name), "%s differs from line %d, which has the same location; give each place its own name", name, first.line)
	case name == "earliest" || name == "latest":
		r.Fault(row.place(name), "%s differs from line %d, which has the same customer; put a location's own hours in columns opens and closes", name, first.line)
	default:
		r.Fault(row.place(name), "%s differs from line %d, which has the same customer; leave it empty on further rows", name, first.line)
	}
}
