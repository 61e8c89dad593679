package sheet

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

const (
	// mostKept is how many of a sheet's first columns can be kept as metadata.
	mostKept = 100
	// Each row's metadata repeats the headers, so it is held to metadataFactor times the sheet's length, plus metadataFloor bytes.
	metadataFactor, metadataFloor = 4, 1 << 20
)

// metadataWriter turns the cells that have no role into JSON objects.
type metadataWriter struct {
	columns []*column
	names   []string
	left    int // bytes
}

// isKept reports whether a column becomes metadata. An address does, besides being looked up.
func (t *table) isKept(c *column) bool {
	return t.schema.keepsOthers && c.Text != "" && c.index < mostKept && (c.role == "" || c.role == asMetadata)
}

func (s *stopTable) writer() *metadataWriter {
	if s.kept != nil {
		return s.kept
	}
	s.kept = &metadataWriter{left: metadataFactor*len(s.source.text) + metadataFloor}
	for _, c := range s.headers {
		if !s.isKept(c) && c.role != "address" {
			continue
		}
		name := shortened(c.Text)
		if slices.Contains(s.kept.names, name) {
			name = fmt.Sprintf("%s (column %d)", name, c.index+1)
		}
		s.kept.columns, s.kept.names = append(s.kept.columns, c), append(s.kept.names, name)
	}
	return s.kept
}

// metadataOf returns a row's other cells, or nil if it has none.
func (s *stopTable) metadataOf(row record) json.RawMessage {
	return s.encode(row, func(_ string, c *column) string { return row.cell(c.index) })
}

// joinMetadata adds the cells of a further order that say something new.
func (s *stopTable) joinMetadata(earlier json.RawMessage, row record) json.RawMessage {
	// Past this length a customer has so many orders that their list serves no one.
	const longest = 4096
	var values map[string]string
	if len(earlier) > longest || earlier != nil && json.Unmarshal(earlier, &values) != nil {
		return earlier
	}
	s.writer().left += len(earlier)
	return s.encode(row, func(name string, c *column) string {
		known, cell := values[name], row.cell(c.index)
		if known == "" || cell == "" {
			return known + cell
		}
		if slices.Contains(strings.Split(known, "; "), cell) {
			return known
		}
		return known + "; " + cell
	})
}

func (s *stopTable) encode(row record, valueOf func(name string, c *column) string) json.RawMessage {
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
		s.Warn("too_much_metadata", "the other columns are too many to keep as metadata, and are left out after line {line}", row.line)
	}
	return append(out, '}')
}
