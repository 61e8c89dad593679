package format

import (
	"errors"
	"regexp"
	"slices"
	"testing"

	"priori/internal/testkit"
	"priori/internal/text/fault"
	"priori/model"
)

// faultsOf returns the faults of any of a reader's errors.
func faultsOf(err error) model.Faults {
	if e, ok := errors.AsType[*UnreadableError](err); ok {
		return model.Faults{e.Fault}
	}
	if e, ok := errors.AsType[*LimitError](err); ok {
		return model.Faults{e.Fault}
	}
	faults, _ := errors.AsType[model.Faults](err)
	return faults
}

// wantCodes checks that an error is made of faults, that they and the warnings have codes, and that both lists of warnings say the same.
func wantCodes(t *testing.T, err error, warnings []string, details []model.Fault) {
	t.Helper()
	if err != nil && faultsOf(err) == nil {
		t.Errorf("an error with no fault: %v", err)
	}
	for _, f := range slices.Concat(faultsOf(err), details) {
		// An error that is no message gets the code "error".
		if f.Code == "" || f.Code == "error" || f.Values != "" && len(f.Values.Map()) == 0 {
			t.Errorf("%s\nhas the code %q and the values %s", f, f.Code, f.Values)
		}
	}
	if !slices.Equal(warnings, fault.Texts(details)) {
		t.Errorf("the warnings are %q, and their details %v", warnings, details)
	}
}

// readCoded is [ParseWith] and [Document.Problem], checked by wantCodes.
func readCoded(t *testing.T, data []byte, sheets Sheets, options Options) (*model.Problem, error) {
	t.Helper()
	var problem *model.Problem
	doc, err := ParseWith(data, sheets, options)
	if err == nil {
		problem, err = doc.Problem()
	}
	if err != nil {
		wantCodes(t, err, nil, nil)
		return nil, err
	}
	wantCodes(t, nil, problem.Warnings, problem.WarningDetails)
	return problem, nil
}

// coded calls a reader that returns warnings as texts, and checks it by wantCodes.
func coded[With, Result any](t *testing.T, read func([]byte, With, Options) (Result, []string, error), data []byte, with With, options Options) (Result, []string, error) {
	t.Helper()
	var details []model.Fault
	options.Warnings = &details
	result, warnings, err := read(data, with, options)
	wantCodes(t, err, warnings, details)
	return result, warnings, err
}

var wordOfFile = regexp.MustCompile(`[\pL\d_.:%-]+`)

// spoilt returns copies of some texts, each with one word changed.
func spoilt(texts ...string) (all [][]byte) {
	wrong := []string{"", "x", "-1", "1.234", "true"}
	for _, text := range texts {
		for i, at := range wordOfFile.FindAllStringIndex(text, -1) {
			all = append(all, []byte(text[:at[0]]+wrong[i%len(wrong)]+text[at[1]:]))
		}
	}
	return all
}

func TestEveryFaultAndWarningHasACode(t *testing.T) {
	problem, err := Read([]byte(cleanGVRP), Options{})
	testkit.Must(t, err)
	options := Options{MaxLocations: 50}
	for _, data := range spoilt(slices.Concat(jsonSeeds, vrplibSeeds, csvSeeds, []string{cleanSolomon, vroomRequest})...) {
		_, _ = readCoded(t, data, Sheets{}, options)
	}
	for _, data := range spoilt(vehiclesSeed) {
		_, _ = readCoded(t, []byte(cleanCSV), Sheets{Vehicles: File{Data: data}}, options)
	}
	for _, data := range spoilt(legsSeed) {
		_, _ = readCoded(t, []byte(cleanCSV), Sheets{Distances: File{Data: data}}, options)
	}
	for _, data := range spoilt(planSeeds...) {
		_, _, _ = coded(t, ReadPlan, data, problem, options)
	}
	for _, data := range spoilt(slices.Concat(historySeeds, daySeeds)...) {
		_, _, _ = coded(t, ReadHistory, data, "", options)
		_, _, _ = coded(t, ReadDayOrders, data, "", options)
	}
}

// A program must find the way out of a fault or a question without reading its text.
func TestValuesAreRawAndNameTheOption(t *testing.T) {
	const onMap = "depot,52,5,\na,52.1,5,"
	for text, want := range map[string]model.Fault{
		"customer;x;y\ndepot;0;0\na;1.234;5\n": {Code: "ambiguous_decimal_mark", Values: `{"text":"1.234","option":"decimal"}`},
		`{"customers":[],"flet":{}}`:           {Code: "unknown_field", Values: `{"field":"flet","suggestion":"fleet"}`},
		"customer,lat,lon,Unloading\n" + onMap + "10\n": {
			Code: "unclear_column_unit", Parameter: "units",
			Values: `{"text":"10","header":"Unloading","likely_unit":"min","taken_unit":"min","quantity":"service_time","other_unit":"s"}`,
		},
		"customer,lat,lon,window\n" + onMap + "9:00-5:00\n": {Code: "window_may_end_next_morning", Values: `{"text":"9:00-5:00","afternoon":61200,"morning":18000}`},
	} {
		_, err := readCoded(t, []byte(text), Sheets{}, strict)
		if got := faultsOf(err); len(got) == 0 || got[0].Code != want.Code || got[0].Values != want.Values || got[0].Parameter != want.Parameter {
			t.Errorf("%s\ngives %#v", text, got)
		}
	}
	_, _, err := coded(t, ReadOrders, []byte("date,customer\n1/2/2026,a\n"), "", Options{})
	if got := faultsOf(err); len(got) != 1 || got[0].Values != `{"text":"1/2/2026","option":"date_order","choices":["dmy","mdy"]}` {
		t.Errorf("an ambiguous date gives %#v", got)
	}
}

func TestAWrongDecimalOptionIsAFault(t *testing.T) {
	_, err := readCoded(t, []byte(cleanCSV), Sheets{}, Options{Decimal: "dot"})
	if got := faultsOf(err); len(got) != 1 || got[0].Parameter != "decimal" || got[0].Code != "unknown_choice" {
		t.Errorf("got %v", err)
	}
}
