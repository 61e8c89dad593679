package sheet

import (
	"priori/format/internal/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// chooseCustomers takes another column for the customers, if the guess matches under half of an instance's and that one more.
func (t *table) chooseCustomers(in *model.Instance) {
	taken := t.columns["customer"]
	if in == nil || taken.named {
		return
	}
	index := spelling.Customers(in)
	if 2*index.Count(taken.sample) >= len(taken.sample) {
		return
	}
	best := taken
	for _, c := range t.find("party / *", "code|name / stop place delivery ship invoice") {
		if count := index.Count(c.sample); 2*count >= len(c.sample) && count > index.Count(best.sample) {
			best = c
		}
	}
	t.takeBack("customer")
	t.give(best, "customer")
}

// matchCustomers respells a history's customers as an instance has them, and objects if few are among its.
func (t *table) matchCustomers(in *model.Instance, names []string) {
	strangers := respell(t.Report, in, names)
	var ids []string
	for _, c := range in.Customers {
		ids = append(ids, c.ID)
	}
	column, option := t.columns["customer"], t.schema.option
	switch at := t.placeOf(column); {
	case len(strangers) == len(names):
		t.Fault(at, "no one in the history is among the customers: it has %s, and they are %s. To match by other columns, set %s=customer:HEADER or columns=customer:HEADER",
			input.Some(strangers), input.Some(ids), option)
	case 2*len(strangers) > len(names) && !column.named:
		t.Ask(at, option, "only %d of the history's %d customers are in the list; the others, such as %s, were left out. Are these the same ids? Set %s=customer:%s to confirm it, or name another column",
			len(names)-len(strangers), len(names), input.Some(strangers), option, shortened(column.Text))
	}
}

// respell writes names as an instance has its customers, and returns those that are none of them.
func respell(r *input.Report, in *model.Instance, names []string) (strangers []string) {
	index, field := spelling.Best(in, names)
	if field != "" {
		r.Note("the customers are matched by their %s", input.Quote(field))
	}
	respelt := 0
	for i, name := range names {
		id, known := index.Find(name)
		if !known {
			strangers = append(strangers, name)
			continue
		}
		if id != name && field == "" && respelt == 0 {
			r.Note("ids are matched across spellings, such as %s for %s", input.Quote(name), input.Quote(id))
			respelt++
		}
		names[i] = id
	}
	return strangers
}
