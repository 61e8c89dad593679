package sheet

import (
	"priori/internal/base/message"
	"priori/internal/text/input"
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
		t.Fault(at, "history_matches_no_customer",
			"no one in the history is among the customers: it has {unknown:some}, and they are {customers:some}. To match by other columns, set {option}=customer:HEADER or columns=customer:HEADER",
			strangers, ids, option)
	case 2*len(strangers) > len(names) && !column.named:
		t.Ask(at, option, "history_matches_few_customers",
			"only {count} of the history's {total} customers are in the list; the others, such as {unknown:some}, were left out. Are these the same ids? Set {option}=customer:{header} to confirm it, or name another column",
			len(names)-len(strangers), len(names), strangers, option, column.asOption())
	}
}

// respell writes names as an instance has its customers, and returns those that are none of them.
func respell(r *input.Report, in *model.Instance, names []string) (strangers []string) {
	index, field := spelling.Best(in, names)
	if field != "" {
		r.Note("the customers are matched by their %s", message.Short(field))
	}
	respelt := 0
	for i, name := range names {
		id, known := index.Find(name)
		if !known {
			strangers = append(strangers, name)
			continue
		}
		if id != name && field == "" && respelt == 0 {
			r.Note("ids are matched across spellings, such as %s for %s", message.Short(name), message.Short(id))
			respelt++
		}
		names[i] = id
	}
	return strangers
}
