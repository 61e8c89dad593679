package main

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/text/fault"
	"priori/model"
)

func TestJSONHasTheDetailsOfItsWarnings(t *testing.T) {
	// The list has b twice, the history has a stranger, and one customer orders for two places.
	customers := file(t, "customers.csv", "customer,x,y,demand\ndepot,0,0,\na,10,0,1\nb,20,0,1\nb,21,0,1\n")
	routes := file(t, "routes.csv", "route,customer\n1,a\n1,b\n")
	history := file(t, "history.csv", "date,customer\n2026-03-02,a\n2026-03-02,z\n2026-03-03,b\n2026-03-04,a\n")
	orders := file(t, "orders.json", `{"orders": [{"customer": "a", "location": "a"}, {"customer": "a", "location": "b"}]}`)
	for _, line := range []string{
		"solve" + customers,
		"evaluate" + customers + routes,
		"probabilities" + history + customers,
		"replay" + customers + routes + history,
		"day" + customers + routes + "--orders" + orders,
	} {
		var reply fault.Warned
		testkit.Must(t, json.Unmarshal([]byte(priori(t, line+"--json", "", 0)), &reply))
		uncoded := slices.ContainsFunc(reply.WarningDetails, func(f model.Fault) bool { return slices.Contains([]string{"", "error", "stored_text"}, f.Code) })
		if len(reply.Warnings) == 0 || uncoded || !slices.Equal(reply.Warnings, fault.Texts(reply.WarningDetails)) {
			t.Errorf("%s: the warnings are %q, and their details %#v", strings.Fields(line)[0], reply.Warnings, reply.WarningDetails)
		}
	}
}
