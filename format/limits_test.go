package format

import (
	"context"
	"errors"
	"strings"
	"testing"

	"priori/internal/testkit"
)

const (
	smallJSON   = `{"depot":"d","locations":[{"id":"d","x":0,"y":0},{"id":"l","x":1,"y":0}],"customers":[{"id":"ID","locations":["l"]}]}`
	smallCSV    = "customer,x,y\ndepot,0,0\nID,1,0\n"
	smallVRPLIB = "NAME: ID\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 0\n"
)

// readers reads a small input of each kind, in which id stands once.
func readers(t *testing.T, id string, options Options) map[string]error {
	t.Helper()
	problem := testkit.Problem(t, testkit.Decode(t, smallJSON))
	with := func(text string) []byte { return []byte(strings.ReplaceAll(text, "ID", id)) }
	errs := map[string]error{}
	_, errs["/customers/0/id"] = Parse(with(smallJSON), options)
	_, errs["line 3"] = Parse(with(smallCSV), options)
	_, errs["/name"] = Parse(with(smallVRPLIB), options)
	_, _, errs["/routes/0/stops/0/customer"] = ReadPlan(with(`{"routes":[{"stops":["ID"]}]}`), problem, options)
	_, _, errs["/routes/0/stops/0/location"] = ReadPlan(with("route,customer,location\n1,a,ID\n"), problem, options)
	_, _, errs["line 2, column 2"] = ReadOrders(with("date,customer\n2025-01-31,ID\n"), "", options)
	return errs
}

func TestIDsAreLimitedOnlyWhenAsked(t *testing.T) {
	const id = "Žižkov" // six characters in eight bytes
	for _, limit := range []int{0, 6} {
		for place, err := range readers(t, id, Options{MaxIDLength: limit}) {
			if err != nil {
				t.Errorf("a limit of %d, at %s: %v", limit, place, err)
			}
		}
	}
	for place, err := range readers(t, id, Options{MaxIDLength: 5}) {
		if _, ok := errors.AsType[*LimitError](err); !ok || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), "6 characters") {
			t.Errorf("at %s: %v", place, err)
		}
	}
}

func TestReadersEndWithTheirContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	options := Options{Context: ctx}
	errs := readers(t, "a", options)
	_, _, errs[".sol"] = ReadPlan([]byte("Route #1: 1\n"), testkit.Problem(t, testkit.Decode(t, smallJSON)), options)
	_, errs["ids"] = ReadCustomers([]byte("a\nb\n"), options)
	for input, err := range errs {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", input, err)
		}
	}
}

func TestHistoryLimits(t *testing.T) {
	history := []byte("date,customer\n2025-01-30,a\n2025-01-31,a\n2025-01-31,b\n")
	for want, options := range map[string]Options{
		"line 4: orders: 3 is over the limit of 2":                        {MaxOrders: 2},
		"line 4, column 2: different customers: 2 is over the limit of 1": {MaxOrderCustomers: 1},
	} {
		if _, _, err := ReadOrders(history, "", options); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	_, _, err := ReadOrders(history, "", Options{MaxOrders: 3, MaxOrderCustomers: 2})
	testkit.Must(t, err)
}

func TestSetsCountTowardsTheLimitOnPairs(t *testing.T) {
	text := "DIMENSION: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 0\n3 2 0\n4 3 0\n5 4 0\nGVRP_SET_SECTION\n"
	for _, set := range "12345" {
		text += string(set) + " 1 2 3 4 5 -1\n"
	}
	if _, err := Parse([]byte(text), Options{MaxLocations: 5}); err == nil || !strings.Contains(err.Error(), "21 is over the limit of 20") {
		t.Error(err)
	}
}

func TestARowHasAtMostSoManyCells(t *testing.T) {
	_, err := Parse([]byte(smallCSV+strings.Repeat(",", 100_000)), Options{})
	if err == nil || err.Error() != "line 4: cells in a row: 100001 is over the limit of 100000" {
		t.Error(err)
	}
}
