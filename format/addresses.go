package format

import (
	"slices"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/internal/text/input"
	"priori/model"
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

// doubt returns Doubt as an argument of a message.
func (m Match) doubt() message.Message {
	if m.DoubtDetail.Code == "" {
		return message.New("address_doubted_by_caller", "{text}", m.Doubt)
	}
	return fault.Message(m.DoubtDetail)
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
			read.Fault(at, "address_not_found", "the address {address:short} of {location:short} was not found; mend it, or give the row a lat and lon", addresses[i], l.ID)
			continue
		}
		l.Lat, l.Lon = &match.Lat, &match.Lon
		if match.Doubt != "" {
			read.Ask(at, "", "doubtful_address", "is {location:short} at {lat}, {lon}? For its address {address:short}, {doubt}. Mend the address, or give the row a lat and lon",
				l.ID, match.Lat, match.Lon, addresses[i], match.doubt())
		}
	}
	read.Warn("addresses_looked_up", "{count} rows have no coordinates, and their addresses were looked up", len(addresses))
	return nil
}

// checkAddresses refuses a document whose addresses were not looked up, with one fault for them all.
func checkAddresses(d *input.Document) error {
	unplaced := d.Unplaced()
	if len(unplaced) == 0 || d.Instance.Distances != nil {
		return nil
	}
	first := unplaced[0]
	d.Fault(d.PlaceOfLocation(first), "addresses_need_geocoder",
		"{count} rows have an address and no coordinates, such as {address:short}; give them a lat and lon, or have them looked up with --geocoder-url",
		len(unplaced), d.Addresses[first])
	return slices.Concat(d.Faults, d.Questions)
}
