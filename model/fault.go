package model

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Fault is one thing wrong with an input: its place and its cause. The place is
// a JSON pointer into the instance, a line and column counted from 1, or both; or
// it is the name of an option.
type Fault struct {
	Parameter string `json:"parameter,omitempty"`
	Pointer   string `json:"pointer,omitempty"`
	Line      int    `json:"line,omitempty"`
	Column    int    `json:"column,omitempty"`
	Message   string `json:"message"`
	// File is set if the place is in a file that was given beside the instance, and Sheet if it is in a workbook.
	File  string `json:"file,omitempty"`
	Sheet string `json:"sheet,omitempty"`
	// Question marks a doubt about how to read the input. Parameter is then the option that answers it, if one does.
	Question bool `json:"question,omitempty"`
}

// String gives the place, then the cause.
func (f Fault) String() string {
	rest := f
	switch {
	case f.File != "":
		rest.File = ""
		return f.File + ": " + rest.String()
	case f.Sheet != "":
		rest.Sheet = ""
		return fmt.Sprintf("sheet %q, %s", f.Sheet, rest)
	case f.Line > 0 && f.Column > 0:
		return fmt.Sprintf("line %d, column %d: %s", f.Line, f.Column, f.Message)
	case f.Line > 0:
		return fmt.Sprintf("line %d: %s", f.Line, f.Message)
	case f.Parameter != "":
		return f.Parameter + ": " + f.Message
	case f.Pointer != "":
		return f.Pointer + ": " + f.Message
	}
	return f.Message
}

// Faults is the error for an input that is readable but wrong, or plainly infeasible.
type Faults []Fault

// Error lists the faults, one to a line.
func (fs Faults) Error() string {
	lines := make([]string, len(fs))
	for i, f := range fs {
		lines[i] = f.String()
	}
	return strings.Join(lines, "\n")
}

// maxFaults keeps the report on a wholly wrong matrix to a readable size.
const maxFaults = 1000

func (fs *Faults) add(pointer, format string, args ...any) {
	switch {
	case len(*fs) < maxFaults:
		*fs = append(*fs, Fault{Pointer: pointer, Message: fmt.Sprintf(format, args...)})
	case len(*fs) == maxFaults:
		*fs = append(*fs, Fault{Pointer: pointer, Message: fmt.Sprintf("the list ends after %d faults; there are more from here on", maxFaults)})
	}
}

// figure prints a computed number without its rounding noise.
func figure(v float64) string {
	if math.Abs(v) >= 1e7 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 8, 64)
}

// some quotes the first few ids and counts the rest.
func some(ids []string) string {
	const shown = 5
	quoted := make([]string, 0, shown)
	for _, id := range ids[:min(len(ids), shown)] {
		quoted = append(quoted, strconv.Quote(id))
	}
	list := strings.Join(quoted, ", ")
	if len(ids) > shown {
		list += fmt.Sprintf(" and %d more", len(ids)-shown)
	}
	return list
}

func percent(share float64) string { return fmt.Sprintf("%.3g%%", 100*share) }
