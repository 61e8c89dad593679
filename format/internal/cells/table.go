package cells

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"priori/format/internal/header"
	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/internal/text/input"
	"priori/model"
)

// Table is a sheet below its header.
type Table struct {
	*input.Report
	Layout
	Source     Source
	Options    input.Options
	Separator  rune
	Width      int
	HeaderLine int // its line
	reader     *csv.Reader
	// reading is its index among the report's.
	reading int
	// values reads its numbers, once all its rows are known.
	values *cellReader
}

const (
	// headerWithin is how many of the first rows may be the header.
	headerWithin = 50
	// SampleRows is how many rows below the header confirm its columns.
	SampleRows = 200
	// TopRows is how many rows it takes to find a header and confirm it.
	TopRows = headerWithin + SampleRows
	// mostColumns is the most columns that are looked at.
	mostColumns = 1000
	separators  = ",;\t|"
)

// Open finds the separator and the header, passing over any title above it. named is the option that names columns.
func Open(from Source, s *Schema, named string, options input.Options, r *input.Report) (*Table, error) {
	r.Within = model.Fault{File: from.File, Sheet: from.Sheet}
	choices, err := s.parseChoices(named)
	if err != nil {
		return nil, err
	}
	if err := from.CheckWidth(); err != nil {
		return nil, err
	}
	t := &Table{Report: r, Layout: Layout{Schema: s, choices: choices}, Source: from, Options: options, HeaderLine: 1, reading: len(r.Readings)}
	skip, err := t.findHeader()
	if err != nil {
		return nil, err
	}
	r.Readings = append(r.Readings, model.Reading{File: from.File, Sheet: from.Sheet, Kind: s.Kind, HeaderLine: t.HeaderLine})
	if !t.IsComplete() {
		return nil, t.IncompleteError()
	}
	if t.lacksHeader() {
		skip, t.HeaderLine = skip-1, t.HeaderLine-1
		for _, c := range t.Columns {
			c.Header, c.Key = header.Header{Text: fmt.Sprint("column ", c.Offset+1)}, ""
		}
	}
	t.reader = t.Source.newReader(t.Separator)
	for range skip {
		_, _ = t.reader.Read() // These rows have been read once already.
	}
	r.Readings[t.reading].HeaderLine = t.HeaderLine
	t.listColumns()
	return t, nil
}

// IncompleteError says what the likeliest header lacks.
func (t *Table) IncompleteError() error {
	at := model.Fault{Line: t.HeaderLine}
	t.listColumns()
	// Text of one column may be anything, and is not called a sheet.
	if t.Width < 2 {
		t.Readings = t.Readings[:t.reading]
	}
	switch {
	case t.unmatched != nil:
		at.Parameter = t.Schema.Option
		t.Fault(at, "named_column_missing", "the option {option} names the column {missing:some}, and the header has only {headers:some}", t.Schema.Option, t.unmatched, t.names())
	case len(t.ByRole) == 0:
		at.File, at.Sheet, at.Line, at.Column = t.Source.File, t.Source.Sheet, 1, 1
		return &input.UnreadableError{Fault: fault.At(at, "unknown_file_format", "not {kind} in a known format; as a sheet, it needs a header with the columns {needs}{option}",
			message.As(t.Schema.Kind, t.Schema.What), t.Schema.Needs, t.Schema.hint())}
	default:
		found := slices.Sorted(maps.Keys(t.ByRole))
		t.Fault(at, "columns_missing", "the header has {roles}, but needs the columns {needs}{option}", message.As(found, strings.Join(found, ", ")), t.Schema.Needs, t.Schema.hint())
		t.askAboutUnused()
	}
	return slices.Concat(t.Faults, t.Questions)
}

// EachRow calls visit for every row that has anything in it, until the options' context ends. The row's cells are reused.
func (t *Table) EachRow(visit func(Row) error) error {
	for {
		if err := t.Options.Err(); err != nil {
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
			cells[i] = Clean(cells[i])
			// In a workbook, a cell to the right of the header is a side note, and no sign of a wrong separator.
			if cells[i] != "" && (i < t.Width || t.Source.Sheet == "") {
				filled = i + 1
			}
		}
		row := Row{Table: t, Cells: cells[:min(filled, mostColumns)]}
		row.Line, _ = t.reader.FieldPos(0)
		if filled > t.Width {
			separator := message.As(string(t.Separator), strings.Trim(strconv.QuoteRune(t.Separator), "'"))
			t.Fault(model.Fault{Line: row.Line, Column: filled}, "row_wider_than_header",
				"the row has {cells} cells and the header {header_cells}; put quotes around text or numbers that hold '{separator}'", filled, t.Width, separator)
		} else if filled > 0 {
			t.Readings[t.reading].Rows++
			if err := visit(row); err != nil {
				return err
			}
		}
	}
}

// AllRows returns the rows, of which there may be so many for each location that the options allow.
func (t *Table) AllRows(perLocation int) ([]Row, error) {
	var rows []Row
	err := t.EachRow(func(row Row) error {
		row.Cells = slices.Clone(row.Cells)
		rows = append(rows, row)
		return t.Options.CheckCount("rows", len(rows), perLocation, model.Fault{Line: row.Line})
	})
	return rows, err
}

// PlaceOf returns the place of a column's name.
func (t *Table) PlaceOf(c *Column) model.Fault {
	return model.Fault{File: t.Source.File, Sheet: t.Source.Sheet, Line: t.HeaderLine, Column: c.Offset + 1}
}
