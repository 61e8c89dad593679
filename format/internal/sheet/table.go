// Package sheet reads what spreadsheets save: customers, order histories, plans and lists of ids.
// table.go finds the header and the columns, and cells.go reads the values below them.
package sheet

import (
	"encoding/csv"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"priori/format/internal/input"
	"priori/model"
)

// schema maps each column that a kind of table can have to its other names, in
// lower case with nothing between the words.
type schema struct {
	what     string
	synonyms map[string][]string
	// fallbacks are names that stand for a column only if no better one does.
	fallbacks map[string][]string
	// required lists sets of columns. The header is the first row with one of them.
	required [][]string
}

// column is one that the header has.
type column struct {
	index int
	key   string // its name, as squash gives it
	unit  string // in brackets after the name, or its last word: "%", "min" or "h"
}

// table is a CSV file below its header.
type table struct {
	*input.Report
	separator rune
	columns   map[string]column
	width     int
	header    int // its line
	reader    *csv.Reader
}

// record is a row of a table.
type record struct {
	*table
	line  int
	cells []string
}

const headerWithin = 50 // rows

const separators = ",;\t|"

var separatorHint = regexp.MustCompile(`^(?i)"?sep=.?"?\n`)

// openTable finds the separator and the header, passing over any title above it.
func openTable(text string, s schema, r *input.Report) (*table, error) {
	if hint := separatorHint.FindString(text); hint != "" {
		text = text[len(hint)-1:]
	}
	if err := checkWidth(text); err != nil {
		return nil, err
	}
	closest := model.Fault{Line: 1}
	var found []string
	for _, separator := range separators {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
		reader.TrimLeadingSpace = separator != '\t'
		for range headerWithin {
			names, err := reader.Read()
			if err != nil {
				break
			}
			t := &table{Report: &input.Report{}, separator: separator, width: len(names), reader: reader}
			t.header, _ = reader.FieldPos(0)
			t.match(names, s)
			if slices.ContainsFunc(s.required, t.hasAll) {
				r.Faults, r.Warnings = append(r.Faults, t.Faults...), append(r.Warnings, t.Warnings...)
				t.Report = r
				return t, nil
			}
			if len(t.columns) > len(found) {
				closest.Line, found = t.header, slices.Sorted(maps.Keys(t.columns))
			}
		}
	}
	sets := make([]string, len(s.required))
	for i, set := range s.required {
		sets[i] = strings.Join(set, ", ")
	}
	needed := strings.Join(sets, "; or ")
	if len(found) == 0 {
		return nil, input.Unreadable(1, 1, "not %s in a known format; as CSV, it needs a header with the columns %s", s.what, needed)
	}
	r.Fault(closest, "the header has %s, but needs the columns %s", strings.Join(found, ", "), needed)
	return nil, r.Faults
}

// checkWidth refuses a line of more cells than any spreadsheet has, before each takes 40 bytes to split.
func checkWidth(text string) error {
	const maxCells = 100_000
	number := 0
	for line := range strings.Lines(text) {
		number++
		if len(line) < maxCells {
			continue
		}
		for _, separator := range separators {
			if err := input.CheckLimit("cells in a row", strings.Count(line, string(separator))+1, maxCells, model.Fault{Line: number}); err != nil {
				return err
			}
		}
	}
	return nil
}

// lastColumn returns the index of the last column that is read.
func (t *table) lastColumn() int {
	last := 0
	for _, c := range t.columns {
		last = max(last, c.index)
	}
	return last
}

func (t *table) has(name string) bool { _, ok := t.columns[name]; return ok }

func (t *table) hasAll(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !t.has(name) })
}

var unitSuffix = regexp.MustCompile(`(?i)\s*[(\[]([^)\]]*)[)\]]\s*$|\s*(%)\s*$|[\s_]+(?:in[\s_]+)?(percent|pct|minutes|mins?|hours|seconds|secs?|s|kg)\s*$`)

// squash reduces a header's name to its letters and digits, and its unit.
func squash(name string) (key, unit string) {
	name = strings.ToLower(clean(name))
	if m := unitSuffix.FindStringSubmatch(name); m != nil {
		name = strings.TrimSuffix(name, m[0])
		switch strings.TrimPrefix(m[1]+m[2]+m[3], "in ") {
		case "%", "percent", "pct":
			unit = "%"
		case "min", "mins", "minutes":
			unit = "min"
		case "h", "hours":
			unit = "h"
		}
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name), unit
}

func (t *table) match(names []string, s schema) {
	const widest = 1000
	names = names[:min(len(names), widest)]
	t.columns = map[string]column{}
	used := make([]bool, len(names))
	for pass, known := range []map[string][]string{s.synonyms, s.fallbacks} {
		for i, name := range names {
			key, unit := squash(name)
			for wanted, others := range known {
				if !slices.Contains(others, key) && (pass > 0 || key != strings.ReplaceAll(wanted, "_", "")) {
					continue
				}
				if first, taken := t.columns[wanted]; !taken {
					t.columns[wanted], used[i] = column{i, key, unit}, true
				} else if pass == 0 {
					t.Fault(model.Fault{Line: t.header, Column: i + 1}, "columns %s and %s both give the %s; rename or remove one", input.Quote(names[first.index]), input.Quote(name), wanted)
				}
			}
		}
	}
	for i, name := range names {
		if key, _ := squash(name); !used[i] && key != "" {
			t.Warn("column %d, %s, is not used%s", i+1, input.Quote(clean(name)), input.Suggest(key, slices.Sorted(maps.Keys(s.synonyms))))
		}
	}
}

// each calls visit for every row that has anything in it, until the options' context ends.
func (t *table) each(options input.Options, visit func(record) error) error {
	for {
		if err := options.Err(); err != nil {
			return err
		}
		cells, err := t.reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return input.Unreadable(0, 0, "invalid CSV: %v", err)
		}
		row := record{table: t, cells: cells}
		row.line, _ = t.reader.FieldPos(0)
		filled := 0
		for i := range cells {
			cells[i] = clean(cells[i])
			if cells[i] != "" {
				filled = i + 1
			}
		}
		if filled > t.width {
			t.Fault(model.Fault{Line: row.line, Column: filled}, "the row has %d cells and the header %d; put quotes around text or numbers that hold %q", filled, t.width, t.separator)
		} else if filled > 0 {
			if err := visit(row); err != nil {
				return err
			}
		}
	}
}

// clean trims a cell of spaces and invisible marks, and undoes the two ways in
// which a spreadsheet is told to keep a cell as text: ="007" and '=text.
func clean(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	if inner, ok := strings.CutPrefix(cell, `="`); ok && strings.Index(inner, `"`) == len(inner)-1 && inner != "" {
		return inner[:len(inner)-1]
	}
	if inner, ok := strings.CutPrefix(cell, "'"); ok && LooksLikeFormula(inner) {
		return inner
	}
	return cell
}

// LooksLikeFormula reports whether a spreadsheet could run a cell, once past any apostrophes.
func LooksLikeFormula(cell string) bool {
	return strings.IndexAny(strings.TrimLeft(cell, "' "), "=+-@\t\r\n＝＋－＠") == 0
}

// text returns a cell, or "" if the table or the row does not have it.
func (r record) text(name string) string {
	if c, ok := r.columns[name]; ok && c.index < len(r.cells) {
		return r.cells[c.index]
	}
	return ""
}

func (r record) place(name string) model.Fault {
	if c, ok := r.columns[name]; ok {
		return model.Fault{Line: r.line, Column: c.index + 1}
	}
	return model.Fault{Line: r.line}
}
