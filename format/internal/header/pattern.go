package header

import (
	"slices"
	"strings"
)

// Pattern lists the meanings that a name must have, each in a word of its own, and after
// a slash those that it may have besides. "code|number" is either, and "*" is any word.
// "unit:km" is a word for that unit. Units, and words such as "of", may always stand in a name.
type Pattern string

// Fits reports whether a name fits any of the patterns.
func (h Header) Fits(patterns ...Pattern) bool {
	return len(h.words) > 0 && slices.ContainsFunc(patterns, h.fits)
}

func (h Header) fits(pattern Pattern) bool {
	must, may, _ := strings.Cut(string(pattern), "/")
	return cover(h.words, strings.Fields(must), strings.Fields(may))
}

// cover finds a word for each needed meaning, such that the words left over are all allowed.
func cover(words []word, needed, allowed []string) bool {
	if len(needed) == 0 {
		return slices.Contains(allowed, "*") || !slices.ContainsFunc(words, func(w word) bool {
			return !w.means(allowed...) && !w.means("filler") && w.unit() == ""
		})
	}
	meanings := strings.Split(strings.ReplaceAll(needed[0], ":", " "), "|")
	for i, w := range words {
		if w.means(meanings...) && cover(slices.Concat(words[:i], words[i+1:]), needed[1:], slices.Concat(allowed, meanings)) {
			return true
		}
	}
	return false
}
