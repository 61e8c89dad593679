package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/internal/text/input"
)

// stopTable is a table of customers or depots, with what is settled about it as a whole.
type stopTable struct {
	*cells.Table
	// address has the columns that make up an address, and labels those that may name a row, besides its id.
	address, labels []*cells.Column
	// axes are the roles of the two coordinates.
	axes [2]string
	// loadRoles are those of the amounts to deliver, the demand's first.
	loadRoles []string
	kept      *metadataWriter
}

func newStopTable(t *cells.Table, rows []cells.Row, hasMatrix bool) *stopTable {
	s := &stopTable{Table: t, axes: [2]string{"x", "y"}}
	s.checkDegrees()
	if !t.HasCoordinates() && t.PositionColumn() != nil {
		t.SetRole(t.PositionColumn(), "coordinates")
	}
	if !t.Documented {
		s.checkLocations(rows, hasMatrix)
		s.findNames()
		s.findDepotColumns()
	}
	if t.HasAll("lat", "lon") || !t.HasAll("x", "y") {
		s.axes = [2]string{"lat", "lon"}
	}
	if t.HasAll("lat", "lon") || t.Documented {
		t.ClearRole("coordinates")
	}
	if t.HasAll("lat", "lon", "x", "y") {
		t.Warn("xy_columns_unused", "columns x and y are not used, because the file has lat and lon")
	}
	for _, c := range t.Columns {
		if c.Role == "address" {
			s.address = append(s.address, c)
		}
		if c.Role == "demand" {
			s.loadRoles = slices.Insert(s.loadRoles, 0, c.Role)
		} else if strings.HasPrefix(c.Role, "loads.") {
			s.loadRoles = append(s.loadRoles, c.Role)
		}
	}
	if t.Find(streetParts...) != nil && !slices.ContainsFunc(s.address, func(c *cells.Column) bool { return c.Named }) {
		s.address = append(s.address, t.Find(cells.AddressParts...)...)
		for _, number := range t.Find("number") {
			if slices.ContainsFunc(s.address, func(c *cells.Column) bool {
				return c.Has("street") && (c.Offset == number.Offset-1 || c.Offset == number.Offset+1)
			}) {
				s.address = append(s.address, number)
			}
		}
		slices.SortFunc(s.address, func(a, b *cells.Column) int { return a.Offset - b.Offset })
	}
	s.labels = t.Find("name|code / party stop place delivery", "party / number delivery", "stop|place", "remark")
	return s
}

// checkDegrees takes whole numbers beside an address for measurements, since many languages have one word for longitude and length.
func (s *stopTable) checkDegrees() {
	isGuessedWhole := func(c *cells.Column) bool {
		return c != nil && !c.Named && !c.Documented && len(c.Sample) > 0 && !slices.ContainsFunc(c.Sample, func(cell string) bool { return !cells.IsDigits(cell) })
	}
	if isGuessedWhole(s.ByRole["lat"]) && isGuessedWhole(s.ByRole["lon"]) && (s.Has("address") || s.Find(streetParts...) != nil) {
		s.ClearRole("lat")
		s.ClearRole("lon")
	}
}

// findNames takes a column of different texts for the customers, where no header says who they are.
func (s *stopTable) findNames() {
	for _, c := range s.Columns {
		if !s.Has("customer") && c.Role == "" && !c.Known() && len(c.Sample) > 1 && c.AllDifferent() && !slices.ContainsFunc(c.Sample, cells.IsMoment) {
			s.SetRole(c, "customer")
		}
	}
}

// findDepotColumns takes a second pair of coordinates for the depot's, if it is the same on each row.
func (s *stopTable) findDepotColumns() {
	lat, lon := s.Find("lat / *"), s.Find("lon / *")
	isConstant := func(c *cells.Column) bool {
		return len(c.Sample) > 1 && len(slices.Compact(slices.Clone(c.Sample))) == 1 && cells.IsDegrees(c.Sample[0])
	}
	if !s.Has("depot_lat") && !s.Has("depot_lon") && lat != nil && lon != nil && isConstant(lat[0]) && isConstant(lon[0]) {
		s.SetRole(lat[0], "depot_lat")
		s.SetRole(lon[0], "depot_lon")
	}
}

// checkLocations makes sure that a guessed column of locations names places, and not towns or districts.
func (s *stopTable) checkLocations(rows []cells.Row, hasMatrix bool) {
	c := s.ByRole["location"]
	if c == nil || c.Named {
		return
	}
	address := s.Find(cells.AddressParts...)
	placeOf, consistent := map[string]string{}, true
	for _, row := range rows {
		name, place := row.Text("location"), row.PositionText()
		for i := 0; i < len(address) && !s.HasCoordinates(); i++ {
			place += row.Cell(address[i].Offset)
		}
		if name != "" && place != "" {
			placeOf[name] = cmp.Or(placeOf[name], place)
			consistent = consistent && placeOf[name] == place
		}
	}
	switch unplaced := !s.HasCoordinates() && !hasMatrix; {
	case unplaced && s.Find(streetParts...) == nil && !s.Has("address"):
		s.ClearRole("location")
		s.SetRole(c, "address")
	case !s.Has("customer") && !c.Has("city"):
		s.ClearRole("location")
		s.SetRole(c, "customer")
	case !consistent || c.Has("city"):
		s.ClearRole("location")
	}
}

func (s *stopTable) onMap() bool {
	return s.axes[0] == "lat" && (s.HasCoordinates() || s.address != nil)
}

// addressOf joins the parts of a row's address. A house number stays with its street.
func (s *stopTable) addressOf(row cells.Row) string {
	text := ""
	for i, c := range s.address {
		cell := row.Cell(c.Offset)
		switch {
		case cells.IsBlank(cell):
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
func (s *stopTable) idOf(row cells.Row) string {
	const longestAddress = 100
	if s.Has("customer") {
		return row.Text("customer")
	}
	if address := s.addressOf(row); address != "" && len(address) <= longestAddress {
		return address
	}
	return fmt.Sprint("line ", row.Line)
}

// settleLoads makes one of the kinds of load the demand, if no column is called that, and lists them all.
func settleLoads(t *cells.Table) []input.Load {
	var columns []*cells.Column
	for _, c := range t.Columns {
		if strings.HasPrefix(c.Role, "loads.") {
			columns = append(columns, c)
		}
	}
	// The weight is what a bare capacity most often limits.
	if first := max(0, slices.Index(columns, t.ByRole["loads.weight"])); !t.Has("demand") && columns != nil && !columns[first].Named {
		t.ClearRole(columns[first].Role)
		t.SetRole(columns[first], "demand")
		columns = slices.Delete(columns, first, first+1)
	}
	var loads []input.Load
	if c := t.ByRole["demand"]; c != nil {
		kind := cells.KindOfLoad(c.Header)
		loads = append(loads, input.Load{Header: c.Text, Kind: kind, Certain: c.Named || c.Has("demand") && kind == "", IsDemand: true})
	}
	for _, c := range columns {
		loads = append(loads, input.Load{Header: c.Text, Kind: strings.TrimPrefix(c.Role, "loads.")})
	}
	return loads
}
