// Package workbook turns the worksheets of an .xlsx file into CSV text, so that
// one reader serves both.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"priori/internal/text/input"
	"priori/model"
)

// defaultMaxUnpacked holds where the options set no limit, so that a small file cannot take all the memory.
const defaultMaxUnpacked = 1 << 30

// Is reports whether a file is a zip archive, as a workbook is.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Book is an open workbook. It is all in memory, and needs no closing.
type Book struct {
	file     *excelize.File
	options  input.Options
	from1904 bool
	// limit is on the unpacked file, and on its worksheets as text, of which spent bytes have been made.
	limit, spent int64
	hiddenRows   int
}

// Open unpacks a workbook, within the options' limit.
func Open(data []byte, options input.Options) (book *Book, err error) {
	defer refuseOnPanic(&err)
	b := &Book{options: options, limit: cmp.Or(options.MaxUnpacked, defaultMaxUnpacked)}
	if err := b.checkArchive(data); err != nil {
		return nil, err
	}
	// With both limits the same, nothing goes to a temporary file.
	b.file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: b.limit, UnzipXMLSizeLimit: b.limit})
	if err != nil {
		return nil, damaged(err)
	}
	if len(b.Names()) == 0 {
		return nil, input.Unreadable(0, 0, "zip_without_worksheet", "the input is a zip archive with no worksheet in it; send a sheet saved as .xlsx or CSV")
	}
	if properties, err := b.file.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		b.from1904 = *properties.Date1904
	}
	return b, b.markFormats()
}

func damaged(cause any) error {
	return input.Unreadable(0, 0, "damaged_workbook", "the input is not an Excel workbook (.xlsx) that can be read: {cause:.200s}", fmt.Sprint(cause))
}

// refuseOnPanic keeps a file that makes the library panic from ending the program.
func refuseOnPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(cause)
	}
}

// checkArchive adds up the sizes that the archive states. Package zip refuses a part that is longer than stated.
func (b *Book) checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	left := uint64(b.limit)
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return b.tooLarge()
		}
		left -= part.UncompressedSize64
	}
	return nil
}

func (b *Book) tooLarge() error {
	return input.OverLimit(model.Fault{}, "workbook_too_large", "unpacked, the workbook is over the limit of {limit_mb:.4g} MB", float64(b.limit)/(1<<20))
}

// Names lists the worksheets.
func (b *Book) Names() []string { return b.file.GetSheetList() }

// Hidden reports whether a worksheet is hidden.
func (b *Book) Hidden(name string) bool {
	visible, err := b.file.GetSheetVisible(name)
	return err != nil || !visible
}

// A number's format tells whether it is a time or a percentage, and else only rounds and decorates it. The library
// gives a row's cells as formatted text, so each format is replaced: by none, or by one that marks the full number.
const (
	timeMark, percentMark = "\ue000", "\ue001"
	// The ids of those formats are past any that a workbook uses. No format has the last.
	timeFormat, percentFormat, noFormat = 60001, 60002, 60003
)

var (
	// literal is the parts of a format's code that stand for themselves, or name a colour or a locale.
	literal     = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^hms\]][^\]]*\]|\[magenta\]|general`)
	paddedDigit = regexp.MustCompile(`^00+$`)
)

func (b *Book) markFormats() error {
	if styles := b.file.Styles; styles == nil || styles.CellXfs == nil {
		return nil
	}
	for _, mark := range []string{timeMark, percentMark} {
		if _, err := b.file.NewStyle(&excelize.Style{CustomNumFmt: new(`"` + mark + `"0.0000000000`)}); err != nil {
			return damaged(err)
		}
	}
	styles, codes := b.file.Styles, map[int]string{}
	kept := styles.NumFmts.NumFmt[:0]
	for _, custom := range styles.NumFmts.NumFmt {
		codes[custom.NumFmtID] = custom.FormatCode
		switch {
		case strings.Contains(custom.FormatCode, timeMark):
			custom.NumFmtID = timeFormat
		case strings.Contains(custom.FormatCode, percentMark):
			custom.NumFmtID = percentFormat
		case !paddedDigit.MatchString(custom.FormatCode):
			continue
		}
		kept = append(kept, custom)
	}
	styles.NumFmts.NumFmt = kept
	for i := range styles.CellXfs.Xf {
		if id := styles.CellXfs.Xf[i].NumFmtID; id != nil {
			styles.CellXfs.Xf[i].NumFmtID = new(replacement(*id, codes[*id]))
		} else {
			styles.CellXfs.Xf[i].NumFmtID = new(noFormat)
		}
	}
	return nil
}

// replacement returns the format that takes the place of one. A built-in format has an id and no code.
func replacement(id int, code string) int {
	bare := literal.ReplaceAllString(code, "")
	builtInTime := id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58
	switch {
	case paddedDigit.MatchString(code): // It gives a code its leading zeros.
		return id
	case code == "" && builtInTime, strings.ContainsAny(bare, "dmyhsDMYHS"):
		return timeFormat
	case code == "" && (id == 9 || id == 10), strings.Contains(bare, "%"):
		return percentFormat
	}
	return noFormat
}

// plain returns a cell as a CSV file would have it.
func (b *Book) plain(cell string) string {
	// A smaller number of days is a time of day or a duration, not a date in 1900.
	const firstDate = 366
	digits, isTime := strings.CutPrefix(cell, timeMark)
	if !isTime {
		if !strings.Contains(cell, percentMark) {
			return strings.Replace(cell, timeMark, "", 1)
		}
		share, _ := strconv.ParseFloat(strings.Replace(cell, percentMark, "", 1), 64)
		return strconv.FormatFloat(100*share, 'g', 12, 64) + "%"
	}
	days, _ := strconv.ParseFloat(digits, 64)
	seconds := int64(math.Round(days * 24 * 3600))
	if days < firstDate {
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Unix(epoch.Unix()+seconds, 0).UTC().Format(time.DateTime)
}

var quoted = strings.NewReplacer(`"`, `""`, "\r\n", " ", "\n", " ", "\r", " ", "\x00", "")

// Text returns the first rows of a worksheet as CSV, in which a line's number is its row's.
func (b *Book) Text(name string, rows int) (text string, err error) {
	defer refuseOnPanic(&err)
	source, err := b.file.Rows(name)
	if err != nil {
		return "", damaged(err)
	}
	var out []byte
	b.hiddenRows = 0
	merged := filler{b.merges(name), map[int]mergedCell{}}
	for row := 1; row <= rows && source.Next(); row++ {
		hidden := source.GetRowOpts().Hidden
		cells, err := source.Columns()
		if err != nil {
			return "", damaged(err)
		}
		if hidden && len(cells) > 0 {
			b.hiddenRows++
		}
		for i, cell := range merged.fill(row, cells) {
			if i > 0 {
				out = append(out, ',')
			}
			cell = b.plain(cell)
			if strings.ContainsAny(cell, "\",\r\n\x00") {
				cell = `"` + quoted.Replace(cell) + `"`
			}
			out = append(out, cell...)
		}
		out = append(out, '\n')
		// Many cells can refer to one long text.
		if b.spent+int64(len(out)) > b.limit {
			return "", b.tooLarge()
		}
		if err := b.options.Err(); err != nil {
			return "", err
		}
	}
	if err := source.Close(); err != nil {
		return "", damaged(err)
	}
	b.spent += int64(len(out))
	return string(out), nil
}
