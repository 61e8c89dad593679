package fault

import (
	"slices"

	"priori/model"
)

// Distinct joins lists of warnings, and keeps the first of those that read the same. It is never nil.
func Distinct(lists ...[]model.Fault) []model.Fault {
	all, seen := []model.Fault{}, map[string]bool{}
	for _, warning := range slices.Concat(lists...) {
		if text := warning.String(); !seen[text] {
			all, seen[text] = append(all, warning), true
		}
	}
	return all
}

// Both joins lists of warnings for a struct that has the fields Warnings and WarningDetails. Neither result is nil.
func Both(lists ...[]model.Fault) (texts []string, details []model.Fault) {
	all := Warnings(lists...)
	return all.Warnings, all.WarningDetails
}
