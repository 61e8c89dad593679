package instancejson

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

// Other releases read and write the same rows with encoding/json.
func TestAgreesWithEncodingJSON(t *testing.T) {
	testkit.Each(t, 100, testkit.Shape{Customers: 6, Nodes: 10}, func(t *testing.T, p *model.Problem, _ *rand.Rand) {
		ours, err := Encode(p.Instance)
		testkit.Must(t, err)
		theirs, err := json.MarshalIndent(p.Instance, "", " ")
		testkit.Must(t, err)
		want := testkit.Decode(t, string(theirs))
		if !reflect.DeepEqual(testkit.Decode(t, string(ours)), want) {
			t.Errorf("wrote %s", ours)
		}
		read, err := Decode(theirs)
		testkit.Must(t, err)
		if !reflect.DeepEqual(read.Instance, want) {
			t.Errorf("read %+v from %s", read.Instance, theirs)
		}
	})
}

func TestCellsKeepTheirValues(t *testing.T) {
	const text = `{"depot":"d","fleet":{},"locations":[{"id":"d"},{"id":"a"}],"customers":[],"distances":[[null,0.1],[999999999999999,0]]}`
	written, err := Encode(testkit.Decode(t, text))
	testkit.Must(t, err)
	problem, err := Decode(written)
	testkit.Must(t, err)
	if string(written) != text || problem.Distance(0, 1) != 0.1 || problem.Distance(1, 0) != 999999999999999 {
		t.Errorf("wrote %s, and read %v", written, problem.Instance.Distances)
	}
}
