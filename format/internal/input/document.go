package input

import (
	"slices"
	"strings"

	"priori/model"
)

// Document is an instance as a reader builds it.
type Document struct {
	Instance *model.Instance
	Report
	// Places has the line and column behind a JSON pointer, for text formats.
	Places map[string]model.Fault
	// NoDemand lists the customers whose demand is the default, because the file gives none.
	NoDemand []string
}

// NewDocument returns an empty document.
func NewDocument() *Document {
	return &Document{Instance: &model.Instance{}, Places: map[string]model.Fault{}}
}

// Problem checks the instance. It reports the reader's faults and the model's
// together, each at its place in the file.
func (d *Document) Problem(allowInfeasible bool) (*model.Problem, error) {
	problem, err := model.NewProblem(d.Instance)
	faults := slices.Clone(d.Faults)
	found, _ := err.(model.Faults) //nolint:errorlint // NewProblem does not wrap its faults.
	if err == nil && !allowInfeasible {
		found = problem.Obstacles()
	}
	for _, f := range found {
		f = d.locate(f)
		if !slices.ContainsFunc(d.Faults, func(known model.Fault) bool { return samePlace(known, f) }) {
			faults = append(faults, f)
		}
	}
	if len(faults) > 0 {
		return nil, faults
	}
	problem.Warnings = slices.Concat(d.Warnings, problem.Warnings)
	return problem, nil
}

// locate gives a fault the line and column of the nearest thing above it that has them.
func (d *Document) locate(f model.Fault) model.Fault {
	for pointer := f.Pointer; pointer != ""; pointer = pointer[:strings.LastIndexByte(pointer, '/')] {
		if at, ok := d.Places[pointer]; ok {
			f.Line, f.Column = at.Line, at.Column
			break
		}
	}
	return f
}

// samePlace reports whether the model's fault only repeats one that the reader found.
func samePlace(read, checked model.Fault) bool {
	if read.Pointer != "" {
		return checked.Pointer == read.Pointer || strings.HasPrefix(checked.Pointer, read.Pointer+"/")
	}
	return read.Line > 0 && read.Line == checked.Line && read.Column == checked.Column
}
