// Package heap is a generic priority queue on top of container/heap.
package heap

import "container/heap"

// Heap pops its items in the order that it was made with.
type Heap[T any] struct{ items items[T] }

// New returns an empty heap that pops a before b where before(a, b).
func New[T any](before func(a, b T) bool) *Heap[T] { return &Heap[T]{items[T]{before: before}} }

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.items.all) }

// Peek returns the first item.
func (h *Heap[T]) Peek() T { return h.items.all[0] }

// Push adds an item.
func (h *Heap[T]) Push(item T) {
	h.items.all = append(h.items.all, item)
	heap.Fix(&h.items, h.Len()-1)
}

// Pop removes and returns the first item.
func (h *Heap[T]) Pop() T {
	first := h.Peek()
	heap.Pop(&h.items)
	return first
}

// items implements heap.Interface. Values go in and out through [Heap], which
// saves boxing them.
type items[T any] struct {
	all    []T
	before func(a, b T) bool
}

func (s *items[T]) Len() int           { return len(s.all) }
func (s *items[T]) Less(i, j int) bool { return s.before(s.all[i], s.all[j]) }
func (s *items[T]) Swap(i, j int)      { s.all[i], s.all[j] = s.all[j], s.all[i] }
func (s *items[T]) Push(item any)      { s.all = append(s.all, item.(T)) }

func (s *items[T]) Pop() any {
	last := len(s.all) - 1
	clear(s.all[last:])
	s.all = s.all[:last]
	return nil
}
