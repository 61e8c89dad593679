package bench_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/workflow/bench"
	"priori/solver"
)

// reference reads a list of one row.
func reference(t *testing.T, row string) bench.Reference {
	t.Helper()
	path := filepath.Join(t.TempDir(), "best.tsv")
	testkit.Must(t, os.WriteFile(path, []byte("file\tvalue\tstatus\n# a comment\n"+row+"\n"), 0o600))
	list, err := bench.ReadList(path, nil)
	testkit.Must(t, err)
	return list[0]
}

func TestARowIsAFileAValueAStatusAndOptions(t *testing.T) {
	r := reference(t, "a.vrp\t12.5\toptimal\tvehicles=2 use_all=true")
	if r.File != "a.vrp" || r.Value != 12.5 || r.Status != "optimal" || r.Options.Encode() != "use_all=true&vehicles=2" {
		t.Errorf("got %+v", r)
	}
}

func TestContradictions(t *testing.T) {
	for name, c := range map[string]struct {
		row         string
		plan, bound float64
		wrong       bool
	}{
		"a worse plan":                   {"a\t12.5\toptimal", 13, 12, false},
		"a new best plan":                {"a\t12.5\tbest-known", 12, 11, false},
		"within the reference's digits":  {"a\t12.5\toptimal", 12.46, 12.46, false},
		"a plan below the optimum":       {"a\t12.50\toptimal", 12.46, 12.46, true},
		"a bound above a known plan":     {"a\t12.5\tbest-known", 14, 13, true},
		"a plan where there can be none": {"a\t\tinfeasible", 13, 0, true},
	} {
		err := bench.Contradictions([]bench.Run{{Reference: reference(t, c.row), Plan: &c.plan, Bound: c.bound}})
		if (err != nil) != c.wrong {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestATablesRowIsTheMeanOfItsRuns(t *testing.T) {
	r := reference(t, "a.vrp\t100\toptimal")
	var out strings.Builder
	bench.NewTable(&out, []bench.Reference{r}).Row([]bench.Run{
		{Reference: r, Plan: new(100.0), Bound: 100, Routes: 2, StopReason: solver.Optimal},
		{Reference: r, Plan: new(120.0), Bound: 90, Routes: 3},
	})
	const want = "file value gap reached routes bound proven gap proved time " +
		"a.vrp 110.000 +10.000% 1/2 2.5 95.000 12.50% 1/2 0.00s"
	if strings.Join(strings.Fields(out.String()), " ") != want {
		t.Errorf("got\n%s", &out)
	}
}
