package heap_test

import (
	"slices"
	"testing"

	"priori/solver/internal/heap"
)

func TestItemsComeOutInOrder(t *testing.T) {
	h := heap.New(func(a, b int) bool { return a < b })
	for _, item := range []int{3, 1, 4, 1, 5, 2} {
		h.Push(item)
	}
	if h.Peek() != 1 {
		t.Errorf("the first item is %d, want 1", h.Peek())
	}
	var got []int
	for h.Len() > 0 {
		got = append(got, h.Pop())
	}
	if want := []int{1, 1, 2, 3, 4, 5}; !slices.Equal(got, want) {
		t.Errorf("popped %v, want %v", got, want)
	}
}
