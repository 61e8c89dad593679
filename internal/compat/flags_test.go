package compat

import "testing"

func TestFlagsNoticesBreaksAndAllowsAdditions(t *testing.T) {
	t.Parallel()
	// The first release has no short form of its own to lose.
	released := firstRelease(t, edit{"cmd/priori/export.go", `default:"csv"`, `short:"f" $0`})
	changed := firstRelease(t,
		edit{"internal/server/flags.go", `default:"priori.db"`, `name:"db" $0`},
		edit{"cmd/priori/main.go", `cmd:"" help:"Solve the instances`, `name:"benchmark" $0`},
		edit{"cmd/priori/day.go", `help:"Print the day`, `name:"raw" $0`},
		edit{"cmd/priori/flags.go", `Exact +bool`, "Exact string"},
		// No break: a new flag, and a new short form.
		edit{"cmd/priori/flags.go", `type solvingFlags struct \{`, "$0\nPartial bool"},
		edit{"cmd/priori/flags.go", `help:"Solving time."`, `short:"t" $0`},
	)
	wantBreaks(t, Flags, released, changed,
		"server --database=VALUE",
		"priori bench",
		"priori day --json",
		"priori solve --exact",
		"priori export -f for --format",
	)
}
