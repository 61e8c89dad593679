package cells

import (
	"math"
	"regexp"
	"strings"

	"priori/internal/base/message"
)

var (
	// angle is degrees, perhaps with minutes and seconds, and perhaps a hemisphere before or after.
	angle      = regexp.MustCompile(`^(?i)([NSEW])?\s*([+-]?)(\d{1,3}(?:[.,]\d+)?)\s*(?:[°d: ]\s*(?:(\d{1,2}(?:[.,]\d+)?)\s*(?:[': ]\s*(?:(\d{1,2}(?:[.,]\d+)?)\s*"?)?)?)?)?\s*([NSEW])?$`)
	angleSigns = strings.NewReplacer("º", "°", "˚", "°", "′", "'", "’", "'", "″", `"`, "”", `"`, "''", `"`, "−", "-", "–", "-", "\u00a0", " ", "NB", "N", "ZB", "S", "OL", "E", "WL", "W")
	wktPoint   = regexp.MustCompile(`^(?i)(?:SRID=4326;)?POINT\s*Z?\s*\(\s*(\S+)\s+([^\s)]+)[^)]*\)$`)
	geoJSON    = regexp.MustCompile(`^\{.*"coordinates": ?\[ ?([^,\[]+), ?([^,\]]+)[^{]*\}$`)
	mapLink    = regexp.MustCompile(`^(?:geo:|https?://\S*?(?:@|[?&](?:q|ll|query)=))(-?\d+\.\d+)(?:,|%2C)(-?\d+\.\d+)`)
)

// ParseDegrees reads 52.01, 52.01 N or 52°00'36"N. It also returns the hemisphere, if one is written.
func ParseDegrees(cell string) (degrees float64, hemisphere string, err error) {
	if degrees, err := ParseNumber(strings.TrimSuffix(cell, "°"), ownMark(cell)); err == nil {
		return degrees, "", nil
	}
	m := angle.FindStringSubmatch(angleSigns.Replace(cell))
	if m == nil || m[1] != "" && m[6] != "" {
		return 0, "", message.New("not_degrees", `{text:short} is not a number of degrees, such as 52.01, 52.01 N or 52°00'36"N`, cell)
	}
	for i, perDegree := range []float64{1, 60, 3600} {
		part, _ := ParseNumber("0"+m[3+i], ownMark(m[3+i]))
		if i > 0 && part >= 60 {
			return 0, "", message.New("arc_minutes_over_59", "{text:short} has over 59 minutes or seconds", cell)
		}
		degrees += part / perDegree
	}
	hemisphere = strings.ToUpper(m[1] + m[6])
	if m[2] == "-" || hemisphere == "S" || hemisphere == "W" {
		degrees = -degrees
	}
	return degrees, hemisphere, nil
}

// IsDegrees reports whether a cell can be a latitude or a longitude.
func IsDegrees(cell string) bool {
	degrees, _, err := ParseDegrees(cell)
	return err == nil && math.Abs(degrees) <= 180
}

// ParsePosition reads both coordinates from one cell, and returns the latitude first. lonFirst
// is the order in the cell, unless it shows its own by hemispheres or by its form.
func ParsePosition(cell string, lonFirst bool) (position [2]float64, err error) {
	const longest = 60
	pair := strings.Trim(cell, "()[] ")
	if m := wktPoint.FindStringSubmatch(cell); m != nil {
		pair, lonFirst = m[1]+";"+m[2], true
	} else if m := geoJSON.FindStringSubmatch(cell); m != nil {
		pair, lonFirst = m[1]+";"+m[2], true
	} else if m := mapLink.FindStringSubmatch(cell); m != nil {
		pair, lonFirst = m[1]+";"+m[2], false
	}
	// A comma may be a decimal mark and a space may part degrees from minutes, so the surer separators come first.
	for _, separator := range []string{";", "/", "|", ", ", ",", " "} {
		parts := strings.Split(pair, separator)
		if len(parts)%2 != 0 || len(pair) > longest {
			continue
		}
		half := len(parts) / 2
		first, firstSide, firstErr := ParseDegrees(strings.TrimSpace(strings.Join(parts[:half], separator)))
		second, secondSide, secondErr := ParseDegrees(strings.TrimSpace(strings.Join(parts[half:], separator)))
		if firstErr != nil || secondErr != nil {
			continue
		}
		if firstSide+secondSide != "" {
			lonFirst = strings.ContainsAny(firstSide, "EW") || strings.ContainsAny(secondSide, "NS")
		}
		if lonFirst {
			return [2]float64{second, first}, nil
		}
		return [2]float64{first, second}, nil
	}
	return position, message.New("not_a_position", `{text:short} is not a latitude and a longitude, such as "52.01, 5.02"`, cell)
}

// IsPosition does not take 12,5 for one, nor a house number and a floor.
func IsPosition(cell string) bool {
	position, err := ParsePosition(cell, false)
	return err == nil && PossibleMarks(cell) == 0 && strings.ContainsAny(cell, ".,°º") && max(math.Abs(position[0]), math.Abs(position[1])) <= 180
}

// PositionCell reads the cell that has both of a row's coordinates, in the order that its header shows.
func (r Row) PositionCell() (position [2]float64, given bool) {
	cell, c := r.Text("coordinates"), r.ByRole["coordinates"]
	if IsBlank(cell) {
		return position, false
	}
	position, err := ParsePosition(cell, c.Has("lon") && c.Index("lon") < c.Index("lat") || c.Has("x") && c.Index("x") < c.Index("y"))
	if err != nil {
		r.Reject("coordinates", err)
	}
	return position, err == nil
}

// HasCoordinates reports whether there are columns for both coordinates.
func (l *Layout) HasCoordinates() bool {
	return l.HasAll("lat", "lon") || l.HasAll("x", "y") || l.Has("coordinates")
}

// PositionColumn finds a column of coordinates by its values alone.
func (l *Layout) PositionColumn() *Column {
	for _, c := range l.Guessable() {
		if c.Role == "" && c.Text != "" && !IsPosition(c.Text) && c.MostlyHas(IsPosition) {
			return c
		}
	}
	return nil
}

// PositionText returns the text of a row's coordinates, or "" if it has none.
func (r Row) PositionText() string {
	var cells []string
	for _, role := range []string{"lat", "lon", "x", "y", "coordinates"} {
		if cell := r.Text(role); !IsBlank(cell) {
			cells = append(cells, cell)
		}
	}
	return strings.Join(cells, " ")
}
