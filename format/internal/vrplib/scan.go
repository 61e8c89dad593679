package vrplib

import (
	"cmp"
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"

	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/model"
)

// entry is a VRPLIB key with its value, or a section with its lines.
type entry struct {
	name, text string
	line       int // where the name stands, and text starts
}

func (e entry) place() model.Fault { return model.Fault{Line: e.line} }

// keyword matches a line's first name, with whatever kind of space stands before it.
var keyword = regexp.MustCompile(`^[^A-Za-z]*([A-Za-z][A-Za-z0-9_]*)\s*:?[ \t]*`)

// scan cuts the text at its keywords. It keeps no more than slices of the
// text, so a file costs memory only for the data that it really has.
func scan(text string) ([]entry, error) {
	const mostEntries = 200
	var entries []entry
	section := -1 // the offset where the open section's text starts
	offset, number := 0, 0
	for line := range strings.Lines(text) {
		start := offset
		offset, number = offset+len(line), number+1
		trimmed := strings.TrimSpace(line)
		if trimmed == "" || trimmed[0] == '#' {
			continue
		}
		if first := trimmed[0] | 0x20; first < 'a' || first > 'z' {
			if section < 0 {
				return nil, input.Unreadable(number, 1, "vrplib_text_outside_section", "{text:short} stands outside any section", trimmed)
			}
			entries[len(entries)-1].text = text[section:offset]
			continue
		}
		match := keyword.FindStringSubmatch(line)
		e := entry{name: strings.ToUpper(match[1]), text: strings.TrimSpace(line[len(match[0]):]), line: number}
		if e.name == "EOF" {
			break
		}
		section = -1
		if strings.HasSuffix(e.name, "_SECTION") {
			section = start + len(strings.TrimRight(match[0], "\n"))
		}
		entries = append(entries, e)
		if len(entries) > mostEntries {
			return nil, input.Unreadable(number, 1, "vrplib_too_many_keywords", "more than {limit} keywords", mostEntries)
		}
	}
	return entries, nil
}

// word is a run of text between spaces, and its place.
type word struct {
	text         string
	line, column int
}

func (w word) place() model.Fault { return model.Fault{Line: w.line, Column: w.column} }

// words yields the words of a text that starts on a line, leaving out # comments.
func words(text string, line int) iter.Seq[word] {
	return func(yield func(word) bool) {
		for rest := range strings.Lines(text) {
			rest, _, _ = strings.Cut(rest, "#")
			column := 1
			for field := range strings.FieldsSeq(rest) {
				skipped := strings.Index(rest, field)
				if !yield(word{field, line, column + skipped}) {
					return
				}
				rest, column = rest[skipped+len(field):], column+skipped+len(field)
			}
			line++
		}
	}
}

// rows yields the words of each line that has any, up to a limit per line. The slice is reused.
func rows(text string, line, widest int) iter.Seq[[]word] {
	return func(yield func([]word) bool) {
		var row []word
		for w := range words(text, line) {
			if len(row) > 0 && w.line != row[0].line {
				if !yield(row) {
					return
				}
				row = row[:0]
			}
			if len(row) <= widest {
				row = append(row, w)
			}
		}
		if len(row) > 0 {
			yield(row)
		}
	}
}

// faulter is a report, or a reader that has one.
type faulter interface {
	Fault(at model.Fault, code message.Code, template string, args ...any)
}

// numberIn reads a word as a number. If it is none, it reports a fault and returns 0.
func numberIn(r faulter, w word) float64 {
	value, err := strconv.ParseFloat(w.text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		r.Fault(w.place(), "not_a_number", "{text:short} is not a number", w.text)
		return 0
	}
	return value
}

// numberNames has the English for what a whole number stands for, unless that is a keyword.
var numberNames = map[string]string{
	"row": "the number", "depot": "the depot", "client": "the client", "node": "the node", "stop": "the stop",
	"set": "the next set's number", "vehicles": "the number of vehicles", "customer": "the customer's number",
}

// wholeIn reads a word as a whole number from low to high. what is a keyword, or a key of numberNames.
func wholeIn(r faulter, w word, what string, low, high int) (int, bool) {
	value, err := strconv.ParseFloat(w.text, 64)
	if err != nil || value != math.Trunc(value) || value < float64(low) || value > float64(high) {
		r.Fault(w.place(), "whole_number_out_of_range", "{field} {text:short} is not a whole number from {least} to {most}",
			message.As(what, cmp.Or(numberNames[what], what)), w.text, low, high)
		return 0, false
	}
	return int(value), true
}
