package rules_test

import (
	"testing"

	"priori/model"
	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

func TestOnlyALastStopMustGetBackToTheDepot(t *testing.T) {
	set := rules.New(street(t, model.Fleet{MaxDistance: 30}, daily, daily))
	start := set.Start(graph.Depot)
	if !set.Reaches(start, 2, false) {
		t.Error("20 out does not fit in 30")
	}
	if set.Reaches(start, 2, true) {
		t.Error("20 out and 20 back fit in 30")
	}
}

func TestTheShorterWayToTheSameStopDominates(t *testing.T) {
	set := rules.New(street(t, model.Fleet{MaxDistance: 100}, daily, daily, daily))
	along := func(nodes ...int) rules.Segment {
		segment := set.Start(graph.Depot)
		for _, node := range nodes {
			segment, _ = set.Extend(segment, node)
		}
		return segment
	}
	straight, zigzag := along(1, 2, 3), along(2, 1, 3)
	if !set.Dominates(straight, zigzag) || set.Dominates(zigzag, straight) {
		t.Error("a way of 30 must dominate one of 50, and not the reverse")
	}
	if set.Dominates(along(1), zigzag) {
		t.Error("a way dominates one that ends elsewhere")
	}
}
