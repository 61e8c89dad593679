package search

import (
	"slices"
	"testing"

	"priori/model"
)

func TestAStreamHandsOnItsTasksInOrderWithinTheBudget(t *testing.T) {
	s := newSearcher(newFixture(t, street, model.Fleet{}).net, Options{Iterations: 1000, Width: 2})
	s.budget.limit = s.Iterations
	var taken []int64
	var seen []int // how many had been handed on when each was made
	s.stream(t.Context(), func() *task {
		seen = append(seen, len(taken))
		// The first is by far the slowest, and the last finds too few steps left.
		return s.wholeTask(nil, []int64{900, 10, 11, 12, 13, 14, 15, 16, 17}[len(seen)-1], 1, 1)
	}, func(ended *task) { taken = append(taken, ended.taken) })
	if want := []int64{900, 10, 11, 12, 13, 14, 15, 16, 9}; !slices.Equal(taken, want) {
		t.Errorf("the tasks took %v steps, want %v", taken, want)
	}
	if want := []int{0, 0, 0, 0, 0, 0, 1, 2, 3}; !slices.Equal(seen, want) {
		t.Errorf("they were made after %v others, want %v", seen, want)
	}
}

func TestTasksSideBySideEndTogether(t *testing.T) {
	quick, slow := &task{steps: 2}, &task{steps: 3}
	endTogether([]*task{quick, slow})
	for ; slow.hasWork(); slow.taken++ {
		for range 4 {
			if !quick.hasWork() {
				t.Fatalf("one ended while the other had taken %d steps", slow.taken)
			}
			quick.taken++
		}
	}
	if slow.taken != slow.steps || quick.hasWork() {
		t.Errorf("the slower took %d steps, or the quicker goes on", slow.taken)
	}
}
