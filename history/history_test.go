package history_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"priori/format"
	"priori/history"
	"priori/internal/testkit"
	"priori/model"
)

func read(t *testing.T, sheet string) model.History {
	t.Helper()
	orders, _, err := format.ReadHistory([]byte(sheet), "", format.Options{})
	testkit.Must(t, err)
	return orders
}

// weeks returns a history of working days from Monday 2 March 2026, where orders gives each day's lines as "customer,quantity".
func weeks(t *testing.T, count int, orders func(day int) []string) model.History {
	t.Helper()
	var sheet strings.Builder
	sheet.WriteString("date,customer,quantity\n")
	for day := range 5 * count {
		for _, line := range orders(day) {
			fmt.Fprintf(&sheet, "%s,%s\n", time.Date(2026, 3, 2+day/5*7+day%5, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), line)
		}
	}
	return read(t, sheet.String())
}

func fit(t *testing.T, orders model.History, in *model.Instance, options history.Options) (*history.Result, map[string]history.Customer) {
	t.Helper()
	result, err := history.Fit(t.Context(), orders, in, options)
	testkit.Must(t, err)
	byID := map[string]history.Customer{}
	for _, c := range result.Customers {
		byID[c.ID] = c
	}
	return result, byID
}

func wantWarning(t *testing.T, warnings []string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if all := strings.Join(warnings, "\n"); !strings.Contains(all, text) {
			t.Errorf("no %q in the warnings:\n%s", text, all)
		}
	}
}

// Two Mondays and a Tuesday; c0 orders twice on one day.
const short = "date,customer\n2026-03-02,c0\n2026-03-02,c0\n2026-03-03,c0\n2026-03-03,gone\n2026-03-09,c1\n"

func TestSmoothingGivesThePlainEstimate(t *testing.T) {
	for _, c := range []struct {
		options history.Options
		want    [3]float64
	}{
		{history.Options{Smoothing: new(1.0)}, [3]float64{0.6, 0.4, 0.4}},
		{history.Options{Smoothing: new(0.0), Weekday: new(time.Monday)}, [3]float64{0.5, 0.5, 0}},
	} {
		result, got := fit(t, read(t, short), nil, c.options)
		if [3]float64{got["c0"].Probability, got["c1"].Probability, got["gone"].Probability} != c.want || result.DayTypes != nil {
			t.Errorf("%+v; want %v", result, c.want)
		}
	}
	if _, err := history.Fit(t.Context(), read(t, short), nil, history.Options{Weekday: new(time.Friday)}); err == nil {
		t.Error("no error for a weekday with no orders")
	}
}

func TestMergeNamesWhoIsMissingAndChangesNothing(t *testing.T) {
	in := testkit.Town(3, 1)
	result, _ := fit(t, read(t, short), in, history.Options{Smoothing: new(1.0)})
	if customers := result.Instance.Customers; customers[0].Probability != 0.6 || customers[2].Probability != 0.2 || !reflect.DeepEqual(in, testkit.Town(3, 1)) {
		t.Errorf("%+v from %+v", customers, in.Customers)
	}
	wantWarning(t, result.Warnings, `"c2"`, `"gone"`)
}

func TestNamesThatLookTheSameAreOneCustomer(t *testing.T) {
	_, got := fit(t, read(t, "date,customer\n2026-03-02,Caf\u00e9 Iris\n2026-03-03,Cafe\u0301\u00a0Iris\n"), nil, history.Options{})
	if len(got) != 1 || got["Caf\u00e9 Iris"].DaysOrdered != 2 {
		t.Errorf("%+v", got)
	}
}

func TestAFitSaysWhichDatesItSaw(t *testing.T) {
	orders := read(t, "date,customer\n2026-03-03,c0\n2026-03-02,c0\n2026-03-02,c1\n")
	result, _ := fit(t, orders, testkit.Town(2, 1), history.Options{})
	if want := []history.Date{{Date: "2026-03-02", Orders: 2}, {Date: "2026-03-03", Orders: 1}}; !slices.Equal(result.Dates, want) || result.Instance.FittedUntil != "2026-03-03" {
		t.Errorf("the dates are %v, until %s", result.Dates, result.Instance.FittedUntil)
	}
}

func TestWhoJoinedAndWhoLeft(t *testing.T) {
	result, got := fit(t, weeks(t, 4, func(day int) []string {
		return [][]string{{"steady,", "gone,"}, {"steady,", "gone,"}, {"steady,"}, {"steady,", "new,"}}[day/5]
	}), nil, history.Options{})
	if got["new"].Probability < 0.9 || got["new"].Joined != "2026-03-23" || got["gone"].Probability > 0.01 || got["gone"].Left != "2026-03-13" || got["steady"].Probability < 0.99 {
		t.Errorf("%+v", got)
	}
	wantWarning(t, result.Warnings, `no longer counted on: "gone"`)
}

func TestAQuietWeekdayStaysQuiet(t *testing.T) {
	orders := weeks(t, 4, func(day int) []string {
		return [][]string{1: {"deli,"}, 3: {"a,", "b,", "c,", "d,", "e,", "f,"}, 4: nil}[day%5]
	})
	for _, options := range []history.Options{{}, {Weekday: new(time.Tuesday)}} {
		result, _ := fit(t, orders, nil, options)
		if tuesday := result.Weekdays[0]; tuesday.Observed.Stops != 1 || math.Abs(tuesday.Fitted.Stops-1) > 0.05 {
			t.Errorf("%+v", tuesday)
		}
	}
}

func TestAStatedDemandWins(t *testing.T) {
	orders := read(t, "date,customer,quantity\n2026-03-02,c0,38\n2026-03-03,c0,10\n2026-03-03,c0,5\n2026-03-04,c0,13\n2026-03-02,c1,20\n2026-03-04,c1,26\n2026-03-04,c2,9\n")
	in := testkit.Town(3, 1)
	in.Customers[0].Demand, in.Customers[1].Demand, in.Customers[2].Demand = 1, 1, 8
	result, _ := fit(t, orders, in, history.Options{NoDemand: []string{"c0"}})
	if c := result.Instance.Customers; c[0].Demand != 22 || c[1].Demand != 1 || c[2].Demand != 8 || c[0].DemandSpread == 0 {
		t.Errorf("%+v", c)
	}
	if all := strings.Join(result.Warnings, "\n"); !strings.Contains(all, `"c1" (1 against 23)`) || strings.Contains(all, `"c2"`) {
		t.Error(all)
	}
}

func TestALongHistoryGivesTheTruth(t *testing.T) {
	depot := testkit.NewDepot(60, 300, 1)
	result, got := fit(t, depot.Next(2000), depot.Sheet(), history.Options{})
	if math.Abs(result.DaySpread-depot.Truth.DaySpread) > 0.02 {
		t.Errorf("day spread %v, want %v", result.DaySpread, depot.Truth.DaySpread)
	}
	for _, truth := range depot.Truth.Customers {
		c := got[truth.ID]
		for i, dayType := range depot.Truth.DayTypes {
			amount := c.Demand * result.DayTypes[i].DemandFactor / (truth.Demand * dayType.DemandFactor)
			if math.Abs(c.Probabilities[dayType.ID]-truth.Probabilities[dayType.ID]) > 0.08 || math.Abs(amount-1) > 0.15 || math.Abs(c.DemandSpread-truth.DemandSpread) > 0.15 {
				t.Fatalf("on %s: %+v, want %+v", dayType.ID, c, truth)
			}
		}
	}
}

// Whatever the history, the instance that it gives is one that the model accepts.
func TestOddHistoriesGiveValidInstances(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		amounts := []string{"", "1", "1", "0.000001", "999999999999"}[:1+random.IntN(5)]
		orders := weeks(t, 1+random.IntN(4), func(day int) (lines []string) {
			for range max(1-day, random.IntN(6)-int(seed%5)) {
				lines = append(lines, fmt.Sprintf("c%d,%s", random.IntN(5), amounts[random.IntN(len(amounts))]))
			}
			return lines
		})
		result, _ := fit(t, orders, testkit.Town(4, 1), history.Options{NoDemand: []string{"c0", "c1"}})
		_, err := model.NewProblem(result.Instance)
		if _, unwritable := json.Marshal(result); err != nil || unwritable != nil {
			t.Fatalf("seed %d: %v, %v", seed, err, unwritable)
		}
	}
}

func TestTheRiskHoldsOnLaterDays(t *testing.T) {
	var seen []float64
	for seed := range uint64(3) {
		depot := testkit.NewDepot(100, 120, seed)
		depot.Truth.Fleet = model.Fleet{Capacity: 600, OverloadRisk: 0.05, MaxDuration: 4 * 3600, LateRisk: 0.05}
		record := planAndReplay(t, depot, 130, 2000, 1500)
		for _, route := range record.Routes {
			seen = append(seen, route.Overloaded, route.Late)
		}
		if !testkit.Close(record.Distance, record.ExpectedDistance, 0.03) {
			t.Errorf("drove %v for a forecast of %v", record.Distance, record.ExpectedDistance)
		}
	}
	if worst := slices.Max(seen); worst > 0.08 || worst < 0.03 {
		t.Errorf("the routes failed on %.3f of days", seen)
	}
}

func TestGivenDayTypesAreKeptOrNamed(t *testing.T) {
	problem, _ := street(t)
	in := problem.Instance
	in.DayTypes = []model.DayType{{ID: "Friday", Share: 0.2, DemandFactor: 2}, {ID: "summer", Share: 0.8}}
	for quantity, factor := range map[string]float64{"": 2, "4": 1} {
		result, _ := fit(t, weeks(t, 4, func(int) []string { return []string{"a," + quantity} }), in, history.Options{})
		if friday := result.Instance.DayTypes[4]; friday.DemandFactor != factor {
			t.Errorf("with a quantity of %q: %+v", quantity, friday)
		}
		wantWarning(t, result.Warnings, `with their factors and probabilities: "summer"`)
		if quantity != "" {
			wantWarning(t, result.Warnings, `"Friday" (2 becomes 1)`)
		}
	}
}
