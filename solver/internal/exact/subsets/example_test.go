package subsets

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/exact/quickbound"
	"priori/solver/internal/incumbent"
	"priori/solver/internal/network"
)

// The worked example of docs/exact.md must give the figures that the page states.
func TestTheWorkedExampleOfTheDocs(t *testing.T) {
	file, err := os.ReadFile("../../../../docs/exact.md")
	testkit.Must(t, err)
	page := strings.Join(strings.Fields(string(file)), " ")
	_, instance, _ := strings.Cut(page, "```json")
	instance, _, _ = strings.Cut(instance, "```")
	net := network.New(testkit.Problem(t, testkit.Decode(t, instance)))

	best := incumbent.New(net, nil)
	testkit.Must(t, Solve(t.Context(), net, best, func() {}, 1<<30))
	table := newTable(net, &limits{ctx: t.Context(), pause: func() {}})
	const depot, a, b, c = 0, 1, 2, 3 // nodes
	const everyone = set(0b111)
	after := func(probed, at int) float64 { return table.costToGo(0, everyone.without(probed-1), at) }
	startingWith := func(first int) float64 {
		return (net.Distance(depot, first) + after(first, first) + after(first, depot)) / 2
	}

	for text, figure := range map[string]float64{
		"a, b, c is the best order, at %.4g.": best.State().Bound,
		"| 14 | **%.4g** |":                   net.Cost([]int{a, b, c}),
		"| 13 | %.4g |":                       net.Cost([]int{a, c, b}),
		"1/2 · 4 = **%.4g**":                  quickbound.Bound(t.Context(), net, 0),
		"| 8 | 10 | **%.4g** |":               after(a, a),
		"| 10 | 10 | **%.4g** |":              after(a, depot),
		"1/2 · 6.5 = **%.4g**":                table.bound(everyone),
		" %.4g for starting with b":           startingWith(b),
		" %.4g for starting with c":           startingWith(c),
	} {
		if want := fmt.Sprintf(text, figure); !strings.Contains(page, want) {
			t.Errorf("the page does not say %q", want)
		}
	}
}
