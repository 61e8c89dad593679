package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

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
func (r *Report) Fault(at model.Fault, format string, args ...any) {
	if len(r.Faults) < MaxFaults {
		r.Faults = append(r.Faults, r.at(at, format, args))
	}
}

// at completes a place, unless it names its file or worksheet already.
func (r *Report) at(place model.Fault, format string, args []any) model.Fault {
	if place.File == "" && place.Sheet == "" {
		place.File, place.Sheet = r.Within.File, r.Within.Sheet
	}
	place.Message = fmt.Sprintf(format, args...)
	return place
}

// Ask adds a question, with the option that answers it if there is one.
func (r *Report) Ask(at model.Fault, option, format string, args ...any) {
	const mostQuestions = 100
	if len(r.Questions) < mostQuestions {
		at.Parameter, at.Question = option, true
		r.Questions = append(r.Questions, r.at(at, format, args))
	}
}

// Note adds to the account of the sheet that was opened last.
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
func (r *Report) Warn(format string, args ...any) {
	if len(r.warnings) < MaxFaults {
		r.warnings = append(r.warnings, r.at(model.Fault{}, format, args))
	}
}

// Err returns the faults, or nil.
func (r *Report) Err() error {
	if len(r.Faults) == 0 {
		return nil
	}
	return r.Faults
}

// Quote shows a user's text in a message, shortened if it is long.
func Quote(text string) string {
	const most = 60
	if runes := []rune(text[:min(len(text), 4*most+4)]); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

// Some quotes the first few of a user's texts, and counts the rest.
func Some(texts []string) string {
	const shown = 5
	var quoted []string
	for _, text := range texts[:min(len(texts), shown)] {
		quoted = append(quoted, Quote(text))
	}
	if len(texts) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(texts)-shown)
	}
	return strings.Join(quoted, ", ")
}

// Suggest returns a hint that names the known word nearest to a misspelt one, or "".
func Suggest(word string, known []string) string {
	best, nearest := "", 1+min(3, (len(word)+1)/3)
	if len(word) > 40 {
		return ""
	}
	for _, candidate := range known {
		if apart := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(candidate)); apart < nearest {
			best, nearest = candidate, apart
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + Quote(best) + "?"
}
