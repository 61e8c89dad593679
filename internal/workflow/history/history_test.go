package history

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"priori/format"
	"priori/internal/testkit"
)

// Two Mondays and a Tuesday; c0 orders twice on one day.
const orders = "date,customer\n2026-03-02,c0\n2026-03-02,c0\n2026-03-03,c0\n2026-03-03,gone\n2026-03-09,c1\n"

func TestEstimate(t *testing.T) {
	for _, c := range []struct {
		options Options
		want    []Customer
	}{
		{Options{Smoothing: 1}, []Customer{{"c0", 2, 0.6}, {"c1", 1, 0.4}, {"gone", 1, 0.4}}},
		{Options{Weekday: new(time.Monday)}, []Customer{{"c0", 1, 0.5}, {"c1", 1, 0.5}, {"gone", 0, 0}}},
	} {
		if got, err := Estimate([]byte(orders), nil, c.options, format.Options{}); err != nil || !reflect.DeepEqual(got.Customers, c.want) {
			t.Errorf("%+v, %v; want %v", got, err, c.want)
		}
	}
	if _, err := Estimate([]byte(orders), nil, Options{Weekday: new(time.Friday)}, format.Options{}); err == nil {
		t.Error("no error for a weekday with no orders")
	}
}

func TestNamesThatLookTheSameAreOneCustomer(t *testing.T) {
	got, err := Estimate([]byte("date,customer\n2026-03-02,Caf\u00e9 Iris\n2026-03-03,Cafe\u0301\u00a0Iris\n"), nil, Options{}, format.Options{})
	if want := []Customer{{"Caf\u00e9 Iris", 2, 1}}; err != nil || !reflect.DeepEqual(got.Customers, want) {
		t.Errorf("%+v, %v; want %v", got, err, want)
	}
}

func TestMerge(t *testing.T) {
	problem := testkit.Problem(t, testkit.Town(3, 1))
	got, err := Estimate([]byte(orders), problem, Options{Smoothing: 1}, format.Options{})
	testkit.Must(t, err)
	warnings, customers := strings.Join(got.Warnings, "\n"), got.Instance.Customers
	if customers[0].Probability != 0.6 || customers[2].Probability != 0.2 || !strings.Contains(warnings, `"c2"`) || !strings.Contains(warnings, `"gone"`) {
		t.Errorf("%+v with %s", customers, warnings)
	}
	if !reflect.DeepEqual(problem.Instance, testkit.Town(3, 1)) {
		t.Error("the problem was changed")
	}
}
