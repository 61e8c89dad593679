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
	for _, m := range metadata {
		address := make([][]string, len(addressParts))
		for _, f := range fieldsOf(m) {
			if f.value = strings.TrimSpace(f.value); f.value != "" && !bookkeepingWords.MatchString(f.name) {
				c.take(f, address)
			}
		}
		c.Address = cmp.Or(joinAddress(address), c.Address)
	}
	return c
}

// take puts a field where it belongs, if anywhere: in the contact, or among the parts of an address.
func (c *Contact) take(f field, address [][]string) {
	h := header.Parse(f.name)
	part := slices.IndexFunc(addressParts, func(p header.Pattern) bool { return h.Fits(p) })
	switch {
	case phoneWords.MatchString(f.name):
		c.Phones = appendNew(c.Phones, f.value)
	case plainNoteWords.MatchString(f.name):
		c.Notes = appendNew(c.Notes, f.value)
	case h.Has("remark"), doorWords.MatchString(f.name):
		c.Notes = appendNew(c.Notes, f.name+": "+f.value)
	case part >= 0:
		address[part] = appendNew(address[part], f.value)
	case h.Fits("name / party place stop", "party"):
		c.Name = cmp.Or(c.Name, f.value)
	}
}

func appendNew(list []string, text string) []string {
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

// joinAddress writes the parts on one line. A field that has all the others in it, and a comma, is the whole address already.
func joinAddress(parts [][]string) string {
	all := slices.Concat(parts...)
	for _, whole := range parts[0] {
		if strings.Contains(whole, ",") && !slices.ContainsFunc(all, func(part string) bool { return !strings.Contains(whole, part) }) {
			return whole
		}
	}
	street := strings.TrimSpace(strings.Join(parts[0], ", ") + " " + strings.Join(parts[1], " "))
	town := strings.Join(slices.Concat(parts[2], parts[3]), " ")
	return strings.Trim(street+", "+town, ", ")
}
