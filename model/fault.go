package model

import (
	"fmt"
	"strings"

	"priori/internal/base/message"
)

// Fault is one thing wrong with an input: its place and its cause. The place is
// a JSON pointer into the instance, a line and column counted from 1, or both; or
// it is the name of an option. A warning has the same form, and often no place.
type Fault struct {
	Parameter string `json:"parameter,omitempty"`
	Pointer   string `json:"pointer,omitempty"`
	Line      int    `json:"line,omitempty"`
	Column    int    `json:"column,omitempty"`
	// Code says what kind of fault it is, and never changes. Message says it in English, with its Values.
	Code    string `json:"code"`
	Values  Values `json:"values,omitempty"`
	Message string `json:"message"`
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

func (fs *Faults) add(pointer string, code message.Code, template string, args ...any) {
	if len(*fs) <= maxFaults {
		fs.addMessage(pointer, message.New(code, template, args...))
	}
}

func (fs *Faults) addMessage(pointer string, m message.Message) {
	if len(*fs) == maxFaults {
		m = message.New("too_many_faults", "the list ends after {limit} faults; there are more from here on", maxFaults)
	}
	if len(*fs) <= maxFaults {
		*fs = append(*fs, faultAt(pointer, m))
	}
}

func faultAt(pointer string, m message.Message) Fault {
	return Fault{Pointer: pointer, Code: string(m.Code), Values: Values(m.Values), Message: m.Text}
}

// message returns what the fault says, without its place.
func (f Fault) message() message.Message {
	return message.Message{Code: message.Code(f.Code), Values: string(f.Values), Text: f.Message}
}
