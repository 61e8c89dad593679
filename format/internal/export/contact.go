package export

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"priori/format/internal/header"
)

// Contact is as in package format.
type Contact struct {
	Name    string   `json:"name,omitempty"`
	Address string   `json:"address,omitempty"`
	Phones  []string `json:"phones,omitempty"`
	Notes   []string `json:"notes,omitempty"`
}

var (
	// The lexicon's remarks take in phones and a record's dates, which no reader has to tell apart.
	phoneWords       = regexp.MustCompile(`(?i)phone|t[eé]l[eé]f|mobil|(^|[^a-z])(t[eé]l|cell|gsm|handy)([^a-z]|$)`)
	bookkeepingWords = regexp.MustCompile(`(?i)created|updated|modified|internal|mail|url|web`)
	doorWords        = regexp.MustCompile(`(?i)(^|[^a-z])(door|gate|access|entrance|floor|dock|driver|hinweis)`)
	plainNoteWords   = regexp.MustCompile(`(?i)^(notes?|comments?|remarks?)$`)
)

// addressParts are in the order in which they are written.
var addressParts = []header.Pattern{
	"address|street / party delivery stop place depot line name number house", "house / number", "postcode / code number party delivery ship", "city / party delivery ship name",
}

// ContactOf is as in package format.
func ContactOf(metadata ...json.RawMessage) Contact {
	var c Contact
	address := make([][]string, len(addressParts))
	for _, f := range merged(metadata) {
		h := header.Parse(f.name)
		part := slices.IndexFunc(addressParts, func(p header.Pattern) bool { return h.Fits(p) })
		switch {
		case bookkeepingWords.MatchString(f.name):
		case phoneWords.MatchString(f.name):
			c.Phones = append(c.Phones, f.value)
		case plainNoteWords.MatchString(f.name):
			c.Notes = append(c.Notes, f.value)
		case h.Has("remark"), doorWords.MatchString(f.name):
			c.Notes = append(c.Notes, f.name+": "+f.value)
		case part >= 0:
			address[part] = append(address[part], f.value)
		case h.Fits("name / party place stop", "party"):
			c.Name = cmp.Or(c.Name, f.value)
		}
	}
	street := strings.TrimSpace(strings.Join(address[0], ", ") + " " + strings.Join(address[1], " "))
	town := strings.Join(slices.Concat(address[2], address[3]), " ")
	c.Address = strings.Trim(street+", "+town, ", ")
	return c
}

// merged returns the fields that have a value. A later one takes the place of an earlier one of its name.
func merged(metadata []json.RawMessage) []field {
	var all []field
	for _, m := range metadata {
		for _, f := range fieldsOf(m) {
			f.value = strings.TrimSpace(f.value)
			switch earlier := slices.IndexFunc(all, func(e field) bool { return e.name == f.name }); {
			case f.value == "":
			case earlier >= 0:
				all[earlier] = f
			default:
				all = append(all, f)
			}
		}
	}
	return all
}
