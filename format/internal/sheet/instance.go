package sheet

import (
	"cmp"
	"slices"
	"strings"

	"priori/internal/base/message"
	"priori/internal/text/fault"

	"priori/format/internal/header"
	"priori/internal/text/input"
	"priori/model"
)

// Companions are the files beside an instance. Each that is not nil takes the place of a worksheet of its kind.
type Companions struct{ Depots, Vehicles, Distances, Durations *Book }

// parts are the sheets beside the customers'. One that is not there is nil.
type parts struct{ depots, vehicles, distances, durations *source }

var (
	depotSheets    = []header.Pattern{"depot / *"}
	distanceSheets = []header.Pattern{"distance / *", "unit:km|unit:mi / travel"}
	durationSheets = []header.Pattern{"duration / *", "time|unit:min / travel"}
	matrixSheets   = []header.Pattern{"travel"}
	otherSheets    = slices.Concat(depotSheets, distanceSheets, durationSheets, matrixSheets, vehiclesSchema.sheetNames)
)

// ReadInstance reads a sheet of customers with the sheets beside it, or a matrix by itself.
func ReadInstance(d *input.Document, b *Book, beside Companions) error {
	options, s := b.options, stopsSchema
	if beside.Distances != nil || beside.Durations != nil || slices.ContainsFunc(b.unread, func(name string) bool { return isMatrix(b.peek(name)) }) {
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
	if isMatrix(from) {
		others.distances = &from
		err = r.readNames(from)
	} else {
		err = r.readCustomers(from, s, others)
	}
	if err == nil && others.depots != nil {
		err = r.readDepots(*others.depots, asDepots(s))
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
	hasRows := func(name string) bool { return strings.Count(strings.Trim(b.peek(name).text, "\n"), "\n") > 0 }
	take := func(own *Book, s *schema, fits func(name string) bool) *source {
		names := slices.DeleteFunc(b.called(s.sheetNames...), func(name string) bool { return !hasRows(name) })
		if i := slices.IndexFunc(b.unread, fits); i >= 0 {
			names = append(names, b.unread[i])
		}
		var from source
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
	p.distances = take(beside.Distances, matrixSchema("distances", slices.Concat(distanceSheets, matrixSheets)), func(name string) bool { return isMatrix(b.peek(name)) })
	p.depots = take(beside.Depots, asDepots(unplacedSchema), none)
	p.vehicles = take(beside.Vehicles, vehiclesSchema, func(name string) bool { return listsVehicles(b, name) })
	return p, err
}

// noteOthers finds the worksheet of past orders, and names those that are not read.
func (b *Book) noteOthers(d *input.Document) {
	d.Within = model.Fault{}
	var unread []string
	for _, name := range slices.Concat(b.called(ordersSchema.sheetNames...), b.unread) {
		switch {
		case name == d.HistorySheet || slices.Contains(unread, name):
		// Another day's list of stops has dates and customers too.
		case d.HistorySheet == "" && b.fits(name, ordersSchema, "") && (header.Parse(name).Fits(ordersSchema.sheetNames...) || !b.fits(name, stopsSchema, "")):
			d.HistorySheet = name
		case name != helpSheet && strings.Count(strings.Trim(b.peek(name).text, "\n"), "\n") > 0:
			unread = append(unread, name)
		}
	}
	if unread != nil {
		d.Warn("worksheets_not_read", "these worksheets are not read: {sheets:some}", unread)
	}
}

// readCustomers reads a sheet with a row for each customer and location.
func (r *builder) readCustomers(from source, s *schema, others parts) error {
	t, err := openTable(from, s, r.options.Columns, r.options, &r.Report)
	if err != nil {
		return err
	}
	r.top = model.Fault{Sheet: from.sheet, Line: t.header}
	if !slices.Contains([]string{"", asOrders, asPlaces}, r.options.Repeats) {
		return fault.Parameter("repeats", "unknown_choice", "{text:short} is {choices}", r.options.Repeats, message.As([]string{asOrders, asPlaces}, "neither orders nor places"))
	}
	rows, err := t.all(input.ChoicesPerLocation)
	if err != nil {
		return err
	}
	// A sheet is read by its documented names only if it marks the depot as documented, too.
	t.assign(rows, t.pinned && slices.ContainsFunc(rows, func(row record) bool { return strings.EqualFold(row.text("customer"), "depot") }))
	if !t.complete() {
		return t.refuse()
	}
	rows = withoutSummaries(t, rows)
	r.Loads = t.settleLoads()
	stops := newStopTable(t, rows, others.distances != nil || others.durations != nil)
	depots, err := stops.findDepots(rows, others)
	if err != nil {
		return err
	}
	stops.tellApart(rows, depots)
	if err := cmp.Or(t.survey(rows), t.settleUnits(stops.onMap())); err != nil {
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
	r.askOfSharedService(t)
	r.close(stops)
	for i, role := range stops.loadRoles {
		r.Loads[i].Unit = t.columns[role].unit
	}
	return nil
}

func (r *builder) readDepots(from source, s *schema) error {
	t, err := openTable(from, s, "", r.options, &r.Report)
	if err != nil {
		return err
	}
	rows, err := t.all(1)
	if err != nil {
		return err
	}
	t.assign(rows, false)
	stops := newStopTable(t, rows, s.suffices(&layout{columns: map[string]*column{"customer": {}}}))
	if err := cmp.Or(t.survey(rows), t.settleUnits(stops.onMap())); err != nil {
		return err
	}
	for _, row := range rows {
		r.readDepot(stops, row)
	}
	r.close(stops)
	return nil
}
