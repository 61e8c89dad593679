package sheet

import (
	"cmp"
	"slices"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/base/message"
)

// preferCodes takes the customers' own codes for their ids, if two with different codes have one name.
func (s *stopTable) preferCodes(rows []cells.Row, depots []bool) {
	name := s.ByRole["customer"]
	if name == nil || name.Named || name.Fits(ownCode...) {
		return
	}
	patterns := ownCode
	if name.Has("name") {
		patterns = append([]header.Pattern{"code"}, ownCode...)
	}
	for _, code := range s.Find(patterns...) {
		codeOf, shared, complete := map[string]string{}, "", true
		for i, row := range rows {
			id, own := row.Cell(name.Offset), row.Cell(code.Offset)
			if depots[i] {
				continue
			}
			codeOf[id], complete = cmp.Or(codeOf[id], own), complete && own != ""
			if codeOf[id] != own {
				shared = cmp.Or(shared, id)
			}
		}
		if shared != "" && complete {
			s.ClearRole("customer")
			s.SetRole(code, "customer")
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
func (s *stopTable) readingOfRepeats(rows []cells.Row) string {
	if s.Options.Repeats != "" {
		return s.Options.Repeats
	}
	var doubtful *cells.Row
	first, places := map[string]cells.Row{}, map[[2]string]bool{}
	restated, differs := false, false
	for _, row := range rows {
		id, location := s.idOf(row), row.Text("location")
		earlier, again := first[id]
		samePlace := location == "" || places[[2]string{id, location}]
		places[[2]string{id, location}] = true
		if !again || id == "" || isDepotWord(id) {
			first[id] = row
			continue
		}
		amount, before := row.Text("demand"), earlier.Text("demand")
		// Under the header "customer", a row for each location is the documented way to offer a choice.
		unsure := samePlace || amount != "" && !s.Schema.IsDocumented("customer", s.ByRole["customer"].Key)
		if unsure && doubtful == nil {
			doubtful = &row
		}
		restated = restated || samePlace && (amount != "" || before == "")
		differs = differs || samePlace && amount != "" && before != "" && !s.SameNumber("demand", amount, before)
	}
	reading, taken := asPlaces, message.As(asPlaces, "places to choose from, with one visit and one demand")
	if differs || restated && !s.Documented {
		reading, taken = byPlace, message.As(asOrders, "orders, which are all delivered")
	}
	if doubtful != nil {
		s.Ask(doubtful.Place("customer"), "repeats", "repeated_customer",
			"the sheet has customer {customer:short} again: are a customer's rows more orders, or places to choose from? They were read as {taken_as}. Set repeats=orders or repeats=places",
			s.idOf(*doubtful), taken)
	}
	return reading
}
