package sheet_test

import (
	"reflect"
	"testing"

	"priori/format/internal/sheet"
	"priori/internal/testkit"
	"priori/internal/text/input"
	"priori/model"
)

func read(t *testing.T, text string) *input.Document {
	t.Helper()
	doc := input.NewDocument()
	book, err := sheet.Open([]byte(text), "", input.Options{}, &doc.Report)
	testkit.Must(t, err)
	testkit.Must(t, sheet.ReadInstance(doc, book, sheet.Companions{}))
	return doc
}

func TestRowsOfOneCustomerAreItsLocations(t *testing.T) {
	doc := read(t, `customer,location,x,y,probability
depot,hub,0,0,
bakery,door,4,1,60%
bakery,locker,3,3,`)
	testkit.Must(t, doc.Err())
	want := []model.Customer{{ID: "bakery", Locations: []string{"door", "locker"}, Probability: 0.6, Demand: 1}}
	if in := doc.Instance; in.Depot != "hub" || !reflect.DeepEqual(in.Customers, want) {
		t.Errorf("depot %q, customers %+v", in.Depot, in.Customers)
	}
}

func TestReadingGoesOnPastAWrongCell(t *testing.T) {
	doc := read(t, `customer,x,y,demand
depot,0,0,
bakery,4,1,few
florist,3,3,many`)
	if len(doc.Faults) != 2 || doc.Faults[0].Line != 3 || doc.Faults[1].Line != 4 {
		t.Errorf("want faults on lines 3 and 4, got:\n%v", doc.Faults)
	}
}
