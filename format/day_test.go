package format

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

var emptyField = regexp.MustCompile(`,\w+:null|Date:0001-01-01T00:00:00Z,|,Address:\B|,Location:\B|,Line:\d+`)

func TestADaysOrders(t *testing.T) {
	problem, err := Read([]byte(`customer,lat,lon,kg,m3
depot,52,5
007,52.01,5,1,1
Shop 1,52.02,5,1,1
"Ash, Elm",52.03,5,1,1
Total,52.04,5,1,1
`), Options{})
	testkit.Must(t, err)
	for text, want := range map[string]string{
		"Shop 1\n7\nAsh, Elm\n7\n": "Customer:Shop 1},{Customer:007},{Customer:Ash, Elm}]",
		"Ash, Elm\nShop 1\n":       "Customer:Ash, Elm},{Customer:Shop 1}]",
		`["7"]`:                    "Customer:007",
		"Klant;Gewicht (kg);Volume;Retour\n7.0;1,5;2;1\nTotal;4\n007;2;0,5\nTotaal;7,5\n":     "Customer:007,Demand:3.5,Pickup:1,Loads:{volume:2.5}},{Customer:Total,Demand:4}]",
		"Delivery date,Account,Qty,Status\n31/3/26,7,2,\n1/4/26,7,3,\n1/4/26,7,9,Cancelled\n": "Date:2026-04-01T00:00:00Z,Customer:007,Demand:3}]",
		"name,GPS,window,service (min),Phone\nNew,\"52.1, 5.2\",8:00-9:00,5,555\n":            "Customer:New,ServiceTime:300,Windows:[[28800,32400]],Lat:52.1,Lon:5.2,Metadata:{Phone:555}",
		"customer,qty,kg\n7,1,20\n":        `which of "qty", "kg" is in the unit of the capacity?`,
		"customer,x,y\nNew,1,1\nNew,2,2\n": "Customer:New,X:1,Y:1},{Customer:New,X:2,Y:2}]",
		"customer,demand,window\n7,1,\n7,1,8:00-9:00\n7,4,10:00-11:00\n7,4,\n7,1,8:00-9:00\n7,,\n": "Demand:3,Windows:[[28800,32400]]},{Customer:007,Demand:8,Windows:[[36000,39600]]},{Customer:007}]",
		"customer,service\n7,15\n":             "in minutes?",
		"customer,amount,priority\n7,3,high\n": `"priority" looks like a rule`,
	} {
		orders, _, err := coded(t, ReadDayOrders, []byte(text), "", Options{Instance: problem.Instance, Strict: true})
		out, _ := json.Marshal(orders) // Orders marshal.
		got := emptyField.ReplaceAllString(strings.ReplaceAll(string(out), `"`, ""), "")
		if err != nil {
			got = err.Error()
		}
		contains(t, got, want)
	}
}

func TestARefusedSheetStillListsItsColumns(t *testing.T) {
	var readings []model.Reading
	if _, err := Read([]byte("Monday\nWer,Nord,\nYard,52,5\nYard,52.1,5\n"), Options{Readings: &readings}); err == nil {
		t.Fatal("no fault")
	}
	out, _ := json.Marshal(readings) // Readings marshal.
	contains(t, string(out), `"header":"Nord","as":"metadata","samples":["52","52.1"]`, `"option":"columns"`, `"loads.weight"`, `"earliest_2"`)
}
