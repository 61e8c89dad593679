package cells

import (
	"iter"
	"slices"
	"strings"

	"priori/internal/text/input"
	"priori/internal/text/spelling"
)

// Grid is a square matrix with a row for each origin.
type Grid struct {
	*Table
	// Corner is the cell before the names. A grid with no names has none, and its header is its first row.
	Corner string
	// Title is the first cell above them.
	Title string
	Names []string
}

// OpenGrid finds the row of names above a square of numbers, or reports false.
func OpenGrid(from Source, options input.Options, r *input.Report) (Grid, bool) {
	t := &Table{Report: r, Source: from, Options: options}
	if from.CheckWidth() != nil {
		return Grid{}, false
	}
	for _, separator := range from.Separators() {
		rows, _ := from.FirstRows(separator)
		for i := range min(len(rows)-1, headerWithin) {
			if !namesRowsBelow(rows[i].Cells, rows[i+1:]) {
				continue
			}
			t.Separator, t.HeaderLine, t.reader = separator, rows[i].Line, t.Source.newReader(separator)
			var cells []string
			for range i + 1 {
				cells, _ = t.reader.Read() // These rows have been read once already.
			}
			g := Grid{Table: t, Corner: Clean(cells[0])}
			if i > 0 {
				g.Title = rows[0].Cell(0)
			}
			for _, name := range cells[1:] {
				g.Names = append(g.Names, Clean(name))
			}
			for g.Names[len(g.Names)-1] == "" {
				g.Names = g.Names[:len(g.Names)-1]
			}
			return g, true
		}
	}
	return Grid{}, false
}

// namesRowsBelow reports whether the first few rows below a row start with different names from it.
func namesRowsBelow(names []string, below []Row) bool {
	const fewest, checked = 2, 5
	if len(names) <= fewest || len(names) == mostColumns && len(below) < checked {
		return false
	}
	index, found := spelling.NewIndex(slices.DeleteFunc(slices.Clone(names[1:]), IsBlank)), map[string]bool{}
	rows := slices.DeleteFunc(slices.Clone(below), func(row Row) bool { return strings.Join(row.Cells, "") == "" })
	rows = rows[:min(len(rows), checked)]
	for _, row := range rows {
		if name, ok := index.Find(row.Cell(0)); ok {
			found[name] = true
		}
	}
	// Among enough names, one that is misspelt, or a row of totals, leaves no doubt.
	if unknown := len(rows) - len(found); unknown > 1 || unknown == 1 && len(found) <= fewest {
		return false
	}
	// A matrix with no names starts with a zero, as does its diagonal.
	return len(rows) >= fewest && (names[0] != "0" || rows[0].Cell(1) != "0" || rows[1].Cell(2) != "0")
}

// IsMatrix reports whether a sheet is a [Grid] with names.
func IsMatrix(from Source) bool {
	_, ok := OpenGrid(from, input.Options{}, &input.Report{})
	return ok
}

// OpenUnnamedGrid finds a square of numbers with no names.
func OpenUnnamedGrid(from Source, size int, options input.Options, r *input.Report) (Grid, bool) {
	t := &Table{Report: r, Source: from, Options: options, HeaderLine: 1}
	for _, separator := range from.Separators() {
		if rows, widths := from.FirstRows(separator); len(rows) > 0 && widths[0] == size && IsFigure(rows[0].Cell(min(size, mostColumns)-1)) {
			t.Separator, t.reader = separator, t.Source.newReader(separator)
			return Grid{Table: t}, true
		}
	}
	return Grid{}, false
}

// IsSquare reports whether a sheet starts as a matrix with no names does: with numbers, and zeros on the diagonal.
func IsSquare(from Source) bool {
	return from.CheckWidth() == nil && strings.ContainsFunc(from.Separators(), func(separator rune) bool {
		rows, _ := from.FirstRows(separator)
		for i, row := range rows {
			if value, err := ParseNumber(row.Cell(i), Point); err != nil || value != 0 {
				return false
			}
		}
		return len(rows) > 1
	})
}

// Lines yields the number and the cells of each line below the names, until the options' context ends. The cells are reused, and not yet cleaned.
func (g Grid) Lines() iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		for {
			cells, err := g.reader.Read()
			if err != nil || g.Options.Err() != nil {
				return
			}
			if line, _ := g.reader.FieldPos(0); !yield(line, cells) {
				return
			}
		}
	}
}
