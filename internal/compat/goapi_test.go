package compat

import "testing"

func TestGoAPINoticesBreaksAndAllowsAdditions(t *testing.T) {
	t.Parallel()
	need(t, "apidiff")
	changed := firstRelease(t,
		edit{"model/instance.go", `type Fleet struct \{`, "$0\nSkills []string"},
		edit{"format/orders.go", `func ReadOrders\(`, "func ReadHistory("},
		edit{"solver/options.go", `"classic"`, `"plain"`},
		// These two are no break: the first struct stays comparable, and the second never was.
		edit{"model/plan.go", `type Stop struct \{`, "$0\nPinned bool"},
		edit{"model/instance.go", `type Instance struct \{`, "$0\nTags []string"},
	)
	wantBreaks(t, GoAPI, firstRelease(t), changed,
		"model.Fleet: old is comparable, new is not",
		"format.ReadOrders: removed",
		"solver.Classic: value changed",
	)
}

// Apidiff would not look into the moved type, so it must go on refusing the move.
func TestGoAPIRefusesAnAliasOfAnInternalType(t *testing.T) {
	t.Parallel()
	need(t, "apidiff")
	changed := firstRelease(t,
		edit{"format/orders.go", `import \(`, "$0\n\"priori/format/internal/moved\""},
		edit{"format/orders.go", `type Order struct \{[^}]*\}`, "type Order = moved.Order"},
	)
	const moved = `package moved; import "time"; type Order struct { Date time.Time; Customer string }`
	must(t, changed.write("format/internal/moved/moved.go", []byte(moved)))
	wantBreaks(t, GoAPI, firstRelease(t), changed,
		"format.Order: changed from Order to priori/format/internal/moved.Order",
		"format.ReadOrders: changed",
	)
}
