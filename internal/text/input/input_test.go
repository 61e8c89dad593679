package input_test

import (
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/text/input"
	"priori/model"
)

func TestDecodeGivesUTF8WithPlainLineEnds(t *testing.T) {
	for name, c := range map[string]struct {
		data, encoding, want string
		warnings             int
	}{
		"a mark and Windows line ends": {data: "\ufeffa\r\nb", want: "a\nb"},
		"UTF-16 without a mark":        {data: "a\x00b\x00", want: "ab"},
		"a guess, with a warning":      {data: "\xe8aj", want: "èaj", warnings: 1},
		"a named encoding":             {data: "\xe8aj", encoding: "windows-1250", want: "čaj"},
	} {
		var report input.Report
		text, err := input.Decode([]byte(c.data), c.encoding, &report)
		warnings, _ := report.Conclude(input.Options{})
		if err != nil || string(text) != c.want || len(warnings) != c.warnings {
			t.Errorf("%s: got %q, warnings %v, error %v", name, text, warnings, err)
		}
	}
}

func TestColumnsCountCharactersNotBytes(t *testing.T) {
	const text = "first\nčaj!"
	if line, column := input.Position([]byte(text), strings.Index(text, "!")); line != 2 || column != 4 {
		t.Errorf("line %d, column %d; want 2 and 4", line, column)
	}
}

func TestAFaultOfTheModelGetsItsPlaceInTheFile(t *testing.T) {
	doc := input.NewDocument()
	doc.Instance = testkit.Decode(t, `{"depot": "hub", "locations": [{"id": "hub", "x": 0, "y": 0}],
		"customers": [{"id": "a", "locations": ["hub"], "probability": 60}]}`)
	doc.Places["/customers/0"] = model.Fault{Line: 7, Column: 2}
	_, err := doc.Problem(input.Options{})
	if err == nil || !strings.HasPrefix(err.Error(), "line 7, column 2: ") {
		t.Errorf("got %v", err)
	}
}
