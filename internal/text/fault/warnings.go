package fault

import (
	"slices"

	"priori/model"
)

// Texts returns warnings as people read them. It is never nil.
func Texts(warnings []model.Fault) []string {
	texts := make([]string, len(warnings))
	for i, warning := range warnings {
		texts[i] = warning.String()
	}
	return texts
}

// Warned is embedded in a reply that has warnings. Its two lists say the same, entry by entry.
type Warned struct {
	Warnings       []string      `json:"warnings"`
	WarningDetails []model.Fault `json:"warning_details"`
}

// Warnings joins lists of warnings for a reply, in which none is an empty list and not null.
func Warnings(lists ...[]model.Fault) Warned {
	all := append([]model.Fault{}, slices.Concat(lists...)...)
	return Warned{Texts(all), all}
}

// Stored returns the warnings of a stored record. Store formats 1 and 2 may have only their texts.
func Stored(texts []string, details []model.Fault) []model.Fault {
	if len(details) > 0 {
		return details
	}
	details = make([]model.Fault, len(texts))
	for i, text := range texts {
		details[i] = New("stored_text", "{text}", text)
	}
	return details
}
