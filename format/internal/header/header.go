// Package header tells what the words of a column's name mean, in any case style
// and in the languages of words.txt. "Kundennummer", "customerNo" and "N° client"
// all fit the [Pattern] "party number".
package header

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Header is a name, taken apart.
type Header struct {
	Text  string
	words []word
	// Ordinal is the number in a name such as "window 2", or 0. The afternoon is the second of a day.
	Ordinal int
}

type word struct {
	text     string
	meanings []string
}

func (w word) means(meanings ...string) bool {
	return slices.ContainsFunc(meanings, func(meaning string) bool { return slices.Contains(w.meanings, meaning) })
}

// unit returns the unit that a word names, if it names one.
func (w word) unit() string {
	for _, meaning := range w.meanings {
		if unit, ok := strings.CutPrefix(meaning, "unit "); ok {
			return unit
		}
	}
	return ""
}

// longest is the most bytes in a name. More is a sentence.
const longest = 120

var (
	// symbols are units and signs that splitting at punctuation would lose.
	symbols = strings.NewReplacer("%", " pct ", "#", " no ", "№", " no ", "º", " ", "€", " eur ", "$", " usd ", "£", " gbp ", "UoM", "uom", "n/a", "na", "N/A", "na",
		"t/m", " until ", "T/m", " until ", "Q.tà", "qta", "q.tà", "qta", "Q.ta", "qta", "Q.TA", "qta")
	compounds = regexp.MustCompile(`(?i)(^|[^a-z])(km[/_ ][hu]|m/s|m[3³]|wgs ?84|(?:ship|sold|sell|bill)[-_ ]?to)($|[^a-z])`)
	letters   = strings.NewReplacer("ß", "ss", "ø", "o", "æ", "ae", "ł", "l", "đ", "d", "ı", "i", "œ", "oe", "ς", "σ")
)

// Parse takes a name apart.
func Parse(text string) Header {
	h := Header{Text: text}
	if len(text) > longest {
		return h
	}
	for _, part := range split(compounds.ReplaceAllStringFunc(symbols.Replace(text), spellOut)) {
		isShortened := strings.Contains(text, part+".")
		part = fold(part)
		switch known := segment(part, true); {
		case len(part) == 1 && part[0] >= '1' && part[0] <= '9':
			h.Ordinal = int(part[0] - '0')
		case known != nil:
			h.words = append(h.words, known...)
		default:
			h.words = append(h.words, guess(part, isShortened)...)
		}
	}
	if h.Has("afternoon") && h.Ordinal == 0 {
		h.Ordinal = 2
	}
	h.dropFalseEnds()
	return h
}

// dropFalseEnds keeps "de" in "hora de entrega", and "min" in "time (min)", from meaning the start of a window.
func (h Header) dropFalseEnds() {
	for i, w := range h.words {
		if w.means("filler") && i > 0 && i < len(h.words)-1 || w.text == "min" && i > 0 && !h.Has("window") {
			h.words[i].meanings = slices.DeleteFunc(slices.Clone(w.meanings), func(meaning string) bool { return meaning == "from" || meaning == "until" })
		}
	}
}

// spellOut makes one word of a match of compounds.
func spellOut(match string) string {
	m := compounds.FindStringSubmatch(match)
	word := "shipto"
	switch lower := strings.ToLower(m[2]); {
	case strings.HasPrefix(lower, "km"):
		word = "kmh"
	case lower == "m/s":
		word = "mps"
	case lower[0] == 'm':
		word = "cbm"
	case lower[0] == 'w':
		word = "wgs"
	case lower[0] == 'b':
		word = "billto"
	}
	return m[1] + " " + word + " " + m[3]
}

// split cuts at punctuation, between letters and digits, and at the humps of camelCase and XMLCase.
func split(text string) []string {
	var parts []string
	for _, run := range strings.FieldsFunc(norm.NFC.String(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		runes, start := []rune(run), 0
		for i := 1; i < len(runes); i++ {
			before, now := runes[i-1], runes[i]
			startsWord := unicode.IsLower(before) || i+2 < len(runes) && unicode.IsLower(runes[i+1])
			if unicode.IsDigit(before) != unicode.IsDigit(now) || unicode.IsUpper(now) && startsWord {
				parts, start = append(parts, string(runes[start:i])), i
			}
		}
		parts = append(parts, string(runes[start:]))
	}
	return parts
}

// fold puts a word in lower case, and takes off its accents.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(letters.Replace(strings.ToLower(text))))
}

// Has reports whether some word has one of the meanings.
func (h Header) Has(meanings ...string) bool { return h.Index(meanings...) >= 0 }

// Index returns the position of the first word that has one of the meanings, or −1.
func (h Header) Index(meanings ...string) int {
	return slices.IndexFunc(h.words, func(w word) bool { return w.means(meanings...) })
}

// Is reports whether there are words, and all have the meaning.
func (h Header) Is(meaning string) bool {
	return len(h.words) > 0 && !slices.ContainsFunc(h.words, func(w word) bool { return !w.means(meaning) })
}

// Units returns the units that the words name, the last first.
func (h Header) Units() []string {
	var units []string
	for i, w := range slices.Backward(h.words) {
		// At the start, "min" is a minimum.
		if unit := w.unit(); unit != "" && (i > 0 || w.text != "min" || len(h.words) == 1) {
			units = append(units, unit)
		}
	}
	return units
}

// Without returns the words that have none of the meanings and are no unit.
func (h Header) Without(meanings ...string) string {
	var rest []string
	for _, w := range h.words {
		if !w.means(meanings...) && !w.means("filler") && w.unit() == "" {
			rest = append(rest, w.text)
		}
	}
	return strings.Join(rest, " ")
}

// Known reports whether any word has a meaning.
func (h Header) Known() bool {
	return slices.ContainsFunc(h.words, func(w word) bool { return w.meanings != nil })
}

// AllKnown reports whether there are words, and each has a meaning.
func (h Header) AllKnown() bool {
	return len(h.words) > 0 && !slices.ContainsFunc(h.words, func(w word) bool { return w.meanings == nil })
}
