package bench

import (
	"fmt"
	"io"
	"math"
	"strings"

	"priori/solver"
)

// Table prints a row for each file as it is done. A row is the mean of the file's runs.
type Table struct {
	out           io.Writer
	width         int
	headerPrinted bool
	worst         summary // the largest gaps of any row
}

// NewTable returns a table wide enough for these files.
func NewTable(out io.Writer, references []Reference) *Table {
	t := &Table{out: out, width: len("overall"), worst: summary{gap: math.Inf(-1)}}
	for _, r := range references {
		t.width = max(t.width, len(r.File))
	}
	return t
}

// summary holds means over the runs that have a plan, and counts over all.
type summary struct {
	value, gap, bound, provenGap, routes, seconds float64
	runs, planned, reached, proved                int
}

func summarise(runs []Run) summary {
	s := summary{runs: len(runs)}
	for _, r := range runs {
		s.seconds += r.Statistics.Seconds / float64(len(runs))
		if r.StopReason == solver.Optimal || r.StopReason == solver.Infeasible {
			s.proved++
		}
		if r.Plan == nil && r.Status == "infeasible" || r.Plan != nil && *r.Plan <= r.Value+r.margin {
			s.reached++
		}
		if r.Plan == nil {
			continue
		}
		s.planned++
		for mean, value := range map[*float64]float64{
			&s.value: *r.Plan, &s.bound: r.Bound, &s.routes: float64(r.Routes),
			&s.gap: percent(*r.Plan-r.Value, r.Value), &s.provenGap: percent(*r.Plan-r.Bound, *r.Plan),
		} {
			*mean += (value - *mean) / float64(s.planned)
		}
	}
	return s
}

func percent(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return 100 * part / whole
}

// signedPercent shows what rounds to nothing as +0.000%, from either side.
func signedPercent(value float64) string {
	return strings.Replace(fmt.Sprintf("%+.3f%%", value), "-0.000", "+0.000", 1)
}

func (t *Table) print(name string, cells ...any) {
	fmt.Fprintf(t.out, "%-*s %13s %9s %8s %7s %13s %10s %7s %8s\n", append([]any{t.width, name}, cells...)...)
}

func (t *Table) printSummary(name string, s summary, value, bound string) {
	t.print(name, value, signedPercent(s.gap), fmt.Sprintf("%d/%d", s.reached, s.runs), fmt.Sprintf("%.1f", s.routes),
		bound, fmt.Sprintf("%.2f%%", s.provenGap), fmt.Sprintf("%d/%d", s.proved, s.runs), fmt.Sprintf("%.2fs", s.seconds))
}

// Row prints one file's runs.
func (t *Table) Row(runs []Run) {
	if !t.headerPrinted {
		t.print("file", "value", "gap", "reached", "routes", "bound", "proven gap", "proved", "time")
		t.headerPrinted = true
	}
	s := summarise(runs)
	value := fmt.Sprintf("%.3f", s.value)
	if s.planned < s.runs {
		value = "no plan"
	}
	t.printSummary(runs[0].File, s, value, fmt.Sprintf("%.3f", s.bound))
	t.worst.gap, t.worst.provenGap = max(t.worst.gap, s.gap), max(t.worst.provenGap, s.provenGap)
}

// Total prints the means over all the runs, and the worst row's gaps.
func (t *Table) Total(runs []Run) {
	s := summarise(runs)
	t.printSummary("overall", s, fmt.Sprintf("%d/%d plans", s.planned, s.runs), "")
	t.print("worst", "", signedPercent(t.worst.gap), "", "", "", fmt.Sprintf("%.2f%%", t.worst.provenGap), "", "")
}
