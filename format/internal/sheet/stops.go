package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"priori/format/internal/header"
	"priori/format/internal/input"
)

// stopTable is a table of customers or depots, with what is settled about it as a whole.
type stopTable struct {
	*table
	// address has the columns that make up an address, and labels those that may name a row, besides its id.
	address, labels []*column
	// axes are the roles of the two coordinates.
	axes [2]string
	// loadRoles are those of the amounts to deliver, the demand's first.
	loadRoles []string
	kept      *metadataWriter
}

func newStopTable(t *table, rows []record, hasMatrix bool) *stopTable {
	s := &stopTable{table: t, axes: [2]string{"x", "y"}}
	if !t.hasCoordinates() && t.positionColumn() != nil {
		t.give(t.positionColumn(), "coordinates")
	}
	if !t.pinned {
		s.checkLocations(rows, hasMatrix)
		s.findNames()
		s.findDepotColumns()
	}
	if t.hasAll("lat", "lon") || !t.hasAll("x", "y") {
		s.axes = [2]string{"lat", "lon"}
	}
	if t.hasAll("lat", "lon") || t.pinned {
		t.takeBack("coordinates")
	}
	if t.hasAll("lat", "lon", "x", "y") {
		t.Warn("columns x and y are not used, because the file has lat and lon")
	}
	for _, c := range t.headers {
		if c.role == "address" {
			s.address = append(s.address, c)
		}
		if c.role == "demand" {
			s.loadRoles = slices.Insert(s.loadRoles, 0, c.role)
		} else if strings.HasPrefix(c.role, "loads.") {
			s.loadRoles = append(s.loadRoles, c.role)
		}
	}
	if t.find(streetParts...) != nil && !slices.ContainsFunc(s.address, func(c *column) bool { return c.named }) {
		s.address = append(s.address, t.find(addressParts...)...)
		for _, number := range t.find("number") {
			if slices.ContainsFunc(s.address, func(c *column) bool {
				return c.Has("street") && (c.index == number.index-1 || c.index == number.index+1)
			}) {
				s.address = append(s.address, number)
			}
		}
		slices.SortFunc(s.address, func(a, b *column) int { return a.index - b.index })
	}
	s.labels = t.find("name|code / party stop place delivery", "party / number delivery", "stop|place", "remark")
	return s
}

// positionColumn finds a column of coordinates by its values alone.
func (l *layout) positionColumn() *column {
	for _, c := range l.headers[:min(len(l.headers), mostGuessed)] {
		if c.role == "" && c.Text != "" && !isPosition(c.Text) && c.bearsOut(rule{holds: isPosition, needsValues: true}) {
			return c
		}
	}
	return nil
}

// findNames takes a column of different texts for the customers, where no header says who they are.
func (s *stopTable) findNames() {
	for _, c := range s.headers {
		different := len(slices.Compact(slices.Sorted(slices.Values(c.sample)))) == len(c.sample)
		if !s.has("customer") && c.role == "" && !c.Known() && len(c.sample) > 1 && different && !slices.ContainsFunc(c.sample, isMoment) {
			s.give(c, "customer")
		}
	}
}

// findDepotColumns takes a second pair of coordinates for the depot's, if it is the same on each row.
func (s *stopTable) findDepotColumns() {
	lat, lon := s.find("lat / *"), s.find("lon / *")
	isConstant := func(c *column) bool {
		return len(c.sample) > 1 && len(slices.Compact(slices.Clone(c.sample))) == 1 && isDegrees(c.sample[0])
	}
	if !s.has("depot_lat") && !s.has("depot_lon") && lat != nil && lon != nil && isConstant(lat[0]) && isConstant(lon[0]) {
		s.give(lat[0], "depot_lat")
		s.give(lon[0], "depot_lon")
	}
}

// checkLocations makes sure that a guessed column of locations names places, and not towns or districts.
func (s *stopTable) checkLocations(rows []record, hasMatrix bool) {
	c := s.columns["location"]
	if c == nil || c.named {
		return
	}
	address := s.find(addressParts...)
	placeOf, consistent := map[string]string{}, true
	for _, row := range rows {
		name, place := row.text("location"), row.position()
		for i := 0; i < len(address) && !s.hasCoordinates(); i++ {
			place += row.cell(address[i].index)
		}
		if name != "" && place != "" {
			placeOf[name] = cmp.Or(placeOf[name], place)
			consistent = consistent && placeOf[name] == place
		}
	}
	switch unplaced := !s.hasCoordinates() && !hasMatrix; {
	case unplaced && s.find(streetParts...) == nil && !s.has("address"):
		s.takeBack("location")
		s.give(c, "address")
	case !s.has("customer") && !c.Has("city"):
		s.takeBack("location")
		s.give(c, "customer")
	case !consistent || c.Has("city"):
		s.takeBack("location")
	}
}

// position returns the text of a row's coordinates, or "" if it has none.
func (r record) position() string {
	var cells []string
	for _, role := range []string{"lat", "lon", "x", "y", "coordinates"} {
		if cell := r.text(role); !isBlank(cell) {
			cells = append(cells, cell)
		}
	}
	return strings.Join(cells, " ")
}

func (s *stopTable) onMap() bool {
	return s.axes[0] == "lat" && (s.hasCoordinates() || s.address != nil)
}

// addressOf joins the parts of a row's address. A house number stays with its street.
func (s *stopTable) addressOf(row record) string {
	text := ""
	for i, c := range s.address {
		cell := row.cell(c.index)
		switch {
		case isBlank(cell):
		case text == "":
			text = cell
		case c.Fits("house|number") || s.address[i-1].Fits("house|number") && c.Has("street"):
			text += " " + cell
		default:
			text += ", " + cell
		}
	}
	return text
}

// idOf returns what a row is called. In a sheet with no names, that is its address or its line.
func (s *stopTable) idOf(row record) string {
	const longestAddress = 100
	if s.has("customer") {
		return row.text("customer")
	}
	if address := s.addressOf(row); address != "" && len(address) <= longestAddress {
		return address
	}
	return fmt.Sprint("line ", row.line)
}

// settleLoads makes one of the kinds of load the demand, if no column is called that, and lists them all.
func (t *table) settleLoads() []input.Load {
	var columns []*column
	for _, c := range t.headers {
		if strings.HasPrefix(c.role, "loads.") {
			columns = append(columns, c)
		}
	}
	// The weight is what a bare capacity most often limits.
	if first := max(0, slices.Index(columns, t.columns["loads.weight"])); !t.has("demand") && columns != nil && !columns[first].named {
		t.takeBack(columns[first].role)
		t.give(columns[first], "demand")
		columns = slices.Delete(columns, first, first+1)
	}
	var loads []input.Load
	if c := t.columns["demand"]; c != nil {
		kind := kindOfLoad(c.Header)
		loads = append(loads, input.Load{Header: c.Text, Kind: kind, Certain: c.named || c.Has("demand") && kind == "", IsDemand: true})
	}
	for _, c := range columns {
		loads = append(loads, input.Load{Header: c.Text, Kind: strings.TrimPrefix(c.role, "loads.")})
	}
	return loads
}

// tellApart takes the customers' own codes for their ids, if two with different codes have one name.
func (s *stopTable) tellApart(rows []record, depots []bool) {
	name := s.columns["customer"]
	if name == nil || name.named || name.Fits(ownCode...) {
		return
	}
	patterns := ownCode
	if name.Has("name") {
		patterns = append([]header.Pattern{"code"}, ownCode...)
	}
	for _, code := range s.find(patterns...) {
		codeOf, shared, complete := map[string]string{}, "", true
		for i, row := range rows {
			id, own := row.cell(name.index), row.cell(code.index)
			if depots[i] {
				continue
			}
			codeOf[id], complete = cmp.Or(codeOf[id], own), complete && own != ""
			if codeOf[id] != own {
				shared = cmp.Or(shared, id)
			}
		}
		if shared != "" && complete {
			s.takeBack("customer")
			s.give(code, "customer")
			s.labels = slices.Insert(s.labels, 0, name)
			s.Warn("several customers are called %s, so the column %s gives the ids", input.Quote(shared), input.Quote(code.Text))
			return
		}
	}
}

// What a customer's further rows can be, as the option repeats says it.
const asOrders, asPlaces = "orders", "places"

// byPlace reads a further row as another place if it names one, and otherwise as another order.
const byPlace = "by place"

// readingOfRepeats says what a customer's further rows are, and asks unless the sheet shows it.
func (s *stopTable) readingOfRepeats(rows []record) string {
	if s.options.Repeats != "" {
		return s.options.Repeats
	}
	var doubtful *record
	first, places := map[string]record{}, map[[2]string]bool{}
	restated, differs := false, false
	for _, row := range rows {
		id, location := s.idOf(row), row.text("location")
		earlier, again := first[id]
		samePlace := location == "" || places[[2]string{id, location}]
		places[[2]string{id, location}] = true
		if !again || id == "" || isDepotWord(id) {
			first[id] = row
			continue
		}
		amount, before := row.text("demand"), earlier.text("demand")
		// Under the header "customer", a row for each location is the documented way to offer a choice.
		unsure := samePlace || amount != "" && !s.schema.documented("customer", s.columns["customer"].key)
		if unsure && doubtful == nil {
			doubtful = &row
		}
		restated = restated || samePlace && (amount != "" || before == "")
		differs = differs || samePlace && amount != "" && before != "" && !s.sameNumber(amount, before)
	}
	reading, taken := asPlaces, "places to choose from, with one visit and one demand"
	if differs || restated && !s.pinned {
		reading, taken = byPlace, "orders, which are all delivered"
	}
	if doubtful != nil {
		s.Ask(doubtful.place("customer"), "repeats", "the sheet has customer %s again: are a customer's rows more orders, or places to choose from? They were read as %s. Set repeats=orders or repeats=places",
			input.Quote(s.idOf(*doubtful)), taken)
	}
	return reading
}

func (s *stopTable) sameNumber(a, b string) bool {
	first, _ := parseNumber(a, s.values.decimal["demand"])
	second, _ := parseNumber(b, s.values.decimal["demand"])
	return first == second
}
