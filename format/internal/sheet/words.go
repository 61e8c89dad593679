package sheet

import (
	"slices"
	"strings"

	"priori/format/internal/header"
)

// isBlank reports whether a cell is empty, or says so, as "n/a" and "any" do.
func isBlank(cell string) bool {
	const longest = 12
	return cell == "" || cell == "24/7" || strings.EqualFold(cell, "all day") || len(cell) <= longest && !strings.ContainsAny(cell, "0123456789") &&
		(strings.Trim(cell, "-–—") == "" || header.Parse(strings.TrimPrefix(cell, "#")).Fits("nothing / time"))
}

// flag reads a cell that says yes or no, and reports whether it says either.
func flag(cell string) (yes, ok bool) {
	const longest = 12
	switch {
	case slices.Contains([]string{"1", "1.0", "-1", "✓", "✔"}, cell):
		return true, true
	case cell == "0" || cell == "0.0" || isBlank(cell):
		return false, true
	case len(cell) > longest:
		return false, false
	}
	word := header.Parse(cell)
	return word.Is("yes"), word.Is("yes") || word.Is("no")
}

func isYes(cell string) bool {
	yes, _ := flag(cell)
	return yes
}

func isFlag(cell string) bool {
	_, ok := flag(cell)
	return ok
}

// list reads names such as "cold, tail lift".
func list(cell string) []string {
	var names []string
	for name := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(",;|+/[]\n", r) }) {
		if name = strings.ToLower(strings.Trim(name, ` "'`)); !isBlank(name) {
			names = append(names, name)
		}
	}
	return names
}

// union returns the names of two lists in order, each once.
func union(a, b []string) []string {
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

// sameName compares two names as a person would.
func sameName(a, b string) bool {
	return strings.EqualFold(strings.Join(strings.Fields(a), " "), strings.Join(strings.Fields(b), " "))
}
