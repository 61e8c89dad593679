package input

import (
	"cmp"
	"fmt"
	"slices"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
)

// Report gathers what a reader has to say about its input.
type Report struct {
	Faults   model.Faults
	warnings model.Faults
	// Questions are doubts about how to read the input. Each says which way it was read.
	Questions model.Faults
	Readings  []model.Reading
	// Within is the file and worksheet that are being read, as a fault names them.
	Within model.Fault
}

// MaxFaults keeps the report on a wholly wrong file to a readable size.
const MaxFaults = 1000

// Fault adds a fault at a place.
func (r *Report) Fault(at model.Fault, code message.Code, template string, args ...any) {
	if len(r.Faults) < MaxFaults {
		r.FaultOf(at, message.New(code, template, args...))
	}
}

// FaultOf adds a fault that has an error's message.
func (r *Report) FaultOf(at model.Fault, cause error) {
	if len(r.Faults) < MaxFaults {
		r.Faults = append(r.Faults, fault.With(r.inFile(at), cause))
	}
}

// inFile gives a place the file and worksheet that are being read, unless it names one already.
func (r *Report) inFile(place model.Fault) model.Fault {
	if place.File == "" && place.Sheet == "" {
		place.File, place.Sheet = r.Within.File, r.Within.Sheet
	}
	return place
}

// Ask adds a question, with the option that answers it if there is one.
func (r *Report) Ask(at model.Fault, option string, code message.Code, template string, args ...any) {
	const mostQuestions = 100
	if len(r.Questions) < mostQuestions {
		at.Parameter, at.Question = option, true
		r.Questions = append(r.Questions, fault.At(r.inFile(at), code, template, args...))
	}
}

// Note adds a line of text to the reading of the sheet that was opened last.
func (r *Report) Note(format string, args ...any) {
	const mostNotes = 20
	if last := len(r.Readings) - 1; last >= 0 && len(r.Readings[last].Notes) < mostNotes {
		r.Readings[last].Notes = append(r.Readings[last].Notes, fmt.Sprintf(format, args...))
	}
}

// Clone returns a report that can be added to by itself.
func (r *Report) Clone() Report {
	return Report{Faults: slices.Clip(r.Faults), warnings: slices.Clip(r.warnings), Questions: slices.Clip(r.Questions)}
}

// Publish hands over the readings, if the options ask for them.
func (r *Report) Publish(options Options) {
	for i := 0; i < len(r.Readings) && options.Readings != nil; i++ {
		reading := r.Readings[i]
		reading.File = cmp.Or(reading.File, options.File)
		*options.Readings = append(*options.Readings, reading)
	}
}

// Conclude returns the warnings, or the faults. Questions are warnings, unless the
// options are strict or there are faults, which they may well explain.
func (r *Report) Conclude(options Options) ([]model.Fault, error) {
	if len(r.Faults) > 0 || options.Strict && len(r.Questions) > 0 {
		return nil, slices.Concat(r.Faults, r.Questions)
	}
	warnings := slices.Concat(r.Questions, r.warnings)
	for i := range warnings {
		warnings[i].File = cmp.Or(warnings[i].File, options.File)
	}
	return warnings, nil
}

// Warn adds a warning, up to as many as there can be faults.
func (r *Report) Warn(code message.Code, template string, args ...any) {
	if len(r.warnings) < MaxFaults {
		r.warnings = append(r.warnings, fault.At(r.Within, code, template, args...))
	}
}

// Err returns the faults, or nil.
func (r *Report) Err() error {
	if len(r.Faults) == 0 {
		return nil
	}
	return r.Faults
}
