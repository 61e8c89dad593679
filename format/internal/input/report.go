package input

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"priori/model"
)

// Report gathers what a reader has to say about its input.
type Report struct {
	Faults   model.Faults
	Warnings []string
}

// MaxFaults keeps the report on a wholly wrong file to a readable size.
const MaxFaults = 1000

// Fault adds a fault at a place.
func (r *Report) Fault(at model.Fault, format string, args ...any) {
	if len(r.Faults) < MaxFaults {
		at.Message = fmt.Sprintf(format, args...)
		r.Faults = append(r.Faults, at)
	}
}

// Warn adds a warning, up to as many as there can be faults.
func (r *Report) Warn(format string, args ...any) {
	if len(r.Warnings) < MaxFaults {
		r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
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
