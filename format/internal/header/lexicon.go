package header

import (
	_ "embed"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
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
			// Huber is no hub.
			if rest == "" && (ending == "" || ending == "s" || !first.means("depot")) {
				return []word{first}
			}
			if others := segment(rest, false); others != nil {
				return append([]word{first}, others...)
			}
		}
	}
	return nil
}

// sortedWords are the lexicon's, so that those that start alike stand together.
var sortedWords = sync.OnceValue(func() []string { return slices.Sorted(maps.Keys(lexicon())) })

// meaningsFrom returns the meanings of the words that start with a stem, and go on for at most so many letters.
func meaningsFrom(stem string, mostLetters int) []string {
	var meanings []string
	first, _ := slices.BinarySearch(sortedWords(), stem)
	for _, known := range sortedWords()[first:] {
		if !strings.HasPrefix(known, stem) {
			break
		}
		if len(known) <= len(stem)+mostLetters {
			meanings = append(meanings, lexicon()[known]...)
		}
	}
	// Cells are searched for these, and a wrong guess would change a row.
	return slices.DeleteFunc(meanings, func(meaning string) bool {
		return strings.Contains(meaning, " ") || slices.Contains([]string{"filler", "depot", "total", "yes", "no", "nothing", "weekday"}, meaning)
	})
}

// heads are the meanings that the last part of a compound keeps when its first part is not known.
var heads = []string{"time", "window", "duration", "weight", "quantity", "pallets", "capacity", "date"}

// guess reads a word that is not in the lexicon: as an abbreviation, as a known word with another ending, or as a compound that ends in one.
func guess(text string, isShortened bool) []word {
	const shortestStem, longestEnding, shortestHead, mostMeanings = 6, 2, 4, 6
	if isShortened && len(text) > 1 {
		meanings := meaningsFrom(text, longest)
		slices.Sort(meanings)
		if meanings = slices.Compact(meanings); len(meanings) > 0 && (len(meanings) == 1 || len(text) > 2 && len(meanings) <= mostMeanings) {
			return []word{{text, meanings}}
		}
	}
	for end := len(text); end >= max(shortestStem, len(text)-longestEnding); end-- {
		if meanings := meaningsFrom(text[:end], longestEnding); len(meanings) > 0 {
			return []word{{text, meanings}}
		}
	}
	for start := shortestHead; start < len(text); start++ {
		if head := (word{text[start:], lexicon()[text[start:]]}); head.means(heads...) && (len(head.text) >= shortestHead || head.text == "tid") {
			return []word{{text: text[:start]}, head}
		}
	}
	return []word{{text: text}}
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
