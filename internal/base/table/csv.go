package table

import (
	"bufio"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// WriteCSV writes rows after a byte-order mark, so that spreadsheets take them for UTF-8.
func WriteCSV(w io.Writer, rows [][]any) error {
	out := bufio.NewWriter(w)
	_, _ = out.WriteString("\ufeff") // Flush returns any error.
	for _, cells := range rows {
		fields := make([]string, len(cells))
		for i, cell := range cells {
			if fields[i] = Text(cell); cell == fields[i] {
				fields[i] = quoted(guard(fields[i]))
			}
		}
		_, _ = out.WriteString(strings.Join(fields, ",") + "\n")
	}
	return out.Flush()
}

// quoted quotes more than encoding/csv does: in much of the world a spreadsheet splits at a semicolon.
func quoted(text string) string {
	if first, _ := utf8.DecodeRuneInString(text); !strings.ContainsAny(text, ",;\t\"\r\n") && !unicode.IsSpace(first) {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

const formulaSigns = "=+@＝＋－＠-"

// A spreadsheet that splits at a semicolon or a tab does not see the quotes of a field in the middle of
// a line. So a cell may also start after one of those, or after a line break.
var (
	innerFormula        = regexp.MustCompile(`([;\t\r\n])(['"]*[` + formulaSigns + `])`)
	guardedInnerFormula = regexp.MustCompile(`([;\t\r\n])'(['"]*[` + formulaSigns + `])`)
)

// guard puts an apostrophe wherever a spreadsheet could take what follows for a formula.
func guard(text string) string {
	if text = innerFormula.ReplaceAllString(text, "$1'$2"); startsLikeFormula(text) {
		return "'" + text
	}
	return text
}

// Unguard returns the text that [WriteCSV] was given for a field.
func Unguard(field string) string {
	if !strings.Contains(field, "'") {
		return field
	}
	if rest, ok := strings.CutPrefix(field, "'"); ok && startsLikeFormula(rest) {
		field = rest
	}
	return guardedInnerFormula.ReplaceAllString(field, "$1$2")
}

func startsLikeFormula(text string) bool {
	return strings.IndexAny(strings.TrimLeft(text, "' "), formulaSigns+"\t\r\n") == 0
}
