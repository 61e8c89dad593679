package sheet

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"priori/format/internal/cells"
)

// Each row's metadata repeats the headers, so it is held to metadataFactor times the sheet's length, plus metadataFloor bytes.
const metadataFactor, metadataFloor = 4, 1 << 20

// metadataWriter turns the cells that have no role into JSON objects.
type metadataWriter struct {
	columns []*cells.Column
	names   []string
	left    int // bytes
}

func (s *stopTable) writer() *metadataWriter {
	if s.kept != nil {
		return s.kept
	}
	s.kept = &metadataWriter{left: metadataFactor*len(s.Source.Text) + metadataFloor}
	for _, c := range s.Columns {
		if !s.IsKept(c) && c.Role != "address" {
			continue
		}
		name := cells.Shortened(c.Text)
		if slices.Contains(s.kept.names, name) {
			name = fmt.Sprintf("%s (column %d)", name, c.Offset+1)
		}
		s.kept.columns, s.kept.names = append(s.kept.columns, c), append(s.kept.names, name)
	}
	return s.kept
}

// metadataOf returns a row's other cells, or nil if it has none.
func (s *stopTable) metadataOf(row cells.Row) json.RawMessage {
	return s.encode(row, func(_ string, c *cells.Column) string { return row.Cell(c.Offset) })
}

// joinMetadata adds the cells of a further order that say something new.
func (s *stopTable) joinMetadata(earlier json.RawMessage, row cells.Row) json.RawMessage {
	// Past this length a customer has so many orders that a list of them is of no use.
	const longest = 4096
	var values map[string]string
	if len(earlier) > longest || earlier != nil && json.Unmarshal(earlier, &values) != nil {
		return earlier
	}
	s.writer().left += len(earlier)
	return s.encode(row, func(name string, c *cells.Column) string {
		known, cell := values[name], row.Cell(c.Offset)
		if known == "" || cell == "" {
			return known + cell
		}
		if slices.Contains(strings.Split(known, "; "), cell) {
			return known
		}
		return known + "; " + cell
	})
}

func (s *stopTable) encode(row cells.Row, valueOf func(name string, c *cells.Column) string) json.RawMessage {
	w := s.writer()
	var out []byte
	for i := 0; i < len(w.columns) && w.left >= 0; i++ {
		if value := valueOf(w.names[i], w.columns[i]); value != "" {
			// Their only complaint is of invalid UTF-8, which they replace.
			out, _ = jsontext.AppendQuote(append(out, ','), w.names[i])
			out, _ = jsontext.AppendQuote(append(out, ':'), value)
		}
	}
	if out == nil {
		return nil
	}
	out[0] = '{'
	w.left -= len(out)
	if w.left < 0 {
		s.Warn("too_much_metadata", "the other columns are too many to keep as metadata, and are left out after line {line}", row.Line)
	}
	return append(out, '}')
}
