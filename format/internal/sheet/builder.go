package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"priori/internal/base/message"

	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// builder makes an instance of rows, one for each customer and location.
type builder struct {
	*input.Document
	options input.Options
	// top is the place of the customers' header.
	top   model.Fault
	names spelling.Book
	// customers and locations have what the rows said of each of the instance's, and the maps find them by id.
	customers, locations         []entry
	customerIndex, locationIndex map[string]int
	// repeats is how a customer's further rows are read, and orders finds the customer that a row adds an order to.
	repeats string
	orders  map[string]int
	// nextNumber has, for an id, the number after the last that was put behind it to make another.
	nextNumber             map[string]int
	overnight, placedDepot bool
}

var (
	customerHours = windowRoles{"earliest", "latest", "window"}
	locationHours = windowRoles{"opens", "closes", "hours"}
)

func newBuilder(d *input.Document, options input.Options) *builder {
	d.Instance.Customers, d.FromSheet, d.Aliases = []model.Customer{}, true, map[string][]string{}
	return &builder{
		Document: d, options: options, names: spelling.Book{},
		customerIndex: map[string]int{}, locationIndex: map[string]int{}, orders: map[string]int{}, nextNumber: map[string]int{},
	}
}

// reserve makes room for so many rows at once, which spares a large sheet most of its copying.
func (r *builder) reserve(rows int) {
	in := r.Instance
	in.Customers, in.Locations = slices.Grow(in.Customers, rows), slices.Grow(in.Locations, rows)
	r.customers, r.locations = slices.Grow(r.customers, rows), slices.Grow(r.locations, rows)
}

func (r *builder) readCustomer(s *stopTable, row record) {
	id := r.names.Usual(s.idOf(row))
	if id == "" {
		r.Fault(row.place("customer"), "row_without_customer", "the row has no customer; repeat the customer on each of its rows")
		return
	}
	location := r.names.Usual(row.text("location"))
	index, known := r.customerIndex[id]
	isChoice := r.repeats == asPlaces || r.repeats == byPlace && known && location != "" && !slices.Contains(r.Instance.Customers[index].Locations, location)
	if !isChoice {
		visit := s.visitOf(row, id)
		if same, ok := r.orders[visit]; ok {
			r.addOrder(s, row, same)
			return
		}
		if known && location+row.position()+s.addressOf(row) == "" {
			r.addOrder(s, row, index)
			return
		}
		r.orders[visit] = len(r.customers)
		if known {
			id, known = r.numbered(id, 2, r.customerIndex), false
		}
	}
	if !known {
		index = r.addCustomer(id, row.place("customer"))
		r.Instance.Customers[index].Metadata = s.metadataOf(row)
	}
	c := &r.Instance.Customers[index]
	if location == "" {
		location = r.freeLocation(id, len(c.Locations)+1)
	}
	l := &r.Instance.Locations[r.readLocation(s, row, location)]
	if known && l.Metadata == nil {
		l.Metadata = s.metadataOf(row)
	}
	c.Locations = append(c.Locations, location)
	r.readNeeds(s, row, index)
}

func (r *builder) addCustomer(id string, at model.Fault) int {
	r.customerIndex[id] = len(r.customers)
	r.Instance.Customers = append(r.Instance.Customers, model.Customer{ID: id, Probability: 1, Demand: 1})
	r.customers = append(r.customers, entry{at: at})
	return len(r.customers) - 1
}

func (r *builder) readNeeds(s *stopTable, row record, index int) {
	c, e := &r.Instance.Customers[index], &r.customers[index]
	e.read(row, "probability", func(v float64) { c.Probability = v })
	e.read(row, "demand_spread", func(v float64) { c.DemandSpread = v })
	e.read(row, "service_time", func(v float64) { c.ServiceTime = v })
	e.read(row, "skip_cost", func(v float64) { c.SkipCost = new(v) })
	e.read(row, "pickup", func(v float64) { c.Pickup = v })
	for _, role := range s.loadRoles {
		e.read(row, role, func(v float64) { setAmount(c, role, v) })
	}
	// A stop that only hands something back takes no room on the way out.
	if c.Pickup > 0 && e.find("demand") == nil {
		c.Demand = 0
	}
	pinned, understood := flag(row.text("pinned"))
	if !understood {
		row.misread("pinned", notYesOrNo(row.text("pinned")))
	}
	c.Pinned = c.Pinned || pinned
	c.Skills = union(c.Skills, list(row.text("skills")))
	r.readWindows(e, row, customerHours)
}

func notYesOrNo(cell string) error {
	return message.New("not_yes_or_no", "{text:short} is neither yes nor no", cell)
}

func setAmount(c *model.Customer, role string, amount float64) {
	kind, isFurther := strings.CutPrefix(role, "loads.")
	switch {
	case role == "pickup":
		c.Pickup = amount
	case !isFurther:
		c.Demand = amount
	case c.Loads == nil:
		c.Loads = map[string]float64{kind: amount}
	default:
		c.Loads[kind] = amount
	}
}

// visitOf returns what two orders must share to be delivered in one visit: all that a row says but its amounts.
func (s *stopTable) visitOf(row record, id string) string {
	cells := []string{id}
	for _, c := range s.headers {
		if s.has(c.role) && c.role != "customer" && c.role != "pickup" && !slices.Contains(s.loadRoles, c.role) {
			cells = append(cells, row.cell(c.index))
		}
	}
	if row.position() == "" {
		cells = append(cells, s.addressOf(row))
	}
	return strings.Join(cells, "\x00")
}

// addOrder adds a row's amounts to a customer's.
func (r *builder) addOrder(s *stopTable, row record, index int) {
	c, e := &r.Instance.Customers[index], &r.customers[index]
	for _, role := range append([]string{"pickup"}, s.loadRoles...) {
		amount, given := row.number(role)
		if first := e.find(role); given && first != nil {
			first.value += amount
			setAmount(c, role, first.value)
		} else if given {
			e.state(row, role, role, amount)
			setAmount(c, role, amount)
		}
	}
	c.Metadata = s.joinMetadata(c.Metadata, row)
}

// numbered returns an id that is not taken: one with a number behind it, from a given one on.
func (r *builder) numbered(id string, from int, taken map[string]int) string {
	for n := max(from, r.nextNumber[id]); ; n++ {
		name := fmt.Sprintf("%s #%d", id, n)
		if _, isTaken := taken[name]; !isTaken {
			r.nextNumber[id] = n
			return name
		}
	}
}

func (r *builder) freeLocation(id string, from int) string {
	if _, taken := r.locationIndex[id]; !taken {
		return id
	}
	return r.numbered(id, from, r.locationIndex)
}

// addLocation returns the index of a location, which it adds if it is new.
func (r *builder) addLocation(id string, at model.Fault) int {
	index, known := r.locationIndex[id]
	if !known {
		index, r.locationIndex[id] = len(r.locations), len(r.locations)
		r.Instance.Locations = append(r.Instance.Locations, model.Location{ID: id})
		r.locations = append(r.locations, entry{at: at, isLocation: true})
	}
	return index
}

// readLocation adds a location, or checks that the row agrees with what is known of it.
func (r *builder) readLocation(s *stopTable, row record, id string) int {
	index := r.addLocation(id, row.place(s.axes[0]))
	l, e := &r.Instance.Locations[index], &r.locations[index]
	into := [2]**float64{&l.X, &l.Y}
	if s.axes[0] == "lat" {
		into = [2]**float64{&l.Lat, &l.Lon}
	}
	for i, role := range s.axes {
		e.read(row, role, func(v float64) { *into[i] = new(v) })
	}
	if position, given := row.positionCell(); given {
		for i, value := range position {
			if e.state(row, "coordinates", s.axes[i], value) {
				*into[i] = &value
			}
		}
	}
	if *into[0] != nil || *into[1] != nil {
		delete(r.Addresses, index)
	} else if address := s.addressOf(row); address != "" && s.axes[0] == "lat" && row.position() == "" {
		r.Addresses[index] = address
	}
	e.read(row, "location_service_time", func(v float64) { l.ServiceTime = v })
	r.readWindows(e, row, locationHours)
	return index
}

// readWindows takes a row's windows. A later row may repeat them, or give an end that the first lacks.
func (r *builder) readWindows(e *entry, row record, roles windowRoles) {
	windows := row.windows(roles)
	if windows == nil {
		return
	}
	if e.windows == nil {
		e.windows = []model.Window{{unstated, unstated}}
	}
	for side, role := range [2]string{roles.start, roles.end} {
		if row.text(role) == "" {
			role = roles.whole
		}
		if end := windows[0][side]; !math.IsNaN(end) && e.state(row, role, [2]string{"window/0", "window/1"}[side], end) {
			e.windows[0][side] = end
		}
	}
	if len(e.windows) == 1 {
		e.windows = append(e.windows, windows[1:]...)
	} else if fmt.Sprint(e.windows) != fmt.Sprint(windows) {
		r.Fault(row.place(roles.whole), "further_windows_differ", "the windows differ from those on line {line}; leave them empty on further rows", e.at.Line)
	}
}

// close ends the reading of one table.
func (r *builder) close(s *stopTable) {
	r.Clocked = r.Clocked || s.values.clocked
	r.OnPlane = r.OnPlane || s.has("x") && s.columns["x"].named
	s.tellOfRemarks()
	if c := s.columns["coordinates"]; c != nil && !c.named && !c.Has("lat", "x") && len(c.sample) > 0 && strings.HasPrefix(c.sample[0], "[") {
		r.Ask(s.placeOf(c), "", "unclear_coordinate_order",
			`does {text:short} have its latitude first? It was read so, but GeoJSON writes it last. Call the column "lat, lon" or "lon, lat"`, c.sample[0])
	}
	r.askOfLongService(s.table)
	for _, c := range s.headers {
		if s.isKept(c) && c.role == "" && (!c.Known() || c.Has("amount", "total", "gross")) && c.bearsOut(rule{holds: isFigure, needsValues: true}) {
			r.Figures = append(r.Figures, shortened(c.Text))
		}
	}
	s.describe()
}

// finish sets what waits for all the rows.
func (r *builder) finish() {
	r.Within = model.Fault{}
	r.chooseDepot()
	in := r.Instance
	for i := range in.Customers {
		c := &in.Customers[i]
		r.setWindows(&r.customers[i], hours{&c.Window, &c.Windows})
		if r.customers[i].find("demand") == nil && c.Demand > 0 {
			r.NoDemand = append(r.NoDemand, c.ID)
		}
	}
	if len(r.Loads) > 0 && r.Loads[0].IsDemand && !r.Loads[0].Certain && r.NoDemand != nil {
		r.Warn("demands_missing", "the column {header:short} has no amount for {customers:some}; each counts as 1, unless a history has its amounts", r.Loads[0].Header, r.NoDemand)
	}
	for i := range in.Locations {
		r.setWindows(&r.locations[i], hours{&in.Locations[i].Window, &in.Locations[i].Windows})
	}
	if r.overnight {
		r.Note("a window that ends before it starts ends the next day")
	}
	r.PlaceOf = places{"customers": r.customers, "locations": r.locations}.find
}

func (r *builder) setWindows(e *entry, into hours) {
	for i, w := range e.windows {
		var overnight bool
		e.windows[i], overnight = closed(w, r.Clocked)
		r.overnight = r.overnight || overnight
	}
	into.set(e.windows)
}
