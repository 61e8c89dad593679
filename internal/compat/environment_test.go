package compat

import "testing"

func TestEnvironmentNoticesBreaks(t *testing.T) {
	t.Parallel()
	changed := firstRelease(t,
		edit{"internal/server/flags.go", `default:"priori.db"`, `env:"PRIORI_DB" $0`},
		// The old name stays in a comment and in the server's tests, which must not hide the break.
		edit{"solver/internal/lp/highs.go", `"PRIORI_HIGHS_LIBRARY"`, `"PRIORI_HIGHS" /* was $0 */`},
	)
	wantBreaks(t, Environment, firstRelease(t), changed,
		"$PRIORI_DATABASE for server --database",
		"$PRIORI_HIGHS_LIBRARY in server",
		"$PRIORI_HIGHS_LIBRARY in priori",
	)
}
