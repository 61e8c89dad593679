package handout

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"priori/internal/testkit"
	"priori/internal/workflow/days"
)

const monday = `{"date": "2026-03-02", "violations": [{"rule": "capacity", "route": 3, "message": "over capacity"}], "routes": [
	{"route": 0, "name": "North", "distance": 12345, "load": 7, "departure": 27030, "break": 30000, "return": 33000,
	 "start": {"location": "hub", "lat": 52, "lon": 5}, "end": {"location": "hub", "lat": 52, "lon": 5}, "stops": [
		{"customer": "a", "location": "a", "lat": 52.01, "lon": 5, "demand": 4, "loads": {"pallets": 2}, "arrival": 28200, "wait": 600, "windows": [[28800, 36000]],
		 "metadata": {"Name": "Mill", "Address": "1 Mill Lane", "Phone": "+31 (0)6 1234 5678", "Notes": "Back door", "Credit limit": 987654}},
		{"customer": "=1+1", "location": "b", "lat": 52.02, "lon": 5, "demand": 3, "arrival": 32400, "new": true,
		 "metadata": {"Notes": "<script>alert(1)</script>", "Phone": "javascript:alert(1)", "Address": "\"><img src=x>"}}]},
	{"route": 3, "distance": 9, "load": 1, "start": {"location": "hub", "x": 0, "y": 0}, "stops": [{"customer": "c", "location": "c", "demand": 1, "estimated": true}]}]}`

func sheets(t *testing.T) []Sheet {
	t.Helper()
	var day days.Day
	testkit.Must(t, json.Unmarshal([]byte(monday), &day))
	// They are written as they come back from the store.
	stored, err := json.Marshal(Sheets("Spring", day))
	testkit.Must(t, err)
	var all []Sheet
	testkit.Must(t, json.Unmarshal(stored, &all))
	return all
}

func written(t *testing.T, format string) string {
	t.Helper()
	var out bytes.Buffer
	_, err := Write(&out, format, sheets(t))
	testkit.Must(t, err)
	return out.String()
}

// inOrder checks that a page has some texts, one after another, and nothing that it should not.
func inOrder(t *testing.T, page string, texts ...string) {
	t.Helper()
	for _, banned := range []string{"<script", "<img", `href="javascript`, "987654", "ZgotmplZ"} {
		if strings.Contains(page, banned) {
			t.Errorf("the page has %s", banned)
		}
	}
	for _, text := range texts {
		_, rest, found := strings.Cut(page, text)
		if !found {
			t.Fatalf("no %s in what is left of the page:\n%s", text, page)
		}
		page = rest
	}
}

func TestPrintHasASectionForEachVan(t *testing.T) {
	inOrder(t, written(t, "html"),
		"<section>", "North", "Monday 2 March 2026", "07:30", "12.3 km", "07:50", "Mill", "1 Mill Lane", "08:00–10:00", "1234 5678", "Wait until 08:00", "Back door", "pallets 2",
		"Take the break at 08:20", "09:00", "Not a regular stop", "&lt;script&gt;", "09:10", "Finish at",
		"<section>", "Route 4", "over capacity", "about 1")
}

func TestPhonePageLinksAndAsksForNothing(t *testing.T) {
	var out strings.Builder
	testkit.Must(t, WritePhone(&out, sheets(t)[0]))
	inOrder(t, out.String(), "Mill", "destination=52.01000,5.00000", `href="geo:52.01000,5.00000`, `href="tel:&#43;31612345678"`, "break", "Phone: javascript", "destination=52.00000,5.00000")
	digest := sha256.Sum256([]byte(regexp.MustCompile(`(?s)<style>(.*)</style>`).FindStringSubmatch(out.String())[1]))
	if !strings.Contains(Policy, base64.StdEncoding.EncodeToString(digest[:])) {
		t.Error("the policy does not allow the page's style")
	}
}

func TestOnlyDigitsAreDialled(t *testing.T) {
	for text, want := range map[string]template.URL{
		"(020) 555-0100 ext. 4": "tel:0205550100", "0431/55501 / 0170 555": "tel:043155501", "Yard: +44 20 5550 100": "tel:+44205550100", "*21*5#": "", "ask": "",
	} {
		if got := dial(text); got != want {
			t.Errorf("%q dials %q, want %q", text, got, want)
		}
	}
}

func TestTimesAreWhatADriverWouldSay(t *testing.T) {
	onMap, byMatrix, benchmark := sheets(t)[0], Sheet{Departure: new(21600.0)}, Sheet{Departure: new(12.0)}
	for want, got := range map[string]string{
		"08:00": onMap.Time(new(28859.0)), "01:00 (+1)": onMap.Time(new(90000.0)), "05:00 UTC": onMap.Time(new(1797742830.0)),
		"08:30": byMatrix.Time(new(30600.0)), "912.13": benchmark.Time(new(912.126)),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFormulasStayText(t *testing.T) {
	lines := strings.Split(written(t, "csv"), "\n")
	const first = "2026-03-02,North,1,07:50,08:00–10:00,a,Mill,1 Mill Lane,'+31 (0)6 1234 5678,\"Leave hub at 07:30; Wait until 08:00; Back door\",4,0,pallets 2,a,52.01,5"
	if lines[1] != first || !strings.Contains(lines[2], ",'=1+1,") {
		t.Errorf("the CSV is %q", lines)
	}
	file, err := excelize.OpenReader(strings.NewReader(written(t, "xlsx")))
	testkit.Must(t, err)
	defer file.Close()
	rows, err := file.GetRows("Stops")
	testkit.Must(t, err)
	formula, err := file.GetCellFormula("Stops", "F3")
	if err != nil || formula != "" || len(rows) != 4 || rows[2][5] != "=1+1" || !slices.Contains(rows[1], "+31 (0)6 1234 5678") {
		t.Errorf("the workbook has %q and the formula %q; %v", rows, formula, err)
	}
}
