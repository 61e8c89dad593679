package days

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"priori/format"
	"priori/model"
)

func TestJSONMeansWhatItDoesToEncodingJSON(t *testing.T) {
	for text, want := range map[string]Order{
		`[1.50]` + "\r\n": {Customer: "1.50"},
		"[\"caf\xe9\"]":   {Customer: "caf\ufffd"},
		`[{"demand":1,"demand":null,"x":"no","x":2}]`:                      {X: new(2.0)},
		`[{"loads":{"cold":null},"window":[null,9]}]`:                      {Loads: map[string]float64{"cold": 0}, Window: &model.Window{0, 9}},
		`{"orders":[true],"orders":[{"skills":[],"windows":[],"y":null}]}`: {Skills: []string{}},
	} {
		var request Request
		if err := decode(t.Context(), []byte(text), &request); err != nil || !reflect.DeepEqual(request.Orders, []Order{want}) {
			t.Errorf("%s gives %+v, %v", text, request.Orders, err)
		}
	}
}

func TestEachWrongFieldHasOneFault(t *testing.T) {
	err := decode(t.Context(), []byte(`{"date":1,"spares":1.0,"out":[[],[]],"orders":[true,{"skills":[1,2],"windows":[null],"loads":{"a":"1"},"demnd":1}]}`), &Request{})
	faults, _ := errors.AsType[model.Faults](err)
	var got []string
	for _, f := range faults {
		got = append(got, f.Pointer+" "+f.Code)
	}
	want := []string{
		"/date wrong_json_type", "/spares wrong_json_type", "/out wrong_json_type", "/orders/0 wrong_json_type", "/orders/1/skills wrong_json_type",
		"/orders/1/windows not_a_window", "/orders/1/loads text_for_number", "/orders/1/demnd unknown_field",
	}
	if !slices.Equal(got, want) || faults[len(faults)-1].Values.Map()["suggestion"] != "demand" {
		t.Errorf("got %q:\n%v", got, err)
	}
}

func TestBrokenJSONIsUnreadableAtItsPlace(t *testing.T) {
	err := decode(t.Context(), withoutMarks([]byte("\ufeff\n[{\"demand\":true},\n oops]")), &Request{})
	if e, ok := errors.AsType[*format.UnreadableError](err); !ok || e.Fault.Line != 3 || e.Fault.Column != 2 {
		t.Errorf("got %v", err)
	}
}
