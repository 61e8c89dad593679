package variables

import (
	"math"
	"math/rand/v2"
	"testing"

	"priori/internal/testkit"
	"priori/solver/internal/network"
	"priori/solver/internal/network/nettest"
)

// The LP gets a row's coefficients from a sparse graph, and pricing from a dense vector. A bound is valid only if they agree.
func TestSparseAndDenseReadingsAgree(t *testing.T) {
	nettest.Each(t, 100, testkit.Shape{Customers: 8, Nodes: 14}, func(t *testing.T, net *network.Network, random *rand.Rand) {
		sp := New(net)
		nodes, cut := random.Perm(sp.N), 1+random.IntN(sp.N-1)
		coefs := func() Coefs { return Coefs{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()} }
		row := &Row{Terms: []Term{{sp.Y(1), 2}}, Blocks: []Block{
			{From: nodes[:cut], Coefs: coefs()},
			{From: nodes[:cut], To: nodes[cut:], Coefs: coefs()},
			{From: sp.All, To: nodes[:1], OneWay: true, Coefs: coefs()},
		}}
		graph, difference := sp.NewGraph(), make([]float64, sp.Size())
		sp.Pairs(func(a, b int) { graph.Include(sp.X(a, b)) })
		sp.AddRowTo(row, 1, difference)
		graph.Each(row, func(v Var, coef float64) { difference[v] -= coef })
		sp.Pairs(func(a, b int) {
			if math.Abs(difference[sp.X(a, b)]) > 1e-12 || !sp.Certain && math.Abs(difference[sp.S(a, b)]) > 1e-12 {
				t.Errorf("the readings differ on the pair %d, %d", a, b)
			}
		})
	})
}

func TestPointOfAPlan(t *testing.T) {
	nettest.Each(t, 100, testkit.Shape{Customers: 8, Nodes: 14}, func(t *testing.T, net *network.Network, random *rand.Rand) {
		p, plan := New(net).NewPoint(), nettest.AnyPlan(net, random)
		p.SetPlan(plan.Nodes())
		objective, want := 0.0, net.Evaluate(plan).Plan.ExpectedDistance
		p.Pairs(func(a, b int) {
			objective += p.Distance(a, b) * (p.P[a]*p.P[b]*p.Value[p.X(a, b)] + p.Value[p.S(a, b)])
		})
		for a := 1; a < p.N; a++ {
			objective += p.Value[p.Z(a)] * p.Cost([]int{a})
		}
		read, whole := p.Plan()
		if again := net.Evaluate(net.PlanOf(read...)).Plan.ExpectedDistance; !p.Integral() || !whole || !testkit.Close(objective, want, 1e-9) || !testkit.Close(again, want, 1e-9) {
			t.Errorf("the plan costs %v, its legs %v, and the plan read back %v", want, objective, again)
		}
	})
}
