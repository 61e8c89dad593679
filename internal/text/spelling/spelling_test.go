package spelling

import (
	"testing"

	"priori/model"
)

func TestUsual(t *testing.T) {
	const composed, decomposed = "Caf\u00e9 Iris", "Cafe\u0301 Iris"
	book := Customers(&model.Instance{Customers: []model.Customer{{ID: decomposed}, {ID: "a\u00a0b"}, {ID: "a b"}}})
	for _, c := range [][2]string{
		{composed, decomposed},
		{"Caf\u00e9\u00a0Iris", decomposed},
		{"a\u00a0b", "a\u00a0b"},
		{"a b", "a b"},
		{"Cafe Iris", "Cafe Iris"},
	} {
		if got := book.Usual(c[0]); got != c[1] {
			t.Errorf("%+q is %+q, want %+q", c[0], got, c[1])
		}
	}
}

func TestABookLearnsNewNames(t *testing.T) {
	book := Book{}
	if first, second := book.Usual("new\u202fname"), book.Usual("new name"); first != "new\u202fname" || second != first {
		t.Errorf("got %+q and %+q", first, second)
	}
}

func TestAnIndexAllowsForSpreadsheetsWhereThatLeavesOneID(t *testing.T) {
	index := NewIndex([]string{"40011", "007", "Ash Cafe", "a1", "A1", "12", "012", "0"})
	for name, want := range map[string]string{
		"40011.0": "40011", "040011": "40011", "40011,00": "40011", "7": "007", " ASH  cafe": "Ash Cafe", "0.0": "0", "A1": "A1",
		"a 1": "", "12.0": "", "40011.5": "", "40.011": "", "": "",
	} {
		if got, _ := index.Find(name); got != want {
			t.Errorf("%q is %q, want %q", name, got, want)
		}
	}
}
