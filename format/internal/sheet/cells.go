package sheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"priori/format/internal/input"
)

var (
	// smallColumns hold numbers below 1,000, so a mark in them is a decimal mark.
	smallColumns = []string{"lat", "lon", "probability"}
	timeColumns  = []string{"service_time", "earliest", "latest", "opens", "closes"}
	clockMark    = regexp.MustCompile(`(?i)\d(:|h\d\d$|\s*[ap]\.?m)`)
	militaryTime = regexp.MustCompile(`^0\d{3}$`)
	windowDash   = regexp.MustCompile(`\s*[-–—]\s*|\s+to\s+`)
)

// cellReader reads the numbers of an instance's table.
type cellReader struct {
	// decimal is, by column, the mark that settles a number such as 1.234.
	decimal map[string]marks
	// clocked is set if any window is a clock time, which makes a bare 9 doubtful.
	clocked bool
}

// newCellReader looks through the rows for numbers that show the decimal mark.
func newCellReader(t *table, records []record, named string) (*cellReader, error) {
	forced, err := namedMark(named)
	if err != nil {
		return nil, err
	}
	c := &cellReader{decimal: map[string]marks{}}
	var file marks
	for name := range t.columns {
		if name == "customer" || name == "location" {
			continue
		}
		for _, row := range records {
			cell := row.text(name)
			shown := readings(cell)
			if slices.Contains(smallColumns, name) && strings.ContainsAny(cell, ".,") {
				shown = ownMark(cell)
			}
			if shown != point|comma {
				c.decimal[name] |= shown
			}
			c.clocked = c.clocked || name != "service_time" && clockMark.MatchString(cell)
		}
		file |= c.decimal[name]
	}
	// Other columns speak for one only if they agree with each other and with the separator.
	usual := map[rune]marks{',': point, ';': comma}[t.separator]
	if file == 0 && t.separator == ',' {
		file = point
	} else if usual != 0 && file != usual {
		file = 0
	}
	for name := range t.columns {
		if forced != 0 {
			c.decimal[name] = forced
		} else if c.decimal[name] == 0 {
			c.decimal[name] = file
		}
	}
	return c, nil
}

// read returns a cell's value. It reports false for an empty cell, and for a wrong one after a fault.
func (c *cellReader) read(row record, name string) (float64, bool) {
	cell, column := row.text(name), name
	if side := slices.Index([]string{"earliest", "latest"}, name); side >= 0 && cell == "" && row.text("window") != "" {
		ends := windowDash.Split(row.text("window"), 3)
		if len(ends) != 2 {
			if side == 0 {
				row.Fault(row.place("window"), "window %s is not a start and an end, such as 08:30-12:00", input.Quote(row.text("window")))
			}
			return 0, false
		}
		cell, column = ends[side], "window"
	}
	if cell == "" {
		return 0, false
	}
	value, err := c.parse(cell, name, c.decimal[column], row.columns[column].unit)
	if err != nil {
		row.Fault(row.place(column), "%s: %v", column, err)
	}
	return value, err == nil
}

func (c *cellReader) parse(cell, name string, decimal marks, unit string) (float64, error) {
	switch {
	case name == "probability":
		digits, percent := strings.CutSuffix(cell, "%")
		value, err := parseNumber(clean(digits), ownMark(digits))
		if percent || unit == "%" {
			// Moving the point in the text keeps 7% equal to 0.07, which a division would not.
			value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'f', -1, 64)+"e-2", 64)
		}
		return value, err
	case slices.Contains(smallColumns, name):
		return parseNumber(strings.TrimSuffix(cell, "°"), ownMark(cell))
	case !slices.Contains(timeColumns, name):
		return parseNumber(cell, decimal)
	}
	value, err := parseTime(cell)
	if !errors.Is(err, errPlainNumber) {
		return value, err
	}
	value, err = parseNumber(cell, decimal)
	if (c.clocked || militaryTime.MatchString(cell)) && name != "service_time" && unit == "" && value != 0 {
		return 0, fmt.Errorf("%s may be seconds or a clock time; write a clock time in full, such as 09:00", input.Quote(cell))
	}
	return value * map[string]float64{"": 1, "%": 1, "min": 60, "h": 3600}[unit], err
}
