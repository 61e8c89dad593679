package spelling

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"priori/model"
)

// Index finds the id that another file means. Beyond the differences that a [Book] ignores, it
// allows for what spreadsheets and typists do to an id: other case or spacing, lost
// leading zeros, and 40011.0 for 40011. It does so only where that leaves one id.
type Index struct {
	// found has the ids, and the names that have been looked up. byAppearance and byLooseKey have "" where two ids are alike.
	found, byAppearance, byLooseKey map[string]string
}

// NewIndex returns an index of ids.
func NewIndex(ids []string) *Index {
	x := &Index{make(map[string]string, len(ids)), nil, nil}
	for _, id := range ids {
		x.found[id] = id
	}
	return x
}

// Customers returns an index of an instance's customers.
func Customers(in *model.Instance) *Index {
	ids := make([]string, len(in.Customers))
	for i, c := range in.Customers {
		ids[i] = c.ID
	}
	return NewIndex(ids)
}

// Locations returns an index of an instance's locations.
func Locations(in *model.Instance) *Index {
	ids := make([]string, len(in.Locations))
	for i, l := range in.Locations {
		ids[i] = l.ID
	}
	return NewIndex(ids)
}

// Find returns the id that a name stands for, if there is one.
func (x *Index) Find(name string) (id string, ok bool) {
	id, seen := x.found[name]
	if seen {
		return id, id != ""
	}
	if x.byAppearance == nil {
		x.byAppearance, x.byLooseKey = keyed(x.found, appearance), keyed(x.found, looseKey)
	}
	if id = x.byAppearance[appearance(name)]; id == "" {
		id = x.byLooseKey[looseKey(name)]
	}
	x.found[name] = id
	return id, id != ""
}

// Usual returns the id that a name stands for, or else the name.
func (x *Index) Usual(name string) string {
	if id, ok := x.Find(name); ok {
		return id
	}
	return name
}

// Count returns how many of the names stand for an id.
func (x *Index) Count(names []string) int {
	count := 0
	for _, name := range names {
		if _, ok := x.Find(name); ok {
			count++
		}
	}
	return count
}

func keyed(ids map[string]string, key func(string) string) map[string]string {
	all := make(map[string]string, len(ids))
	for name, id := range ids {
		if other, taken := all[key(name)]; taken && other != id {
			id = ""
		}
		all[key(name)] = id
	}
	delete(all, "")
	return all
}

var wholeNumber = regexp.MustCompile(`^'?0*(\d+?)(?:[.,]00?)?$`)

// looseKey drops case, spaces, leading zeros and a fraction of zero.
func looseKey(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFC.String(name))
	return wholeNumber.ReplaceAllString(name, "$1")
}

// Best returns an index for the names in another file. That is the customers' own, unless it knows under half of
// the names and a field of their metadata knows more, as when one file has codes and the other names. It also returns that field.
func Best(in *model.Instance, names []string) (index *Index, field string) {
	index = Customers(in)
	most := index.Count(names)
	if 2*most >= len(names) {
		return index, ""
	}
	fields := metadataFields(in)
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		other := &Index{found: fields[name]}
		if count := other.Count(names); count > most && 2*count >= len(names) {
			index, field, most = other, name, count
		}
	}
	return index, field
}

// metadataFields has, for each field whose values are text, the customer with each value, or "" if several have it.
func metadataFields(in *model.Instance) map[string]map[string]string {
	const mostFields = 100
	fields := map[string]map[string]string{}
	for _, c := range in.Customers {
		var values map[string]string
		_ = json.Unmarshal(c.Metadata, &values) // What is not text is no name.
		for field, value := range values {
			if fields[field] == nil && len(fields) < mostFields {
				fields[field] = map[string]string{}
			}
			if _, taken := fields[field][value]; taken {
				fields[field][value] = ""
			} else if fields[field] != nil && value != "" {
				fields[field][value] = c.ID
			}
		}
	}
	return fields
}
