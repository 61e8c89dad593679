package format

import (
	"encoding/json"
	"errors"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"priori/internal/testkit"
	"priori/model"
)

const (
	cleanJSON = `{"name": "café", "depot": "1", "fleet": {"vehicles": 2, "capacity": 10},
"locations": [{"id": "1", "x": 0, "y": 0}, {"id": "2", "x": 3, "y": 4.5, "window": [1, 90]}],
"customers": [{"id": "7", "locations": ["2"], "probability": 0.6, "metadata": {"n": 12345678901234567890, "tag": "<b>"}}],
"initial_plan": {"routes": [{"stops": ["7"]}]}}`
	cleanVRPLIB = `NAME : small
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
DEMAND_SECTION
1 0
2 4
3 5
PROBABILITY_SECTION
2 0.5
3 1
DEPOT_SECTION
1
-1
EOF
`
	cleanGVRP = `DIMENSION : 4
VEHICLES : 2
GVRP_SETS : 2
CAPACITY : 9
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 1 0
3 2 0
4 3 0
GVRP_SET_SECTION
1 2 4 -1
2 3 -1
DEMAND_SECTION
1 5
2 6
`
	cleanSolomon = `T1

VEHICLE
NUMBER     CAPACITY
  2         20

CUSTOMER
CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE TIME

    0      0      0      0      0      100      0
    1      1      1      5     10       20      3
`
	cleanCSV = `customer,location,lat,lon,probability,demand,service_time,earliest,latest,opens,closes
depot,hub,52.5,4.25,,,,07:00,18:00,,
Café,door,52.51,4.26,0.07,1250.5,300,08:30,14:00,09:00,11:00
Café,locker,52.52,4.27,,,,,,,
Shop,locker,52.52,4.27,0.6,2,,,,,
`
)

func understood(t *testing.T, text string) string {
	t.Helper()
	problem, err := Read([]byte(text), Options{})
	if err != nil {
		t.Fatalf("%v\nin %s", err, text)
	}
	out, err := json.Marshal(problem.Instance)
	testkit.Must(t, err)
	return string(out)
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %s in %s", part, text)
		}
	}
}

func TestCleanFiles(t *testing.T) {
	contains(t, understood(t, cleanJSON), `"probability":0.6,"demand":1`, `12345678901234567890`, `"stops":[{"customer":"7"`)
	contains(t, understood(t, cleanVRPLIB), `"metric":"euclidean_rounded","fleet":{"capacity":10}`, `{"id":"2","locations":["2"],"probability":0.5,"demand":4}`)
	contains(t, understood(t, cleanGVRP), `"vehicles":2,"capacity":9,"use_all":true`, `{"id":"1","locations":["2","4"],"probability":1,"demand":5}`)
	contains(t, understood(t, cleanSolomon), `"metric":"euclidean_tenths"`, `"window":[0,100]`, `"demand":5,"service_time":3,"window":[10,20]`)
	contains(t, understood(t, cleanCSV), `"depot":"hub"`, `"window":[25200,64800]`, `"lon":4.26,"window":[32400,39600]`,
		`"locations":["door","locker"],"probability":0.07,"demand":1250.5,"service_time":300,"window":[30600,50400]`)
}

func TestVRPLIBRules(t *testing.T) {
	with := func(lines string) string { return understood(t, strings.Replace(cleanVRPLIB, "EOF", lines, 1)) }
	contains(t, with("DISTANCE : 50"), `"max_distance":50`)
	contains(t, with("DISTANCE : 50\nSERVICE_TIME : 2"), `"max_duration":50`, `"service_time":2`)
	contains(t, with("TIME_WINDOW_SECTION\n1 0 99\n2 5 9\n3 0 50\nSERVICE_TIME_SECTION\n1 0\n2 3\n3 4"), `"y":4,"window":[5,9]`, `"service_time":4`)
}

func TestMatrixLayouts(t *testing.T) {
	for layout, numbers := range map[string]string{
		"FULL_MATRIX": "9999 1 2 3 1 9999 4 5 2 4 9999 6 3 5 6 9999",
		"UPPER_ROW":   "1 2 3 4 5 6", "LOWER_COL": "1 2 3 4 5 6", "LOWER_ROW": "1 2 4 3 5 6", "UPPER_COL": "1 2 4 3 5 6",
		"UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0", "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
		"LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0", "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
	} {
		text := "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout + "\nEDGE_WEIGHT_SECTION\n" + numbers
		contains(t, understood(t, text), `"vehicles":1`, `[[0,1,2,3],[1,0,4,5],[2,4,0,6],[3,5,6,0]]`)
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	for _, clean := range []string{cleanJSON, cleanVRPLIB, cleanSolomon, cleanCSV} {
		forms := []string{"\ufeff" + clean, strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r")}
		for _, e := range []encoding.Encoding{
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), charmap.Windows1252,
		} {
			form, err := e.NewEncoder().String(clean)
			testkit.Must(t, err)
			forms = append(forms, form)
		}
		for i, form := range forms {
			if got, want := understood(t, form), understood(t, clean); got != want {
				t.Errorf("form %d reads as %s, want %s", i, got, want)
			}
		}
	}
	problem, err := Read([]byte(strings.ReplaceAll(cleanCSV, "é", "\xb3")), Options{Encoding: "windows-1250"})
	if err != nil || problem.Instance.Customers[0].ID != "Cafł" {
		t.Errorf("with a named encoding: %v", err)
	}
}

func TestSpellingsOfTheSameFile(t *testing.T) {
	replace := func(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }
	for clean, forms := range map[string][]string{
		cleanJSON: {replace(cleanJSON, `"1"`, `1`, `"2"`, `2`, `"7"`, `7`), replace(cleanJSON, `0.6`, `"0.6"`, `90]`, `" 90"]`), replace(cleanJSON, `"fleet"`, `"distances": null, "fleet"`)},
		cleanVRPLIB: {
			replace(cleanVRPLIB, "_SECTION", "_SECTION:"), replace(cleanVRPLIB, " ", "\t"), replace(cleanVRPLIB, "EOF\n", ""), strings.ToLower(cleanVRPLIB),
			replace(cleanVRPLIB, "CAPACITY : 10\n", "", "EOF", "CAPACITY: 10"), replace(cleanVRPLIB, "2 3 4\n3 6 8", "3 6 8\n\n2 3.0 4e0 # a note"),
		},
		cleanCSV: {
			replace(cleanCSV, ",", ";", ".", ","), replace(cleanCSV, ",", "\t"), "sep=;\n" + replace(cleanCSV, ",", ";"),
			"Our customers, 2026\n\n" + replace(cleanCSV, "\nShop", "\n,,,,\n\nShop"),
			replace(cleanCSV, "customer,", "Customer ID, ", "lat,lon", "Latitude,LNG", "service_time", "Service time (s)"),
			replace(cleanCSV, "0.07", "7%", "0.6", "60 %"), replace(cleanCSV, "probability", "Probability (%)", "0.07", "7", "0.6", "60"),
			replace(cleanCSV, "1250.5", `"1,250.5"`), replace(cleanCSV, ",", ";", "1250.5", "1.250,5", ".", ","),
			replace(cleanCSV, "300", "5 min", "08:30", "8:30 AM", "14:00", "2pm"), replace(cleanCSV, "service_time", "service_minutes", "300", "5"),
			replace(cleanCSV, "earliest,latest", "window,", "07:00,18:00", "07:00-18:00,", "08:30,14:00", "8:30 – 14:00,"),
			replace(cleanCSV, "Shop,locker,52.52,4.27", `="Shop", locker ,,`, "locker,52.52,4.27,,", "locker,52.52,4.27,0.07,"),
		},
	} {
		for _, form := range forms {
			if got, want := understood(t, form), understood(t, clean); got != want {
				t.Errorf("%s\nreads as %s\nwant     %s", form, got, want)
			}
		}
	}
}

func TestAMisspeltColumnAndARepeatedRowGetWarnings(t *testing.T) {
	problem, err := Read([]byte("customer,x,y,phone,demnd\ndepot,0,0,,\na,1,1,555,3\na,2,2,,\n"), Options{})
	testkit.Must(t, err)
	contains(t, strings.Join(problem.Warnings, "\n"), `column 5: the column "demnd" looks like a rule`, `close to "demand"`, `customer "a" again`)
	contains(t, strings.Join(problem.Instance.Customers[0].Locations, ","), "a,a #2")
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	kindOf := func(err error) string {
		if _, ok := errors.AsType[*UnreadableError](err); ok {
			return "unreadable"
		} else if _, ok := errors.AsType[*LimitError](err); ok {
			return "limit"
		} else if _, ok := errors.AsType[model.Faults](err); ok {
			return "faults"
		}
		return "none"
	}
	shops, err := os.ReadFile("../examples/shops.json")
	testkit.Must(t, err)
	for _, c := range []struct{ clean, old, now, kind, want string }{
		{" ", "", "", "unreadable", "empty"},
		{"hello", "", "", "unreadable", "customer, lat, lon"},
		{cleanCSV, "Shop", "Sh\xffop", "unreadable", "line 5, column 3: the byte 0xff"},
		{"PK\x03\x04", "", "", "unreadable", "Excel"},
		{cleanJSON, `"x": 3,`, `"x": 3,,`, "unreadable", "line 2, column 63"},
		{"Here it is:\n```json\n" + cleanJSON + "\n```", "", "", "unreadable", "line 2, column 1: the JSON is inside a Markdown code fence"},
		{"// shops\n/* north */ " + cleanJSON, "", "", "unreadable", "after a comment"},
		// Line by line, this one passes for a sheet with faults.
		{"// shops\n" + string(shops), "", "", "unreadable", "after a comment"},
		{cleanJSON, `"x": 3,`, `"x": 3, // east`, "unreadable", "no comments"},
		{cleanJSON + "x", "", "", "unreadable", "after the end"},
		{cleanJSON, `"x": 3`, `"x": 3, "x": 4`, "unreadable", "duplicate"},
		{cleanJSON, `"<b>"`, strings.Repeat("[", 70), "limit", "nests deeper"},
		{cleanJSON, `["2"]`, `["2"` + strings.Repeat(`,"2"`, 100) + `]`, "limit", "over the limit of 50"},
		{cleanJSON, `0.6`, `"most"`, "faults", `/customers/0/probability: expected a number, not the text "most"`},
		{cleanJSON, `"vehicles": 2`, `"vehicles": 0`, "faults", "/fleet/vehicles: must be above zero"},
		{cleanJSON, `[1, 90]`, `[1]`, "faults", "/locations/1/window: a window is two numbers"},
		{cleanVRPLIB, "DIMENSION : 3", "DIMENSION : 2000000000", "limit", "line 3: DIMENSION"},
		{cleanVRPLIB, "EUC_2D", "XRAY1", "faults", `line 4: EDGE_WEIGHT_TYPE "XRAY1"`},
		{cleanVRPLIB, "EOF", "FIXED_EDGES_SECTION\n2 -1", "faults", `line 20: "FIXED_EDGES_SECTION" is not supported`},
		{cleanVRPLIB, "3 6 8\n", "", "faults", "line 6: NODE_COORD_SECTION has no row for 3"},
		{cleanVRPLIB, "2 3 4", "2 3 4x", "faults", `line 8, column 5: "4x" is not a number`},
		{cleanVRPLIB, "2 0.5", "2 50", "faults", "line 15, column 3: probability 50"},
		{cleanVRPLIB, "1\n-1", "1\n2\n-1", "faults", "the depot's demand must be 0"},
		{cleanGVRP, "2 3 -1", "2 3", "faults", "does not end with -1"},
		{cleanSolomon, "20      3", "20", "faults", "line 11, column 5: a row has 7 values"},
		{cleanCSV, "1250.5", "lots", "faults", `line 3, column 6: demand: "lots" is not a number`},
		{cleanCSV, "0.6", "60", "faults", "line 5, column 5: probability 60"},
		{cleanCSV, "0.6,2", "0,6,2,,,,,,7", "faults", "line 5, column 13: the row has 13 cells"},
		{cleanCSV, "depot,", "first,", "faults", "no row is the depot"},
		{cleanCSV, "Shop,locker,52.52", "Shop,locker,52.53", "faults", "line 5, column 3: lat differs from line 4"},
		{cleanCSV, "4.27,,,", "4.27,0.9,,", "faults", "line 4, column 5: probability differs from line 3"},
		{cleanCSV, "08:30", "8.5", "faults", "may be seconds or a clock time"},
		{"customer,x,y,latest\ndepot,0,0\na,1,1,0830\n", "", "", "faults", `"0830" may be seconds`},
		{cleanCSV, "lon,", "longtude,", "faults", "needs the columns"},
		{"customer;x;y\ndepot;0;0\na;1.234;5\n", "", "", "faults", `line 3, column 2: x: "1.234" is ambiguous`},
	} {
		_, err := readCoded(t, []byte(strings.Replace(c.clean, c.old, c.now, 1)), Sheets{}, Options{MaxLocations: 50})
		if kindOf(err) != c.kind || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q: %s error %v, want %s with %q", c.now, kindOf(err), err, c.kind, c.want)
		}
	}
}

// With no limit set, a claim of size must still cost nothing.
func TestHugeDimensionIsNotBelieved(t *testing.T) {
	if _, err := Read([]byte("DIMENSION: 2000000000\nEDGE_WEIGHT_TYPE: EXPLICIT\n"), Options{}); err == nil || !strings.Contains(err.Error(), "too short") {
		t.Errorf("got %v", err)
	}
}
