package sheet

import (
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// Companions are the files beside an instance. Each that is not nil takes the place of a worksheet of its kind.
type Companions struct{ Depots, Vehicles, Distances, Durations *Book }

// parts are the sheets beside the customers'. One that is not there is nil.
type parts struct{ depots, vehicles, distances, durations *cells.Source }

var (
	depotSheets    = []header.Pattern{"depot / *"}
	distanceSheets = []header.Pattern{"distance / *", "unit:km|unit:mi / travel"}
	durationSheets = []header.Pattern{"duration / *", "time|unit:min / travel"}
	matrixSheets   = []header.Pattern{"travel"}
	otherSheets    = slices.Concat(depotSheets, distanceSheets, durationSheets, matrixSheets, vehiclesSchema.SheetNames)
)

// ReadInstance reads a sheet of customers with the sheets beside it, or a matrix by itself.
func ReadInstance(d *input.Document, b *Book, beside Companions) error {
	options, s := b.options, stopsSchema
	if beside.Distances != nil || beside.Durations != nil || slices.ContainsFunc(b.unread, func(name string) bool { return cells.IsMatrix(b.peek(name)) }) {
		s = unplacedSchema
	}
	from, err := b.choose(s, options.Sheet, options.Columns, &d.Report, otherSheets...)
	if err != nil {
		return err
	}
	others, err := b.takeParts(beside, &d.Report)
	if err != nil {
		return err
	}
	r := newBuilder(d, options)
	if cells.IsMatrix(from) {
		others.distances = &from
		err = r.readNames(from)
	} else {
		err = r.readCustomers(from, s, others)
	}
	if err == nil && others.depots != nil {
		err = r.readDepots(*others.depots, asDepots(s), s == unplacedSchema)
	}
	if err != nil {
		return err
	}
	r.finish()
	b.noteOthers(d)
	if err := options.CheckCount("locations_or_customers", max(len(d.Instance.Locations), len(d.Instance.Customers)), 1, r.top); err != nil {
		return err
	}
	overnight, err := others.read(d, options)
	if err != nil {
		return err
	}
	r.checkDepot()
	d.Instance.Clock = d.Clocked && !d.OnMap()
	return placeInWorkingDay(d, overnight || r.overnight, options)
}

// ReadCompanions adds the sheets beside an instance of another format.
func ReadCompanions(d *input.Document, b *Book, beside Companions) error {
	if beside.Depots != nil {
		d.Fault(model.Fault{File: beside.Depots.file}, "depots_need_customer_sheet", "a sheet of depots goes with a sheet of customers; in this instance, give them among the locations")
	}
	others, err := b.takeParts(beside, &d.Report)
	if err == nil {
		_, err = others.read(d, b.options)
	}
	return err
}

// read adds the matrices and the vehicles, and reports whether a shift passes midnight.
func (p parts) read(d *input.Document, options input.Options) (overnight bool, err error) {
	defer func() { d.Within = model.Fault{} }()
	if err := readMatrices(d, p.distances, p.durations, options); err != nil || p.vehicles == nil {
		return false, err
	}
	return readVehicles(d, *p.vehicles, options)
}

// takeParts finds each part: in its own file, or else in a worksheet that is called so or has its columns.
func (b *Book) takeParts(beside Companions, r *input.Report) (p parts, err error) {
	take := func(own *Book, s *cells.Schema, fits func(name string) bool) *cells.Source {
		names := slices.DeleteFunc(b.sheetsNamed(s.SheetNames...), func(name string) bool { return !b.hasRows(name) })
		if i := slices.IndexFunc(b.unread, fits); i >= 0 {
			names = append(names, b.unread[i])
		}
		var from cells.Source
		switch {
		case err != nil || own == nil && len(names) == 0:
			return nil
		case own != nil:
			from, err = own.choose(s, "", "", r)
		default:
			from, err = b.take(names[0], r)
		}
		return &from
	}
	none := func(string) bool { return false }
	p.durations = take(beside.Durations, matrixSchema("durations", durationSheets), none)
	p.distances = take(beside.Distances, matrixSchema("distances", slices.Concat(distanceSheets, matrixSheets)), func(name string) bool { return cells.IsMatrix(b.peek(name)) })
	p.depots = take(beside.Depots, asDepots(unplacedSchema), none)
	p.vehicles = take(beside.Vehicles, vehiclesSchema, func(name string) bool { return listsVehicles(b, name) })
	return p, err
}

// noteOthers finds the worksheet of past orders, and names those that are not read.
func (b *Book) noteOthers(d *input.Document) {
	d.Within = model.Fault{}
	var unread []string
	for _, name := range slices.Concat(b.sheetsNamed(ordersSchema.SheetNames...), b.unread) {
		switch {
		case name == d.HistorySheet || slices.Contains(unread, name):
		// Another day's list of stops has dates and customers too.
		case d.HistorySheet == "" && b.fits(name, ordersSchema, "") && (header.Parse(name).Fits(ordersSchema.SheetNames...) || !b.fits(name, stopsSchema, "")):
			d.HistorySheet = name
		case name != helpSheet && b.hasRows(name):
			unread = append(unread, name)
		}
	}
	if unread != nil {
		d.Warn("worksheets_not_read", "these worksheets are not read: {sheets:some}", unread)
	}
}

// readCustomers reads a sheet with a row for each customer and location.
func (r *builder) readCustomers(from cells.Source, s *cells.Schema, others parts) error {
	t, err := cells.Open(from, s, r.options.Columns, r.options, &r.Report)
	if err != nil {
		return err
	}
	r.top = model.Fault{Sheet: from.Sheet, Line: t.HeaderLine}
	if !slices.Contains([]string{"", asOrders, asPlaces}, r.options.Repeats) {
		return fault.Parameter("repeats", "unknown_choice", "{text:short} is {choices}", r.options.Repeats, message.As([]string{asOrders, asPlaces}, "neither orders nor places"))
	}
	rows, err := t.AllRows(input.ChoicesPerLocation)
	if err != nil {
		return err
	}
	// A sheet is read by its documented names only if it marks the depot as documented, too.
	t.Assign(rows, t.Documented && slices.ContainsFunc(rows, func(row cells.Row) bool { return strings.EqualFold(row.Text("customer"), "depot") }))
	if !t.IsComplete() {
		return t.IncompleteError()
	}
	rows = withoutSummaries(t, rows)
	r.Loads = settleLoads(t)
	stops := newStopTable(t, rows, others.distances != nil || others.durations != nil)
	depots, err := stops.findDepots(rows, others)
	if err != nil {
		return err
	}
	stops.preferCodes(rows, depots)
	if err := t.Survey(rows, stops.onMap()); err != nil {
		return err
	}
	r.reserve(len(rows))
	r.repeats = stops.readingOfRepeats(rows)
	for i, row := range rows {
		if err := r.options.Err(); err != nil {
			return err
		}
		if depots[i] {
			r.readDepot(stops, row)
		} else {
			r.readCustomer(stops, row)
		}
	}
	r.addDepot(stops, rows)
	r.askAboutSharedService(t)
	r.finishTable(stops)
	for i, role := range stops.loadRoles {
		r.Loads[i].Unit = t.ByRole[role].Unit
	}
	return nil
}

func (r *builder) readDepots(from cells.Source, s *cells.Schema, hasMatrix bool) error {
	t, err := cells.Open(from, s, "", r.options, &r.Report)
	if err != nil {
		return err
	}
	rows, err := t.AllRows(1)
	if err != nil {
		return err
	}
	t.Assign(rows, false)
	stops := newStopTable(t, rows, hasMatrix)
	if err := t.Survey(rows, stops.onMap()); err != nil {
		return err
	}
	for _, row := range rows {
		r.readDepot(stops, row)
	}
	r.finishTable(stops)
	return nil
}

// readNames makes the customers of a matrix that stands by itself.
func (r *builder) readNames(from cells.Source) error {
	g, _ := cells.OpenGrid(from, r.options, &r.Report)
	r.top = model.Fault{Sheet: from.Sheet, Line: g.HeaderLine}
	if err := r.options.CheckCount("locations", len(g.Names), 1, r.top); err != nil {
		return err
	}
	index := spelling.NewIndex(g.Names)
	depot, named := index.Find(r.options.Depot)
	if i := slices.IndexFunc(g.Names, func(name string) bool { return isDepotType(name) || name == "0" }); !named && i >= 0 {
		depot = g.Names[i]
	} else if !named {
		depot = g.Names[0]
		r.Ask(r.top, "depot", "depot_guessed_by_position", "is {name:short} the depot? It was taken for it, since it stands first. Set depot to its name, or another's", depot)
	}
	r.Depots, r.Aliases[depot] = []string{depot}, []string{depot}
	for i, name := range g.Names {
		at := model.Fault{Sheet: from.Sheet, Line: g.HeaderLine, Column: i + 2}
		r.addLocation(name, at)
		if name != depot {
			r.Instance.Customers[r.addCustomer(name, at)].Locations = []string{name}
		}
	}
	return nil
}
