package days

import (
	"encoding/json"
	"slices"
	"strings"
	"unicode"

	"priori/format"
	"priori/internal/text/spelling"
	"priori/model"
)

// MarkOtherAddresses sets Elsewhere on each order of a known customer whose address is none of those that the instance has for it.
func MarkOtherAddresses(p *model.Problem, orders []Order) {
	var customers *spelling.Index
	for i := range orders {
		o := &orders[i]
		if o.Address == "" || o.Location != "" {
			continue
		}
		if customers == nil {
			customers = spelling.Customers(p.Instance)
		}
		if c, known := p.Customer(customers.Usual(o.Customer)); known {
			own := addressesOf(p, &p.Instance.Customers[c])
			o.Elsewhere = own != nil && !slices.ContainsFunc(own, func(address string) bool { return sameAddress(address, o.Address) })
		}
	}
}

func addressesOf(p *model.Problem, c *model.Customer) (addresses []string) {
	for _, id := range c.Locations {
		l, _ := p.Location(id)
		if address := format.ContactOf(c.Metadata, p.Instance.Locations[l].Metadata).Address; address != "" {
			addresses = append(addresses, address)
		}
	}
	return addresses
}

// sameAddress reports whether one address has all the words of the other, since one list may add the town or the postcode.
func sameAddress(a, b string) bool {
	words := func(text string) []string {
		return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	}
	within := func(some, all []string) bool {
		return !slices.ContainsFunc(some, func(word string) bool { return !slices.Contains(all, word) })
	}
	return within(words(a), words(b)) || within(words(b), words(a))
}

// addressOf returns the address that a stop's orders give, unless that is the one in the metadata of its customer and location.
// unplaced means that no order says where that address is.
func addressOf(ofCustomer, ofLocation json.RawMessage, orders []Order, indices []int) (address string, unplaced bool) {
	first := slices.IndexFunc(indices, func(i int) bool { return orders[i].Address != "" })
	if first < 0 {
		return "", false
	}
	address = orders[indices[first]].Address
	if own := format.ContactOf(ofCustomer, ofLocation).Address; own != "" && sameAddress(own, address) {
		return "", false
	}
	return address, !slices.ContainsFunc(indices, func(i int) bool { return orders[i].Lat != nil || orders[i].X != nil || orders[i].Location != "" })
}
