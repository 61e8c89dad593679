package format_test

import (
	"fmt"
	"strings"
	"testing"

	"priori/format"
)

func TestReadHistory(t *testing.T) {
	for _, c := range []struct{ name, sheet, want, warning string }{
		{"lines are added up", "date,customer,qty\n2026-03-03 08:30,a,2\n2026-03-02,b,1\n2026-03-03T09:00:00Z,a,3.5\n", "b=1 | a=5.5", ""},
		{"credit notes", "date,customer,quantity,status\n2026-03-02,a,4,delivered\n2026-03-03,b,-6,\n2026-03-03,c,(6),\n2026-03-03,d,2,Canceled\n2026-03-03,e,2,Credit Note\n2026-03-03,f,0,\n", "a=4", "5 of 6 lines"},
		{"paid on credit", "date,customer,type\n2026-03-02,a,credit card\n", "a=0", ""},
		{"no customer", "date,customer\n2026-03-02,a\n2026-03-02,\n", "a=0", "no customer: 1 of 2"},
		{"a mark shown later", "date;customer;quantity\n2026-03-02;a;1.250\n2026-03-02;b;2,5\n", "a=1250 b=2.5", ""},
		{"a mark never shown", "date;customer;quantity\n2026-03-02;a;1.250\n", "a=0", "line 2: \"1.250\" is ambiguous"},
		{"words", "date,customer,quantity\n2026-03-02,a,two crates\n", "a=0", "no known quantity"},
		{"a guessed column", "date,customer,Weight (kg)\n2026-03-02,a,7\n", "a=7", `column 3, "Weight (kg)"`},
	} {
		history, warnings, err := format.ReadHistory([]byte(c.sheet), "", format.Options{})
		var days []string
		for _, day := range history.Days {
			var orders []string
			for _, order := range day.Orders {
				orders = append(orders, fmt.Sprint(order.Customer, "=", order.Quantity))
			}
			days = append(days, strings.Join(orders, " "))
		}
		if got, said := strings.Join(days, " | "), strings.Join(warnings, "\n"); err != nil || got != c.want || !strings.Contains(said, c.warning) || c.warning == "" && said != "" {
			t.Errorf("%s: %s with %q and %v; want %s with %q", c.name, got, said, err, c.want, c.warning)
		}
	}
}
