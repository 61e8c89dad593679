package table

import (
	"encoding/csv"
	"math/rand/v2"
	"strings"
	"testing"
)

func written(t *testing.T, cells ...any) string {
	t.Helper()
	var out strings.Builder
	if err := WriteCSV(&out, [][]any{cells}); err != nil {
		t.Fatal(err)
	}
	return strings.TrimPrefix(out.String(), "\ufeff")
}

func TestOnlyTextIsGuardedAndQuoted(t *testing.T) {
	got := written(t, -1.5, nil, Time(3661), "plain", "-1.5", "x;=1+1", "+31 1; +31 2", `say "hi"`)
	if want := `-1.5,,01:01:01,plain,'-1.5,"x;'=1+1","'+31 1; +31 2","say ""hi"""` + "\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestNoSeparatorShowsAFormulaAndTheTextReadsBack(t *testing.T) {
	random, signs := rand.New(rand.NewPCG(1, 2)), []rune("a ;,\t\n'\"=+-@＝")
	for range 5000 {
		text := make([]rune, random.IntN(7))
		for i := range text {
			text[i] = signs[random.IntN(len(signs))]
		}
		line := written(t, "first", string(text), "last")
		for _, separator := range ",;\t" {
			reader := csv.NewReader(strings.NewReader(line))
			reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord = separator, true, -1
			rows, err := reader.ReadAll()
			if err != nil || separator == ',' && Unguard(rows[0][1]) != string(text) {
				t.Fatalf("%q is written as %q, and read as %q: %v", string(text), line, rows, err)
			}
			for _, row := range rows {
				for _, cell := range row {
					if strings.IndexAny(cell, formulaSigns) == 0 {
						t.Fatalf("split at %q, %q has the formula %q", separator, line, cell)
					}
				}
			}
		}
	}
}
