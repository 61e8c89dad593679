package sheet

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"priori/internal/text/fault"

	"priori/format/internal/header"
	"priori/format/internal/workbook"
	"priori/internal/text/input"
	"priori/model"
)

// source is one sheet as text. Its file is named only if it was given beside the instance, and its sheet only in a workbook.
type source struct{ file, sheet, text string }

func (s source) separators() string {
	if s.sheet != "" {
		return ","
	}
	return separators
}

// Book is a file of sheets: a workbook, or text, which is one sheet.
type Book struct {
	file string
	// Text is the file decoded, or nil if it is a workbook.
	Text     []byte
	workbook *workbook.Book
	options  input.Options
	// unread are the worksheets that are in sight and have not been taken.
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
	// So many worksheets are looked into. Any other can be named.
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
func (b *Book) onlySheet() source {
	text := string(b.Text)
	if fence := openingFence.FindString(text); fence != "" {
		text = strings.TrimSuffix(strings.TrimRight(text[len(fence)-1:], " \n"), "```")
	}
	if hint := separatorHint.FindString(text); hint != "" {
		text = text[len(hint)-1:]
	}
	return source{file: b.file, text: text}
}

func (b *Book) take(name string, r *input.Report) (source, error) {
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
	return source{b.file, name, text}, input.InFile(b.file, err)
}

// peek returns a worksheet's first rows. One that cannot be read is empty, and fails when it is taken.
func (b *Book) peek(name string) source {
	text, _ := b.workbook.Text(name, headerWithin+sampleRows)
	return source{b.file, name, text}
}

// fits reports whether a worksheet has a header of a schema's, and a row below it.
func (b *Book) fits(name string, s *schema, named string) bool {
	t, err := openTable(b.peek(name), s, named, b.options, &input.Report{})
	if err != nil && s == ordersSchema {
		return b.fits(name, pivotSchema, named)
	}
	return err == nil && t.each(func(record) error { return nil }) == nil && t.Readings[0].Rows > 0
}

// called returns the unread worksheets whose names fit a pattern.
func (b *Book) called(patterns ...header.Pattern) []string {
	return slices.DeleteFunc(slices.Clone(b.unread), func(name string) bool { return !header.Parse(name).Fits(patterns...) })
}

// choose returns the sheet to read by a schema: the one that the option sheet names, or else the best that fits.
// named is the option that names its columns. Worksheets called as in others are the last resort.
func (b *Book) choose(s *schema, sheet, named string, r *input.Report, others ...header.Pattern) (source, error) {
	if b.workbook == nil {
		return b.onlySheet(), nil
	}
	all := b.workbook.Names()
	if sheet != "" {
		i := slices.IndexFunc(all, func(name string) bool { return sameName(name, sheet) })
		if i < 0 {
			return source{}, fault.Parameter("sheet", "unknown_worksheet", "the workbook has no worksheet {sheet:short}, only {sheets:some}", sheet, all)
		}
		return b.take(all[i], r)
	}
	last := b.called(others...)
	plain := slices.DeleteFunc(slices.Clone(b.unread), func(name string) bool { return slices.Contains(last, name) })
	for _, names := range [][]string{b.called(s.sheetNames...), plain, last} {
		if len(b.unread) > 1 {
			names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !b.fits(name, s, named) })
		}
		if len(names) > 1 {
			r.Ask(model.Fault{File: b.file}, "sheet", "ambiguous_worksheet", "the worksheets {sheets:some} could each be the {kind}, and the first was read; choose one with sheet=NAME",
				names, s.kind)
		}
		if len(names) > 0 {
			return b.take(names[0], r)
		}
	}
	// None fits, and the likeliest will say why.
	return b.take(slices.Concat(b.called(s.sheetNames...), plain, all)[0], r)
}
