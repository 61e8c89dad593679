package days

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"priori/format"
)

// metadataOf returns a stop's metadata: its customer's, with that of some of the orders.
//
// Where the orders differ in a field, it has all their values, so that every note reaches the driver. An order's
// field stands in for the customer's, as today's phone or address should, unless it is a note: then both are kept.
func metadataOf(own json.RawMessage, orders []Order, indices []int) json.RawMessage {
	given, address := map[string][]json.RawMessage{}, ""
	var whole []json.RawMessage // metadata that is no object
	for _, i := range indices {
		var fields map[string]json.RawMessage
		if text := orders[i].Metadata; len(text) > 0 && json.Unmarshal(text, &fields) != nil {
			whole = append(whole, text)
		}
		for name, value := range fields {
			given[name] = append(given[name], value)
		}
		address = cmp.Or(address, orders[i].Address)
	}
	if address != "" && given["address"] == nil {
		given["address"] = []json.RawMessage{marshal(address)}
	}
	switch {
	case len(given) == 0 && whole == nil:
		return own
	case len(given) == 0:
		return joinValues(whole)
	case whole != nil:
		given["notes"] = append(given["notes"], whole...)
	}
	var fields map[string]json.RawMessage
	if json.Unmarshal(own, &fields) != nil || fields == nil {
		fields = map[string]json.RawMessage{}
	}
	for name, values := range given {
		if usual, both := fields[name]; both && format.ContactOf(marshal(map[string]json.RawMessage{name: usual})).Notes != nil {
			values = slices.Insert(values, 0, usual)
		}
		fields[name] = joinValues(values)
	}
	return marshal(fields)
}

// joinValues returns the one value that all of these are, or else a text of them with semicolons between.
func joinValues(values []json.RawMessage) json.RawMessage {
	var texts []string
	first, seen := values[0], map[string]bool{"": true}
	for _, value := range values {
		var text string
		if json.Unmarshal(value, &text) != nil {
			text = string(value)
		}
		if !seen[text] {
			if texts == nil {
				first = value
			}
			seen[text], texts = true, append(texts, text)
		}
	}
	if len(texts) < 2 {
		return first
	}
	return marshal(strings.Join(texts, "; "))
}

// marshal is for text, and for JSON that has been read, which always marshal.
func marshal(value any) json.RawMessage {
	text, _ := json.Marshal(value)
	return text
}
