package sheet

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/format/internal/workbook"
	"priori/internal/text/fault"
	"priori/internal/text/input"
	"priori/model"
)

// Book is a file of sheets: a workbook, or text, which is one sheet.
type Book struct {
	file string
	// Text is the file decoded, or nil if it is a workbook.
	Text     []byte
	workbook *workbook.Book
	options  input.Options
	// unread are the worksheets that are not hidden and have not been taken.
	unread []string
}

// Open decodes a file. Its name is given only if it stands beside an instance.
func Open(data []byte, file string, options input.Options, r *input.Report) (b *Book, err error) {
	b, r.Within = &Book{file: file, options: options}, model.Fault{File: file}
	if !workbook.Is(data) {
		b.Text, err = input.Decode(data, options.Encoding, r)
		return b, input.InFile(file, err)
	}
	if b.workbook, err = workbook.Open(data, options); err != nil {
		return nil, input.InFile(file, err)
	}
	// Only the first worksheets are searched. The option sheet can name any other.
	const mostSheets = 50
	names := b.workbook.Names()
	b.unread = slices.DeleteFunc(names[:min(len(names), mostSheets)], b.workbook.Hidden)
	return b, nil
}

var (
	separatorHint = regexp.MustCompile(`^(?i)"?sep=.?"?\n`)
	openingFence  = regexp.MustCompile("^```[a-z]*\n")
)

// onlySheet returns a text file's. Excel's hint of the separator and a Markdown fence become empty lines, so that the others keep their numbers.
func (b *Book) onlySheet() cells.Source {
	text := string(b.Text)
	if fence := openingFence.FindString(text); fence != "" {
		text = strings.TrimSuffix(strings.TrimRight(text[len(fence)-1:], " \n"), "```")
	}
	if hint := separatorHint.FindString(text); hint != "" {
		text = text[len(hint)-1:]
	}
	return cells.Source{File: b.file, Text: text}
}

func (b *Book) take(name string, r *input.Report) (cells.Source, error) {
	b.unread = slices.DeleteFunc(b.unread, func(other string) bool { return other == name })
	text, err := b.workbook.Text(name, math.MaxInt)
	r.Within = model.Fault{File: b.file, Sheet: name}
	if hidden := b.workbook.HiddenRows(); hidden > 0 {
		r.Warn("hidden_rows_read", "{count} rows are hidden or filtered out, and are read like the others; delete them if they do not count", hidden)
	}
	if cell := b.workbook.Uncalculated(name); cell != "" {
		r.Ask(model.Fault{}, "", "formula_without_value",
			"what is the value of the formula in {cell}? The file has none, and such cells were read as empty. Open it in a spreadsheet program and save it again", cell)
	}
	return cells.Source{File: b.file, Sheet: name, Text: text}, input.InFile(b.file, err)
}

// peek returns a worksheet's first rows. One that cannot be read is empty, and fails when it is taken.
func (b *Book) peek(name string) cells.Source {
	text, _ := b.workbook.Text(name, cells.TopRows)
	return cells.Source{File: b.file, Sheet: name, Text: text}
}

// hasRows reports whether a worksheet has more than a header.
func (b *Book) hasRows(name string) bool {
	return strings.Contains(strings.Trim(b.peek(name).Text, "\n"), "\n")
}

// fits reports whether a worksheet has a header of a schema's, and a row below it.
func (b *Book) fits(name string, s *cells.Schema, named string) bool {
	t, err := cells.Open(b.peek(name), s, named, b.options, &input.Report{})
	if err != nil && s == ordersSchema {
		return b.fits(name, pivotSchema, named)
	}
	return err == nil && t.EachRow(func(cells.Row) error { return nil }) == nil && t.Readings[0].Rows > 0
}

// sheetsNamed returns the unread worksheets whose names fit a pattern.
func (b *Book) sheetsNamed(patterns ...header.Pattern) []string {
	return slices.DeleteFunc(slices.Clone(b.unread), func(name string) bool { return !header.Parse(name).Fits(patterns...) })
}

// choose returns the sheet to read by a schema: the one that the option sheet names, or else the best that fits.
// named is the option that names its columns. Worksheets whose names fit others are tried last.
func (b *Book) choose(s *cells.Schema, sheet, named string, r *input.Report, others ...header.Pattern) (cells.Source, error) {
	if b.workbook == nil {
		return b.onlySheet(), nil
	}
	all := b.workbook.Names()
	if sheet != "" {
		i := slices.IndexFunc(all, func(name string) bool { return cells.SameName(name, sheet) })
		if i < 0 {
			return cells.Source{}, fault.Parameter("sheet", "unknown_worksheet", "the workbook has no worksheet {sheet:short}, only {sheets:some}", sheet, all)
		}
		return b.take(all[i], r)
	}
	last := b.sheetsNamed(others...)
	plain := slices.DeleteFunc(slices.Clone(b.unread), func(name string) bool { return slices.Contains(last, name) })
	for _, names := range [][]string{b.sheetsNamed(s.SheetNames...), plain, last} {
		if len(b.unread) > 1 {
			names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !b.fits(name, s, named) })
		}
		if len(names) > 1 {
			r.Ask(model.Fault{File: b.file}, "sheet", "ambiguous_worksheet", "the worksheets {sheets:some} could each be the {kind}, and the first was read; choose one with sheet=NAME",
				names, s.Kind)
		}
		if len(names) > 0 {
			return b.take(names[0], r)
		}
	}
	// None fits, and the likeliest will say why.
	return b.take(slices.Concat(b.sheetsNamed(s.SheetNames...), plain, all)[0], r)
}
