package sheet_test

import (
	"reflect"
	"testing"

	"priori/format/internal/input"
	"priori/format/internal/sheet"
	"priori/internal/testkit"
	"priori/model"
)

func TestRowsOfOneCustomerAreItsLocations(t *testing.T) {
	doc := input.NewDocument()
	testkit.Must(t, sheet.ReadInstance(doc, `customer,location,x,y,probability
depot,hub,0,0,
bakery,door,4,1,60%
bakery,locker,3,3,`, input.Options{}))
	testkit.Must(t, doc.Err())
	want := []model.Customer{{ID: "bakery", Locations: []string{"door", "locker"}, Probability: 0.6, Demand: 1}}
	if in := doc.Instance; in.Depot != "hub" || !reflect.DeepEqual(in.Customers, want) {
		t.Errorf("depot %q, customers %+v", in.Depot, in.Customers)
	}
}

func TestReadingGoesOnPastAWrongCell(t *testing.T) {
	doc := input.NewDocument()
	testkit.Must(t, sheet.ReadInstance(doc, `customer,x,y,demand
depot,0,0,
bakery,4,1,few
florist,3,3,many`, input.Options{}))
	if len(doc.Faults) != 2 || doc.Faults[0].Line != 3 || doc.Faults[1].Line != 4 {
		t.Errorf("want faults on lines 3 and 4, got:\n%v", doc.Faults)
	}
}
