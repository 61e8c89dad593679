package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"priori/internal/text/input"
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
	s.checkDegrees()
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
		t.Warn("xy_columns_unused", "columns x and y are not used, because the file has lat and lon")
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

// checkDegrees takes whole numbers beside an address for measurements, since many languages have one word for longitude and length.
func (s *stopTable) checkDegrees() {
	isGuessedWhole := func(c *column) bool {
		return c != nil && !c.named && !c.pinned && len(c.sample) > 0 && !slices.ContainsFunc(c.sample, func(cell string) bool { return !isDigits(cell) })
	}
	if isGuessedWhole(s.columns["lat"]) && isGuessedWhole(s.columns["lon"]) && (s.has("address") || s.find(streetParts...) != nil) {
		s.takeBack("lat")
		s.takeBack("lon")
	}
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
		if !s.has("customer") && c.role == "" && !c.Known() && len(c.sample) > 1 && c.allDifferent() && !slices.ContainsFunc(c.sample, isMoment) {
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
