package sheet

import (
	"priori/format/internal/cells"
	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// chooseCustomers takes another column for the customers, if the guess matches under half of an instance's and that one more.
func chooseCustomers(t *cells.Table, in *model.Instance) {
	taken := t.ByRole["customer"]
	if in == nil || taken.Named {
		return
	}
	index := spelling.Customers(in)
	if 2*index.Count(taken.Sample) >= len(taken.Sample) {
		return
	}
	best := taken
	for _, c := range t.Find("party / *", "code|name / stop place delivery ship invoice") {
		if count := index.Count(c.Sample); 2*count >= len(c.Sample) && count > index.Count(best.Sample) {
			best = c
		}
	}
	t.ClearRole("customer")
	t.SetRole(best, "customer")
}

// matchCustomers respells a history's customers as an instance has them, and complains if few of them are in the instance.
func matchCustomers(t *cells.Table, in *model.Instance, names []string) {
	unknown := respell(t.Report, in, names)
	var ids []string
	for _, c := range in.Customers {
		ids = append(ids, c.ID)
	}
	column, option := t.ByRole["customer"], t.Schema.Option
	switch at := t.PlaceOf(column); {
	case len(unknown) == len(names):
		t.Fault(at, "history_matches_no_customer",
			"no one in the history is among the customers: it has {unknown:some}, and they are {customers:some}. To match by other columns, set {option}=customer:HEADER or columns=customer:HEADER",
			unknown, ids, option)
	case 2*len(unknown) > len(names) && !column.Named:
		t.Ask(at, option, "history_matches_few_customers",
			"only {count} of the history's {total} customers are in the list; the others, such as {unknown:some}, were left out. Are these the same ids? "+
				"Set {option}=customer:{header} to confirm it, or name another column",
			len(names)-len(unknown), len(names), unknown, option, column.AsOption())
	}
}

// respell writes names as an instance has its customers, and returns those that are none of them.
func respell(r *input.Report, in *model.Instance, names []string) (unknown []string) {
	index, field := spelling.Best(in, names)
	if field != "" {
		r.Note("the customers are matched by their %s", message.Short(field))
	}
	respelt := 0
	for i, name := range names {
		id, known := index.Find(name)
		if !known {
			unknown = append(unknown, name)
			continue
		}
		if id != name && field == "" && respelt == 0 {
			r.Note("ids are matched across spellings, such as %s for %s", message.Short(name), message.Short(id))
			respelt++
		}
		names[i] = id
	}
	return unknown
}
