package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"priori/format/internal/cells"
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
	customerHours = cells.WindowRoles{Start: "earliest", End: "latest", Whole: "window"}
	locationHours = cells.WindowRoles{Start: "opens", End: "closes", Whole: "hours"}
)

func newBuilder(d *input.Document, options input.Options) *builder {
	d.Instance.Customers, d.FromSheet, d.Aliases = []model.Customer{}, true, map[string][]string{}
	return &builder{
		Document: d, options: options, names: spelling.Book{},
		customerIndex: map[string]int{}, locationIndex: map[string]int{}, orders: map[string]int{}, nextNumber: map[string]int{},
	}
}

// reserve makes room for so many rows at once, which saves most of the copying for a large sheet.
func (r *builder) reserve(rows int) {
	in := r.Instance
	in.Customers, in.Locations = slices.Grow(in.Customers, rows), slices.Grow(in.Locations, rows)
	r.customers, r.locations = slices.Grow(r.customers, rows), slices.Grow(r.locations, rows)
}

func (r *builder) readCustomer(s *stopTable, row cells.Row) {
	id := r.names.Usual(s.idOf(row))
	if id == "" {
		r.Fault(row.Place("customer"), "row_without_customer", "the row has no customer; repeat the customer on each of its rows")
		return
	}
	location := r.names.Usual(row.Text("location"))
	index, known := r.customerIndex[id]
	isChoice := r.repeats == asPlaces || r.repeats == byPlace && known && location != "" && !slices.Contains(r.Instance.Customers[index].Locations, location)
	if !isChoice {
		visit := s.visitOf(row, id)
		if same, ok := r.orders[visit]; ok {
			r.addOrder(s, row, same)
			return
		}
		if known && location+row.PositionText()+s.addressOf(row) == "" {
			r.addOrder(s, row, index)
			return
		}
		r.orders[visit] = len(r.customers)
		if known {
			id, known = r.numbered(id, 2, r.customerIndex), false
		}
	}
	if !known {
		index = r.addCustomer(id, row.Place("customer"))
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

func (r *builder) readNeeds(s *stopTable, row cells.Row, index int) {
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
	pinned, understood := cells.ParseFlag(row.Text("pinned"))
	if !understood {
		row.Reject("pinned", notYesOrNo(row.Text("pinned")))
	}
	c.Pinned = c.Pinned || pinned
	c.Skills = union(c.Skills, cells.ParseNames(row.Text("skills")))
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
func (s *stopTable) visitOf(row cells.Row, id string) string {
	texts := []string{id}
	for _, c := range s.Columns {
		if s.Has(c.Role) && c.Role != "customer" && c.Role != "pickup" && !slices.Contains(s.loadRoles, c.Role) {
			texts = append(texts, row.Cell(c.Offset))
		}
	}
	if row.PositionText() == "" {
		texts = append(texts, s.addressOf(row))
	}
	return strings.Join(texts, "\x00")
}

// addOrder adds a row's amounts to a customer's.
func (r *builder) addOrder(s *stopTable, row cells.Row, index int) {
	c, e := &r.Instance.Customers[index], &r.customers[index]
	for _, role := range append([]string{"pickup"}, s.loadRoles...) {
		amount, given := row.Number(role)
		if first := e.find(role); given && first != nil {
			first.value += amount
			setAmount(c, role, first.value)
		} else if given {
			e.recordValue(row, role, role, amount)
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
func (r *builder) readLocation(s *stopTable, row cells.Row, id string) int {
	index := r.addLocation(id, row.Place(s.axes[0]))
	l, e := &r.Instance.Locations[index], &r.locations[index]
	into := [2]**float64{&l.X, &l.Y}
	if s.axes[0] == "lat" {
		into = [2]**float64{&l.Lat, &l.Lon}
	}
	for i, role := range s.axes {
		e.read(row, role, func(v float64) { *into[i] = new(v) })
	}
	if position, given := row.PositionCell(); given {
		for i, value := range position {
			if e.recordValue(row, "coordinates", s.axes[i], value) {
				*into[i] = &value
			}
		}
	}
	if *into[0] != nil || *into[1] != nil {
		delete(r.Addresses, index)
	} else if address := s.addressOf(row); address != "" && s.axes[0] == "lat" && row.PositionText() == "" {
		r.Addresses[index] = address
	}
	e.read(row, "location_service_time", func(v float64) { l.ServiceTime = v })
	r.readWindows(e, row, locationHours)
	return index
}

// readWindows takes a row's windows. A later row may repeat them, or give an end that the first lacks.
func (r *builder) readWindows(e *entry, row cells.Row, roles cells.WindowRoles) {
	windows := row.Windows(roles)
	if windows == nil {
		return
	}
	if e.windows == nil {
		e.windows = []model.Window{{cells.Unstated, cells.Unstated}}
	}
	for side, role := range [2]string{roles.Start, roles.End} {
		if row.Text(role) == "" {
			role = roles.Whole
		}
		if end := windows[0][side]; !math.IsNaN(end) && e.recordValue(row, role, [2]string{"window/0", "window/1"}[side], end) {
			e.windows[0][side] = end
		}
	}
	if len(e.windows) == 1 {
		e.windows = append(e.windows, windows[1:]...)
	} else if fmt.Sprint(e.windows) != fmt.Sprint(windows) {
		r.Fault(row.Place(roles.Whole), "further_windows_differ", "the windows differ from those on line {line}; leave them empty on further rows", e.at.Line)
	}
}

// finishTable ends the reading of one table.
func (r *builder) finishTable(s *stopTable) {
	r.Clocked = r.Clocked || s.HasClockTimes()
	r.OnPlane = r.OnPlane || s.Has("x") && s.ByRole["x"].Named
	s.warnOfTimesInNotes()
	if c := s.ByRole["coordinates"]; c != nil && !c.Named && !c.Has("lat", "x") && len(c.Sample) > 0 && strings.HasPrefix(c.Sample[0], "[") {
		r.Ask(s.PlaceOf(c), "", "unclear_coordinate_order",
			`does {text:short} have its latitude first? It was read so, but GeoJSON writes it last. Call the column "lat, lon" or "lon, lat"`, c.Sample[0])
	}
	r.askAboutLongService(s.Table)
	for _, c := range s.Columns {
		if s.IsKept(c) && c.Role == "" && (!c.Known() || c.Has("amount", "total", "gross")) && c.MostlyHas(cells.IsFigure) {
			r.Figures = append(r.Figures, cells.Shortened(c.Text))
		}
	}
	s.FinishReading()
}

// finish sets what can be known only after all the rows.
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
		e.windows[i], overnight = cells.CloseWindow(w, r.Clocked)
		r.overnight = r.overnight || overnight
	}
	into.set(e.windows)
}

// union returns the names of two lists in order, each once.
func union(a, b []string) []string {
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}
