// Package sheet reads what spreadsheets save: customers, vehicles, matrices, order histories, plans and lists of ids.
//
// book.go picks a worksheet, heading.go finds its header, and columns.go tells which
// column is which by a schema. cells.go reads the values below. Each kind of sheet then has a file.
package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"priori/internal/base/message"
	"priori/internal/text/fault"

	"priori/format/internal/header"
	written "priori/internal/base/table"
	"priori/internal/text/input"
	"priori/model"
)

// table is a sheet below its header.
type table struct {
	*input.Report
	layout
	source    source
	options   input.Options
	separator rune
	width     int
	header    int // its line
	reader    *csv.Reader
	// reading is its index among the report's.
	reading int
	// values reads its numbers, once all its rows are known.
	values *cellReader
}

// record is a row of a table.
type record struct {
	*table
	line  int
	cells []string
}

const (
	// The header is among the first headerWithin rows, and sampleRows below it confirm its columns.
	headerWithin, sampleRows = 50, 200
	// widest is the most columns that are looked at.
	widest     = 1000
	separators = ",;\t|"
)

// openTable finds the separator and the header, passing over any title above it. named is the option that names columns.
func openTable(from source, s *schema, named string, options input.Options, r *input.Report) (*table, error) {
	r.Within = model.Fault{File: from.file, Sheet: from.sheet}
	choices, err := s.parseChoices(named)
	if err != nil {
		return nil, err
	}
	if err := checkWidth(from.text); err != nil {
		return nil, err
	}
	t := &table{Report: r, layout: layout{schema: s, choices: choices}, source: from, options: options, header: 1, reading: len(r.Readings)}
	skip, err := t.findHeader()
	if err != nil {
		return nil, err
	}
	r.Readings = append(r.Readings, model.Reading{File: from.file, Sheet: from.sheet, Kind: s.kind, HeaderLine: t.header})
	if !t.complete() {
		return nil, t.refuse()
	}
	if t.lacksHeader() {
		skip, t.header = skip-1, t.header-1
		for _, c := range t.headers {
			c.Header, c.key = header.Header{Text: fmt.Sprint("column ", c.index+1)}, ""
		}
	}
	t.reader = t.newReader(t.separator)
	for range skip {
		_, _ = t.reader.Read() // These rows have been read once already.
	}
	r.Readings[t.reading].HeaderLine = t.header
	t.listColumns()
	return t, nil
}

func (t *table) newReader(separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(t.source.text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	reader.TrimLeadingSpace, reader.ReuseRecord = separator != '\t', true
	return reader
}

// refuse says what the likeliest header lacks.
func (t *table) refuse() error {
	at := model.Fault{Line: t.header}
	t.listColumns()
	// Text of one column may be anything, and is not called a sheet.
	if t.width < 2 {
		t.Readings = t.Readings[:t.reading]
	}
	switch {
	case t.unmatched != nil:
		at.Parameter = t.schema.option
		t.Fault(at, "named_column_missing", "the option {option} names the column {missing:some}, and the header has only {headers:some}", t.schema.option, t.unmatched, t.names())
	case len(t.columns) == 0:
		at.File, at.Sheet, at.Line, at.Column = t.source.file, t.source.sheet, 1, 1
		return &input.UnreadableError{Fault: fault.At(at, "unknown_file_format", "not {kind} in a known format; as a sheet, it needs a header with the columns {needs}{option}",
			message.As(t.schema.kind, t.schema.what), t.schema.needs, t.schema.hint())}
	default:
		found := slices.Sorted(maps.Keys(t.columns))
		t.Fault(at, "columns_missing", "the header has {roles}, but needs the columns {needs}{option}", message.As(found, strings.Join(found, ", ")), t.schema.needs, t.schema.hint())
		t.askOfUnused()
	}
	return slices.Concat(t.Faults, t.Questions)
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
			if err := input.CheckLimit("cells_in_a_row", strings.Count(line, string(separator))+1, maxCells, model.Fault{Line: number}); err != nil {
				return err
			}
		}
	}
	return nil
}

// each calls visit for every row that has anything in it, until the options' context ends. The row's cells are reused.
func (t *table) each(visit func(record) error) error {
	for {
		if err := t.options.Err(); err != nil {
			return err
		}
		cells, err := t.reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return input.Unreadable(0, 0, "invalid_csv", "invalid CSV: {cause}", err)
		}
		filled := 0
		for i := range cells {
			cells[i] = clean(cells[i])
			// In a workbook, a cell to the right of the header is a remark in the margin, and no sign of a slip.
			if cells[i] != "" && (i < t.width || t.source.sheet == "") {
				filled = i + 1
			}
		}
		row := record{table: t, cells: cells[:min(filled, widest)]}
		row.line, _ = t.reader.FieldPos(0)
		if filled > t.width {
			separator := message.As(string(t.separator), strings.Trim(strconv.QuoteRune(t.separator), "'"))
			t.Fault(model.Fault{Line: row.line, Column: filled}, "row_wider_than_header",
				"the row has {cells} cells and the header {header_cells}; put quotes around text or numbers that hold '{separator}'", filled, t.width, separator)
		} else if filled > 0 {
			t.Readings[t.reading].Rows++
			if err := visit(row); err != nil {
				return err
			}
		}
	}
}

// all returns the rows, of which there may be so many for each location that the options allow.
func (t *table) all(perLocation int) ([]record, error) {
	var rows []record
	err := t.each(func(row record) error {
		row.cells = slices.Clone(row.cells)
		rows = append(rows, row)
		return t.options.CheckCount("rows", len(rows), perLocation, model.Fault{Line: row.line})
	})
	return rows, err
}

// clean trims a cell of spaces and invisible marks, and undoes the two ways in
// which a spreadsheet is told to keep a cell as text: ="007" and '=text.
func clean(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	if inner, ok := strings.CutPrefix(cell, `="`); ok && strings.Index(inner, `"`) == len(inner)-1 && inner != "" {
		return inner[:len(inner)-1]
	}
	return written.Unguard(cell)
}

// text returns the cell of a role, or "" if the table or the row does not have it.
func (r record) text(role string) string {
	if c, ok := r.columns[role]; ok {
		return r.cell(c.index)
	}
	return ""
}

func (r record) cell(index int) string {
	if index < len(r.cells) {
		return r.cells[index]
	}
	return ""
}

func (r record) place(role string) model.Fault {
	at := model.Fault{File: r.source.file, Sheet: r.source.sheet, Line: r.line}
	if c, ok := r.columns[role]; ok {
		at.Column = c.index + 1
	}
	return at
}

// placeOf returns the place of a column's name.
func (t *table) placeOf(c *column) model.Fault {
	return model.Fault{File: t.source.file, Sheet: t.source.sheet, Line: t.header, Column: c.index + 1}
}
