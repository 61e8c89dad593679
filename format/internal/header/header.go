// Package header tells what the words of a column's name mean, in any case style
// and in the languages of words.txt. "Kundennummer", "customerNo" and "N° client"
// all fit the [Pattern] "party number".
package header

import (
	_ "embed"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

//go:embed words.txt
var wordList string

// lexicon has each word's meanings.
var lexicon = sync.OnceValue(func() map[string][]string {
	all := map[string][]string{}
	for line := range strings.Lines(wordList) {
		if meaning, words, ok := strings.Cut(line, ":"); ok && line[0] != '#' {
			for word := range strings.FieldsSeq(words) {
				all[fold(word)] = append(all[fold(word)], meaning)
			}
		}
	}
	return all
})

// Header is a name, taken apart.
type Header struct {
	Text  string
	words []word
	// Ordinal is the number in a name such as "window 2", or 0.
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
	symbols   = strings.NewReplacer("%", " pct ", "#", " no ", "№", " no ", "º", " ", "€", " eur ", "$", " usd ", "£", " gbp ", "n/a", "na", "N/A", "na")
	compounds = regexp.MustCompile(`(?i)(^|[^a-z])(km[/_ ][hu]|m/s|m[3³]|wgs ?84|(?:ship|sold)[-_ ]?to)($|[^a-z])`)
	letters   = strings.NewReplacer("ß", "ss", "ø", "o", "æ", "ae", "ł", "l", "đ", "d", "ı", "i", "œ", "oe", "ς", "σ")
)

// Parse takes a name apart.
func Parse(text string) Header {
	h := Header{Text: text}
	if len(text) > longest {
		return h
	}
	for _, part := range split(compounds.ReplaceAllStringFunc(symbols.Replace(text), spellOut)) {
		part = fold(part)
		switch {
		case len(part) == 1 && part[0] >= '1' && part[0] <= '9':
			h.Ordinal = int(part[0] - '0')
		case segment(part, true) != nil:
			h.words = append(h.words, segment(part, true)...)
		default:
			h.words = append(h.words, word{text: part})
		}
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

// endings make a plural, or link the parts of a compound.
var endings = []string{"", "s", "n", "e", "es", "en", "er"}

// shortParts are the only words of under three letters that a compound may have. Others would turn up in any word.
var shortParts = []string{"id", "nr", "no", "tw", "kd", "kg", "km", "up", "to", "is", "x", "y"}

// segment returns the known words that a text is made of, longest first, or nil.
func segment(text string, whole bool) []word {
	const shortestPart, longestCompound = 3, 32
	if meanings := lexicon()[text]; meanings != nil && whole {
		return []word{{text, meanings}}
	}
	for end := len(text); end > 0 && len(text) <= longestCompound; end-- {
		first := word{text[:end], lexicon()[text[:end]]}
		short := end < shortestPart
		// A single letter stands only before a longer word, as in xcoord, or after one.
		if first.meanings == nil || short && !slices.Contains(shortParts, first.text) || end == 1 && len(text) > 1 && !whole {
			continue
		}
		for _, ending := range endings {
			rest, ok := strings.CutPrefix(text[end:], ending)
			if !ok || short && ending != "" {
				continue
			}
			if rest == "" {
				return []word{first}
			}
			if others := segment(rest, false); others != nil {
				return append([]word{first}, others...)
			}
		}
	}
	return nil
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

// Month returns the number of the month that a word names, or 0.
func Month(word string) int {
	for _, meaning := range lexicon()[fold(word)] {
		if digits, ok := strings.CutPrefix(meaning, "month "); ok {
			number, _ := strconv.Atoi(digits)
			return number
		}
	}
	return 0
}

// wordsOf has the words of each meaning.
var wordsOf = sync.OnceValue(func() map[string][]string {
	all := map[string][]string{}
	for word, meanings := range lexicon() {
		for _, meaning := range meanings {
			all[meaning] = append(all[meaning], word)
		}
	}
	return all
})

// Mentions reports whether a word with a meaning stands anywhere in a text. It is far
// quicker than [Parse], and rules out most of a column's cells.
func Mentions(text, meaning string) bool {
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		text = fold(text)
	}
	text = strings.ToLower(text)
	return slices.ContainsFunc(wordsOf()[meaning], func(word string) bool { return strings.Contains(text, word) })
}
