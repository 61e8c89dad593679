package cuts

import (
	"slices"

	"priori/solver/internal/exact/variables"
	"priori/solver/internal/graph"
	"priori/solver/internal/rules"
)

// Infeasible separates feasibility cuts: at an integral point, it cuts off each route that breaks a rule.
// Customers that overload one vehicle need two, wherever they are served:
//
//	x(δ(S)) + 2·z(S) ≥ 4
//
// A path that breaks a time or length rule gets an infeasible-path cut, where |path| counts its nodes:
//
//	x(path) ≤ |path| − 2
func Infeasible(p *variables.Point) []*variables.Row {
	if !p.Integral() {
		return nil
	}
	var rows []*variables.Row
	plan, _ := p.Plan()
	for _, route := range plan {
		if customers := p.Owners(route); p.Rules.CheckLoad(customers) == rules.Broken {
			rows = append(rows, p.Visits("overload", fewestOverflowing(p.Space, customers), 2))
		} else if path := graph.Closed(route); Undrivable(p.Space, path) {
			rows = append(rows, undrivableRow(p.Space, path))
		}
	}
	return rows
}

// fewestOverflowing drops customers from both ends of a route for as long as the rest still overload a vehicle.
func fewestOverflowing(sp *variables.Space, customers []int) []int {
	return trim(customers, func(rest []int) bool { return sp.Rules.CheckLoad(rest) == rules.Broken })
}

// trim shortens a run from both ends, down to two items, for as long as the rest still meets a condition.
func trim(run []int, still func([]int) bool) []int {
	for len(run) > 2 && still(run[1:]) {
		run = run[1:]
	}
	for len(run) > 2 && still(run[:len(run)-1]) {
		run = run[:len(run)-1]
	}
	return run
}

// Undrivable reports whether no feasible route can contain a path of nodes. Where pairs are unordered, the path
// must break a rule in both directions.
func Undrivable(sp *variables.Space, path []int) bool {
	return sp.Rules.Ordered() && !sp.Rules.Drivable(path) && (!sp.Symmetric || !sp.Rules.Drivable(graph.Reversed(path)))
}

func undrivableRow(sp *variables.Space, path []int) *variables.Row {
	if len(path) == 3 {
		return forbid("infeasible_path", sp.Route(path[1:2]))
	}
	path = trim(path, func(rest []int) bool { return Undrivable(sp, rest) })
	var edges []variables.Var
	for i, b := range path[1:] {
		edges = append(edges, sp.X(path[i], b))
	}
	return forbid("infeasible_path", edges)
}

// forbid returns the row that these variables are not all 1.
func forbid(family string, vars []variables.Var) *variables.Row {
	row := &variables.Row{Family: family, Lower: 1 - float64(len(vars))}
	for _, v := range vars {
		row.Add(v, -1)
	}
	return row
}

// planVariables returns the x and z that are 1 in a plan. No other plan has all of them at 1.
func planVariables(sp *variables.Space, plan [][]int) []variables.Var {
	var vars []variables.Var
	for _, route := range plan {
		vars = append(vars, sp.Route(route)...)
	}
	return slices.DeleteFunc(vars, func(v variables.Var) bool { kind, _, _ := sp.Decode(v); return kind == variables.KindY })
}

// Exclude returns a no-good cut: a row that every plan but this one satisfies. It is for a plan whose cost is
// already known.
func Exclude(sp *variables.Space, plan [][]int) *variables.Row {
	return forbid("seen_plan", planVariables(sp, plan))
}
