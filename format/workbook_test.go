package format

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"priori/internal/testkit"
	"priori/model"
)

// formatted is a number in a workbook, and how it is shown: by a built-in format's id, or by a code.
type formatted struct {
	value  float64
	format any
}

type worksheet struct {
	name string
	rows [][]any
}

func workbookOf(t testing.TB, change func(*excelize.File), sheets ...worksheet) []byte {
	t.Helper()
	file := excelize.NewFile()
	testkit.Must(t, file.SetSheetName("Sheet1", sheets[0].name))
	for _, s := range sheets {
		_, err := file.NewSheet(s.name)
		testkit.Must(t, err)
		for r, row := range s.rows {
			for c, value := range row {
				at, _ := excelize.CoordinatesToCellName(c+1, r+1)
				if f, ok := value.(formatted); ok {
					style := &excelize.Style{}
					if code, isCode := f.format.(string); isCode {
						style.CustomNumFmt = &code
					} else {
						style.NumFmt, _ = f.format.(int)
					}
					id, err := file.NewStyle(style)
					testkit.Must(t, errors.Join(err, file.SetCellStyle(s.name, at, at, id)))
					value = f.value
				}
				testkit.Must(t, file.SetCellValue(s.name, at, value))
			}
		}
	}
	if change != nil {
		change(file)
	}
	var out bytes.Buffer
	testkit.Must(t, file.Write(&out))
	return out.Bytes()
}

// typed splits CSV into cells, of which the numbers are numbers.
func typed(t testing.TB, name, text string) worksheet {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	testkit.Must(t, err)
	s := worksheet{name: name}
	for _, row := range rows {
		cells := make([]any, len(row))
		for i, cell := range row {
			cells[i] = cell
			if number, err := strconv.ParseFloat(cell, 64); err == nil {
				cells[i] = number
			}
		}
		s.rows = append(s.rows, cells)
	}
	return s
}

func TestAWorkbookReadsAsItsCSV(t *testing.T) {
	if got, want := understood(t, string(workbookOf(t, nil, typed(t, "Blad1", cleanCSV)))), understood(t, cleanCSV); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestCellsAreReadAsExcelStoresThem(t *testing.T) {
	book := workbookOf(t, nil, worksheet{"Stops", [][]any{
		{"Our customers"}, {},
		{"customer", "lat", "lon", "probability (%)", "demand", "service_time", "earliest", "latest", "note"},
		{"depot", 52, 5, nil, nil, nil, formatted{46083.25, 22}, formatted{46083.75, "dd.mm.yyyy hh:mm"}, nil, "in the margin"},
		{formatted{7, "0000"}, formatted{52.01234567, 2}, formatted{5.125, `0.0" E"`}, formatted{0.075, 9}, formatted{1234.5, 3},
			formatted{10.0 / 1440, 45}, formatted{8.5 / 24, 20}, formatted{14.0 / 24, "h:mm AM/PM"}, "two\nlines, \"quoted\""},
	}})
	contains(t, summary(t, string(book), Sheets{}, strict), "window:[21600,64800]", "id:0007,lat:52.01234567,lon:5.125",
		"probability:0.075,demand:1234.5,service_time:600,window:[30600,50400]", `note:two lines, \quoted\`)

	orders := worksheet{"Orders", [][]any{{"date", "customer"}, {formatted{44623, 14}, 40011}}}
	for want, from1904 := range map[string]bool{"2022-03-03": false, "2026-03-04": true} {
		book := workbookOf(t, func(f *excelize.File) {
			testkit.Must(t, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		}, orders)
		if read, _, err := coded(t, ReadOrders, book, "", strict); err != nil || read[0].Date.Format(time.DateOnly) != want || read[0].Customer != "40011" {
			t.Errorf("got %v, %v; want %s", read, err, want)
		}
	}
}

func TestOneWorkbookHoldsAllTheSheets(t *testing.T) {
	book := workbookOf(t, func(f *excelize.File) { testkit.Must(t, f.SetSheetVisible("Old", false)) },
		typed(t, "Notes", "Ask Kim\nabout Fridays"),
		typed(t, "Old", "customer,x,y\ndepot,0,0"),
		typed(t, "Fahrzeuge", "Typ,Anzahl,Kapazität\nvan,2,10"),
		typed(t, "Bestellungen", "Datum,Kunde\n2026-03-02,a"),
		typed(t, "Kunden", "Kunde,Menge\na,4\nb,5"),
		typed(t, "Lager", "Name\nYard"),
		typed(t, "Entfernungen", ",Yard,a,b\nYard,0,3,4\na,3,0,5\nb,4,5,0"),
		typed(t, "Fahrzeit (min)", ",Yard,a,b\nYard,0,1,1\na,1,0,1\nb,1,1,0"),
		typed(t, "Touren", "Tour,Kunde\nNord,b\nNord,a"))
	var readings []model.Reading
	options := Options{Strict: true, File: "all.xlsx", Readings: &readings}
	doc, err := Parse(book, options)
	testkit.Must(t, err)
	problem, err := doc.Problem()
	testkit.Must(t, err)
	plan, _, err := coded(t, ReadPlan, book, problem, options)
	testkit.Must(t, err)
	history, _, err := coded(t, ReadHistory, book, "", options)
	testkit.Must(t, err)
	route := problem.Evaluate(plan).Plan.Routes[0]
	if route.ExpectedDistance != 12 || *route.Duration != 180 || route.VehicleType != "van" || doc.HistorySheet != "Bestellungen" || len(history.Days) != 1 {
		t.Errorf("got %+v, and the history %v from %q", route, history, doc.HistorySheet)
	}
	contains(t, fmt.Sprint(problem.Warnings), `all.xlsx: these worksheets are not read: "Notes", "Touren"`)
	contains(t, fmt.Sprint(readings), "{all.xlsx Kunden customers 1 2 [{1 Kunde customer  [a b]} {2 Menge demand  [4 5]}]", "Lager depots", "Entfernungen distances", "Fahrzeuge vehicles", "Touren plan")
}

func TestChoosingAWorksheet(t *testing.T) {
	book := string(workbookOf(t, nil, typed(t, "Monday", "customer,x,y\ndepot,0,0\na,1,1"), typed(t, "Tuesday", "customer,x,y\ndepot,0,0\nb,1,one")))
	check(t, []sheetCase{
		{book, strict, []string{"fault", `"Monday", "Tuesday" could each be the customers`}},
		{book, Options{Sheet: "monday", Strict: true}, []string{"customers:[{id:a,"}},
		{book, Options{Sheet: "Tuesday"}, []string{`fault: sheet "Tuesday", line 3, column 3: y: "one" is not a number`}},
		{book, Options{Sheet: "Friday"}, []string{`fault: sheet: the workbook has no worksheet "Friday"`}},
	})
}

func TestAWorkbookIsHeldToItsUnpackedSize(t *testing.T) {
	// The text is stored once, and 200 cells refer to it.
	rows := typed(t, "Stops", "customer,x,y,note\ndepot,0,0\n"+strings.Repeat("a,1,1,"+strings.Repeat("n", 5000)+"\n", 200))
	for _, limit := range []int64{10_000, 200_000} {
		_, err := Parse(workbookOf(t, nil, rows), Options{MaxUnpacked: limit})
		if _, ok := errors.AsType[*LimitError](err); !ok {
			t.Errorf("with a limit of %d: %v", limit, err)
		}
	}
}

func TestTheTemplateIsAnInstance(t *testing.T) {
	var out bytes.Buffer
	_, err := WriteTemplate(&out)
	testkit.Must(t, err)
	problem, err := Read(out.Bytes(), strict)
	testkit.Must(t, err)
	if in := problem.Instance; len(in.Customers) != 3 || *in.VehicleTypes[0].DistanceCost != 0.0004 || in.VehicleTypes[0].MaxDuration != 8*3600 || problem.Warnings != nil {
		t.Errorf("got %+v with %q", in, problem.Warnings)
	}
}

func TestExportsOfAFleet(t *testing.T) {
	problem := testkit.Problem(t, testkit.Decode(t, `{"depot": "hub", "vehicle_types": [
		{"id": "van", "count": 1, "end": "yard", "fixed_cost": 10}, {"id": "bike", "count": 1, "start": "yard", "open": true}],
	"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "yard", "x": 8, "y": 0}, {"id": "a", "x": 4, "y": 3}, {"id": "b", "x": 8, "y": 2}, {"id": "c", "x": 0, "y": 8}],
	"customers": [{"id": "a", "locations": ["a"], "metadata": {"phone": "=555", "route": 9}}, {"id": "b", "locations": ["b"]}, {"id": "c", "locations": ["c"], "skip_cost": 1}]}`))
	plan := problem.Evaluate(&model.Plan{Routes: []model.Route{
		{VehicleType: "van", Stops: []model.Stop{{Customer: "a"}}}, {VehicleType: "bike", Stops: []model.Stop{{Customer: "b"}}},
	}}).Plan
	readBack(t, problem, plan, "xlsx")
	contains(t, written(t, "csv", problem, plan), "demand,vehicle_type,route_start,route_end,route_cost,unserved,phone,your route\n",
		"1,1,a,a,4,3,1,1,van,hub,yard,20,,'=555,9\n2,1,b,b,8,2,1,1,bike,yard,,2,,,\n,,c,c,0,8,1,1,,,,,left out at its skip_cost")
	contains(t, written(t, "geojson", problem, plan), "[[0,0],[4,3],[8,0]]", "[[8,0],[8,2]]", `"expected_cost":20`, `"kind":"unserved"`, `"metadata":{"phone":"=555"`, `"kind":"depot","location":"yard"`)
	contains(t, written(t, "svg", problem, plan), `<polyline fill="none" stroke="#ea580c" stroke-width="1.6" stroke-linejoin="round" points="860.0,860.0 860.0,655.0">`, "Route 1 (van), cost 20", "c is left out", "Depot yard")

	file, err := excelize.OpenReader(strings.NewReader(written(t, "xlsx", problem, plan)))
	testkit.Must(t, err)
	phone, _ := file.GetCellValue("Stops", "N2")
	formula, _ := file.GetCellFormula("Stops", "N2")
	if cost, _ := file.GetCellValue("Routes", "H2"); phone != "=555" || formula != "" || cost != "20" {
		t.Errorf("the phone is %q with the formula %q, and the cost %q", phone, formula, cost)
	}
}

// BenchmarkSheet loads 50,000 customers, from the bytes to a checked problem.
func BenchmarkSheet(b *testing.B) {
	random, rows := rand.New(rand.NewPCG(1, 1)), []byte("depot,52,5,,,,06:00-18:00\n")
	for i := range 49_999 {
		rows = fmt.Appendf(rows, "Shop %d,%.5f,%.5f,%.2f,%d,%d,%02d:00-16:00,%d Mill Lane\n", i, 52+random.Float64()/5, 5+random.Float64()/5, random.Float64(), 1+random.IntN(50), 5+i%9, 7+i%4, i)
	}
	documented := "customer,lat,lon,probability,demand,service (min),window,address\n" + string(rows)
	for _, c := range []struct {
		name string
		data []byte
	}{
		{"csv", []byte(documented)},
		{"csv-in-other-words", append([]byte("Filiale,Breite,Länge,Wahrscheinlichkeit,Menge,Standzeit (min),Zeitfenster,Adresse\n"), rows...)},
		{"xlsx", workbookOf(b, nil, typed(b, "Stops", documented))},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := Read(c.data, strict)
				testkit.Must(b, err)
			}
		})
	}
}
