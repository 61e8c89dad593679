package sheet

import (
	"cmp"
	"slices"

	"priori/internal/base/message"

	"priori/format/internal/header"
)

// tellApart takes the customers' own codes for their ids, if two with different codes have one name.
func (s *stopTable) tellApart(rows []record, depots []bool) {
	name := s.columns["customer"]
	if name == nil || name.named || name.Fits(ownCode...) {
		return
	}
	patterns := ownCode
	if name.Has("name") {
		patterns = append([]header.Pattern{"code"}, ownCode...)
	}
	for _, code := range s.find(patterns...) {
		codeOf, shared, complete := map[string]string{}, "", true
		for i, row := range rows {
			id, own := row.cell(name.index), row.cell(code.index)
			if depots[i] {
				continue
			}
			codeOf[id], complete = cmp.Or(codeOf[id], own), complete && own != ""
			if codeOf[id] != own {
				shared = cmp.Or(shared, id)
			}
		}
		if shared != "" && complete {
			s.takeBack("customer")
			s.give(code, "customer")
			s.labels = slices.Insert(s.labels, 0, name)
			s.Warn("ids_taken_from_codes", "several customers are called {name:short}, so the column {header:short} gives the ids", shared, code.Text)
			return
		}
	}
}

// What a customer's further rows can be, as the option repeats says it.
const asOrders, asPlaces = "orders", "places"

// byPlace reads a further row as another place if it names one, and otherwise as another order.
const byPlace = "by place"

// readingOfRepeats says what a customer's further rows are, and asks unless the sheet shows it.
func (s *stopTable) readingOfRepeats(rows []record) string {
	if s.options.Repeats != "" {
		return s.options.Repeats
	}
	var doubtful *record
	first, places := map[string]record{}, map[[2]string]bool{}
	restated, differs := false, false
	for _, row := range rows {
		id, location := s.idOf(row), row.text("location")
		earlier, again := first[id]
		samePlace := location == "" || places[[2]string{id, location}]
		places[[2]string{id, location}] = true
		if !again || id == "" || isDepotWord(id) {
			first[id] = row
			continue
		}
		amount, before := row.text("demand"), earlier.text("demand")
		// Under the header "customer", a row for each location is the documented way to offer a choice.
		unsure := samePlace || amount != "" && !s.schema.documented("customer", s.columns["customer"].key)
		if unsure && doubtful == nil {
			doubtful = &row
		}
		restated = restated || samePlace && (amount != "" || before == "")
		differs = differs || samePlace && amount != "" && before != "" && !s.sameNumber(amount, before)
	}
	reading, taken := asPlaces, message.As(asPlaces, "places to choose from, with one visit and one demand")
	if differs || restated && !s.pinned {
		reading, taken = byPlace, message.As(asOrders, "orders, which are all delivered")
	}
	if doubtful != nil {
		s.Ask(doubtful.place("customer"), "repeats", "repeated_customer",
			"the sheet has customer {customer:short} again: are a customer's rows more orders, or places to choose from? They were read as {taken_as}. Set repeats=orders or repeats=places",
			s.idOf(*doubtful), taken)
	}
	return reading
}

func (s *stopTable) sameNumber(a, b string) bool {
	first, _ := parseNumber(a, s.values.decimal["demand"])
	second, _ := parseNumber(b, s.values.decimal["demand"])
	return first == second
}
