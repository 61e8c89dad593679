package memory

import (
	"testing"

	"priori/internal/day"
	"priori/internal/testkit"
	"priori/internal/workflow/days"
	"priori/model"
)

// A short day must count as small work, or it waits behind the largest uploads.
func TestADayReservesForItsOwnMatrixAlone(t *testing.T) {
	in := testkit.Town(400, 1)
	in.Distances = make(model.Matrix, len(in.Locations))
	for i := range in.Distances {
		in.Distances[i] = make([]float64, len(in.Locations))
	}
	p, whole := testkit.Problem(t, in), ToFetchRoads(len(in.Locations))
	request := days.Request{Repair: day.None}
	for _, c := range in.Customers {
		request.Orders = append(request.Orders, days.Order{Customer: c.ID})
	}
	if full := ToMakeDay(p, request); full < whole {
		t.Errorf("a day with everyone reserves %d bytes, and its matrices take %d", full, whole)
	}
	request.Orders = request.Orders[:20]
	if short := ToMakeDay(p, request); short > whole/4 {
		t.Errorf("a day of 20 orders reserves %d bytes, and the whole matrices take %d", short, whole)
	}
}

func TestAReplayReservesForItsLargestDay(t *testing.T) {
	in := testkit.Town(400, 1)
	in.Distances = make(model.Matrix, len(in.Locations))
	for i := range in.Distances {
		in.Distances[i] = make([]float64, len(in.Locations))
	}
	p := testkit.Problem(t, in)
	var history model.History
	for _, orders := range []int{20, 300, 300, 20} {
		history.Days = append(history.Days, model.OrderDay{Orders: make([]model.Order, orders)})
	}
	for _, repair := range []day.Repair{day.None, day.Minimal, day.Free} {
		largest := int64(repair.SideBySide()) * ToMakeDay(p, days.Request{Repair: repair, Orders: make([]days.Order, 300)})
		if got := ToReplay(p, &model.Plan{}, history, repair); got < largest || got > largest*11/10 {
			t.Errorf("with the repair %s, a replay reserves %d bytes, and the days that it makes at once %d", repair, got, largest)
		}
	}
}
