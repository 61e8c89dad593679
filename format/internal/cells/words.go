package cells

import (
	"regexp"
	"slices"
	"strings"

	"priori/format/internal/header"
)

// IsBlank reports whether a cell is empty, or says so, as "n/a" and "any" do.
func IsBlank(cell string) bool {
	const longest = 12
	return cell == "" || cell == "24/7" || strings.EqualFold(cell, "all day") || len(cell) <= longest && !strings.ContainsAny(cell, "0123456789") &&
		(strings.Trim(cell, "-–—") == "" || header.Parse(strings.TrimPrefix(cell, "#")).Fits("nothing / time"))
}

// ParseFlag reads a cell that says yes or no, and reports whether it says either.
func ParseFlag(cell string) (yes, ok bool) {
	const longest = 12
	switch {
	case slices.Contains([]string{"1", "1.0", "-1", "✓", "✔"}, cell):
		return true, true
	case cell == "0" || cell == "0.0" || IsBlank(cell):
		return false, true
	case len(cell) > longest:
		return false, false
	}
	word := header.Parse(cell)
	return word.Is("yes"), word.Is("yes") || word.Is("no")
}

// IsYes reports whether a cell says yes.
func IsYes(cell string) bool {
	yes, _ := ParseFlag(cell)
	return yes
}

// IsFlag reports whether a cell says yes or no. An empty one says no.
func IsFlag(cell string) bool {
	_, ok := ParseFlag(cell)
	return ok
}

// ParseNames reads names such as "cold, tail lift".
func ParseNames(cell string) []string {
	var names []string
	for name := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(",;|+/[]\n", r) }) {
		if name = strings.ToLower(strings.Trim(name, ` "'`)); !IsBlank(name) {
			names = append(names, name)
		}
	}
	return names
}

// SameName compares two names as a person would.
func SameName(a, b string) bool {
	return strings.EqualFold(strings.Join(strings.Fields(a), " "), strings.Join(strings.Fields(b), " "))
}

// AddressParts fit the columns that make up an address.
var AddressParts = []header.Pattern{
	"address|street / party delivery stop place depot line name number house", "house / number", "postcode / code number party delivery ship",
	"city / name party delivery ship", "region / party delivery ship", "country / code party delivery ship",
}

// VoidStatus matches the status of a line that needed no visit.
var VoidStatus = regexp.MustCompile(`(?i)^(?:order\W+|sales\W+)?(?:credit(?:ed|$)|return(?:s|ed)?(?:$|[^a-z])|refund|void|reversed|retour|avoir|abono|kredit|devol|res[oi]\b|zwrot|retur\b|nc$|` +
	`rejected|abgelehnt|draft|quot(?:e|ation)$|entwurf|concept$|brouillon|borrador|bozza|rascunho|avbr[uy]t|peruu?t|(?:not|un)\W?delivered)|` +
	`cancel|storn|\ba(?:nn|n)ul|geannul|gutschrift|credit\W?(?:not[ae]|memo|factuur)|not[ae]\W+d[ei]\W+cr[eé]dit|return\W(?:order|receipt)|korekta|koryguj|rectificativa|zru[sš]en|dobropis|makuler`)
