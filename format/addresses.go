package format

import (
	"slices"

	"priori/model"

	"priori/format/internal/input"
)

// Match is what a geocoder found for an address.
type Match struct {
	Found    bool
	Lat, Lon float64
	// Doubt, if it is not empty, says why this may be the wrong place.
	Doubt string
	// DoubtDetail, if it has a code, says the same with that code and its values.
	DoubtDetail model.Fault
}

// Locate gives coordinates to the rows of a sheet that have only an address. If there
// are any, it calls search once, for a match to each address. [Document.Problem] then
// has a question for each doubtful match, and a fault for each address with none.
func (d *Document) Locate(search func(addresses []string) ([]Match, error)) error {
	read := &d.read
	read.Instance = d.Instance
	unplaced := read.Unplaced()
	if len(unplaced) == 0 {
		return nil
	}
	addresses := make([]string, len(unplaced))
	for i, l := range unplaced {
		addresses[i] = read.Addresses[l]
	}
	matches, err := search(addresses)
	if err != nil {
		return err
	}
	for i, match := range matches {
		l, at := &d.Instance.Locations[unplaced[i]], read.PlaceOfLocation(unplaced[i])
		delete(read.Addresses, unplaced[i])
		if !match.Found {
			read.Fault(at, "the address %s of %s was not found; mend it, or give the row a lat and lon", input.Quote(addresses[i]), input.Quote(l.ID))
			continue
		}
		l.Lat, l.Lon = &match.Lat, &match.Lon
		if match.Doubt != "" {
			read.Ask(at, "", "is %s at %v, %v? For its address %s, %s. Mend the address, or give the row a lat and lon", input.Quote(l.ID), match.Lat, match.Lon, input.Quote(addresses[i]), match.Doubt)
		}
	}
	read.Warn("%d rows have no coordinates, and their addresses were looked up", len(addresses))
	return nil
}

// checkAddresses refuses a document whose addresses were not looked up, with one fault for them all.
func checkAddresses(d *input.Document) error {
	unplaced := d.Unplaced()
	if len(unplaced) == 0 || d.Instance.Distances != nil {
		return nil
	}
	first := unplaced[0]
	d.Fault(d.PlaceOfLocation(first), "%d rows have an address and no coordinates, such as %s; give them a lat and lon, or have them looked up with --geocoder-url",
		len(unplaced), input.Quote(d.Addresses[first]))
	return slices.Concat(d.Faults, d.Questions)
}
