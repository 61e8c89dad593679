// Package spelling matches names that look the same and differ in their bytes,
// as they do between programs: in how an accent is encoded, or in the kind of a space.
package spelling

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Book holds the spelling that each name is known by.
type Book map[string]string

// Usual returns the known spelling of a name. A new name becomes known as it is written.
func (b Book) Usual(name string) string {
	if usual, known := b[name]; known {
		return usual
	}
	key := appearance(name)
	if _, known := b[key]; !known {
		b[key] = name
	}
	return b[key]
}

// appearance is the same for names that look the same.
func appearance(name string) string { return strings.Map(plainSpace, norm.NFC.String(name)) }

func plainSpace(r rune) rune {
	if unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}
