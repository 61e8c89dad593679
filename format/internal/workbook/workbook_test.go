package workbook

import (
	"bytes"
	"testing"

	"priori/internal/base/table"
	"priori/internal/testkit"
	"priori/internal/text/input"
)

func TestWhatIsWrittenReadsBackAsCSV(t *testing.T) {
	var file bytes.Buffer
	testkit.Must(t, table.WriteWorkbook(&file, table.Table{Name: "Stops", Rows: [][]any{{"name", "load", "arrival"}, {`Ash, "Elm"`, 1.25, table.Time(8.5 * 3600)}, {"=1+1"}}}))
	book, err := Open(file.Bytes(), input.Options{})
	testkit.Must(t, err)
	text, err := book.Text("Stops", 10)
	testkit.Must(t, err)
	if want := "name,load,arrival\n\"Ash, \"\"Elm\"\"\",1.25,08:30:00\n=1+1\n"; text != want {
		t.Errorf("got %q, want %q", text, want)
	}
	if cell := book.Uncalculated("Stops"); cell != "" {
		t.Errorf("the text in %s became a formula", cell)
	}
}
