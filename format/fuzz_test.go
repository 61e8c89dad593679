package format

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/text/input"
)

var (
	jsonSeeds = []string{
		cleanJSON,
		`{"depot":0,"locations":[{"id":0},{"id":1},{"id":2}],"distances":[[0,1,2],[1,0,null],[2,1,0]],"customers":[{"id":1,"locations":[1,2]}]}`,
	}
	vrplibSeeds = []string{
		cleanVRPLIB,
		cleanGVRP,
		strings.Replace(cleanGVRP, "VEHICLES : 2\nGVRP_SETS : 2\nCAPACITY : 9", "TYPE : GTSP", 1),
		strings.Replace(cleanVRPLIB, "EOF", "VEHICLES: 2\nCAPACITY_SECTION\n1 5\n2 9\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 2 3\nPRIZE_SECTION\n2 4\n3 0\nMUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2", 1),
		"DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION 1 2\n3",
	}
	csvSeeds = []string{
		cleanCSV,
		"sep=;\nid;x;y;p;window\ndepot;0;0\na;1,5;2;5%;8:00-9pm\n",
		"Kunde;Typ;GPS;Gewicht;m3;Zeitfenster;Notiz\nYard;Lager;52.0 N, 5°1'E;;;22:00-06:00\na;;POINT (5 52);3 kg;1;23:00-1:00, 3h-4h;x\na;;52.1,5;2\nSumme;;;5\n",
		"name,lat,lon,from,to,is_depot\na,52,5,2026-03-02T08:00Z,2026-03-02 17:00,yes\nb,52.1,5,,3/2/2026 9:00 AM,no\n",
		",depot,a,b\ndepot,0,1,2\na,1.250,0\nb,,3,0\n",
	}
	vehiclesSeed = "id,count,payload (t),start,open,shift,break,break_window,cost per km\nvan,1,2,hub,no,22:00-6:00,30m,1:00-2:00,0.4\n"
	legsSeed     = "from,to,km,min\nhub,door,1,2\nhub,locker,1,0:02\ndoor,locker,1.250,2\n"
	planSeeds    = []string{
		"Route #1: 1 2\n",
		"Route,Stops\nA,1 > 2\n",
		"A,B\n1,2\n",
		"route,stop,customer,location\n1,1,1,2\n",
		"Tour;Kunde;ETA;Nth\nA;1;9:00;2\n;2;8:00;1\n",
		`{"routes":[{"stops":["1",{"customer":"2","location":"3"}]}]}`,
	}
	daySeeds = []string{
		"a\nb\n",
		"Kd.-Nr.;Datum;GPS;;Fenster;;Menge;Status\n;;;;von;bis;kg\na;2.3.2026;52,1;5,1;8:00;5:00;2;storniert\nSumme;;;;;;2\n",
	}
	historySeeds = []string{
		"Shop,2026-03-02,2026-03-03\na,1,x\nTotal,1,1\n",
		"date;customer\n2026-01-02;a\n13/1/26 9:00;b\n5 Jan 2026;c\n",
		"Bestelldatum,Lieferdatum,Kd-Nr,Menge,Storno\n1. März 2026,3. März 2026,7,2 kg,nein\nSumme,,,2\n",
	}
)

func addSeeds(f *testing.F, seeds []string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
}

// fuzzInstance checks that whatever is accepted can be stored, read back and priced.
func fuzzInstance(f *testing.F, seeds ...string) {
	f.Helper()
	addSeeds(f, seeds)
	f.Fuzz(func(t *testing.T, data []byte) {
		problem, err := readCoded(t, data, Sheets{}, Options{MaxLocations: 200})
		if err != nil {
			if err.Error() == "" {
				t.Fatal("an error with no text")
			}
			return
		}
		stored, err := json.Marshal(problem.Instance)
		testkit.Must(t, err)
		problem = testkit.Problem(t, testkit.Decode(t, string(stored)))
		plan := problem.Evaluate(testkit.Plan(rand.New(rand.NewPCG(1, 1)), problem.Instance)).Plan
		if _, err := json.Marshal(plan); err != nil || !(plan.ExpectedDistance >= 0) || math.IsInf(plan.ExpectedDistance, 0) {
			t.Fatalf("expected distance %v, error %v", plan.ExpectedDistance, err)
		}
		for name := range exports {
			_, _ = WritePlan(io.Discard, name, problem, plan)
		}
	})
}

func FuzzJSON(f *testing.F) {
	fuzzInstance(f, jsonSeeds...)
}

func FuzzVRPLIB(f *testing.F) {
	fuzzInstance(f, vrplibSeeds...)
}

func FuzzSolomon(f *testing.F) { fuzzInstance(f, cleanSolomon) }
func FuzzCSV(f *testing.F) {
	fuzzInstance(f, csvSeeds...)
}

func FuzzVROOM(f *testing.F) { fuzzInstance(f, vroomRequest) }

// FuzzCompanions tries the sheets beside an instance, and the options that say how to read them.
func FuzzCompanions(f *testing.F) {
	f.Add(vehiclesSeed, legsSeed, "name,lat,lon\nyard,52,4\n", "loads.a:6,metadata:opens", "hub", "window:h,distances:km")
	f.Add("Van,capacity\n1,2000\n", "0,1,2\n1,0,3\n2,3,0\n", "", "", "52,4", "")
	f.Fuzz(func(t *testing.T, vehicles, distances, depots, columns, depot, units string) {
		file := func(text string) (file File) {
			if text != "" {
				file.Data = []byte(text)
			}
			return file
		}
		sheets := Sheets{Vehicles: file(vehicles), Distances: file(distances), Depots: file(depots)}
		if got := summary(t, cleanCSV, sheets, Options{MaxLocations: 200, Columns: columns, Depot: depot, Units: units}); got == "fault: " || got[0] == ' ' {
			t.Fatalf("neither an instance that can be stored nor a reason: %q", got)
		}
	})
}

// FuzzWorkbook changes the XML inside a workbook, since a changed archive would only fail its checksum.
func FuzzWorkbook(f *testing.F) {
	book := workbookOf(f, nil, worksheet{"Stops", [][]any{
		{"customer", "x", "y", "latest", "p"}, {"depot", 0, 0}, {"a", 1.5, 2, formatted{0.5, "h:mm"}, formatted{0.5, 9}},
	}})
	archive, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	testkit.Must(f, err)
	for i, part := range archive.File {
		if text, err := fs.ReadFile(archive, part.Name); err == nil && !strings.Contains(part.Name, "theme") {
			f.Add(uint8(i), text)
		}
	}
	f.Fuzz(func(t *testing.T, index uint8, text []byte) {
		var out bytes.Buffer
		changed := zip.NewWriter(&out)
		for i, part := range archive.File {
			if i != int(index) {
				testkit.Must(t, changed.Copy(part))
				continue
			}
			w, err := changed.CreateHeader(&zip.FileHeader{Name: part.Name})
			testkit.Must(t, err)
			_, err = w.Write(text)
			testkit.Must(t, err)
		}
		testkit.Must(t, changed.Close())
		if got := summary(t, out.String(), Sheets{}, Options{MaxLocations: 200, MaxUnpacked: 1 << 20}); got == "fault: " || got[0] == ' ' {
			t.Fatalf("neither an instance that can be stored nor a reason: %q", got)
		}
	})
}

func FuzzPlan(f *testing.F) {
	problem, err := Read([]byte(cleanGVRP), Options{})
	testkit.Must(f, err)
	addSeeds(f, planSeeds)
	f.Fuzz(func(t *testing.T, data []byte) {
		if plan, _, err := coded(t, ReadPlan, data, problem, Options{}); err == nil {
			if e := problem.Evaluate(plan); len(e.Violations) == 0 && len(e.Plan.Routes) != 2 {
				t.Fatalf("%+v passes for a plan", plan)
			}
		}
	})
}

// FuzzDayOrders also asks what the file holds, as the page does of any file.
func FuzzDayOrders(f *testing.F) {
	problem, err := Read([]byte(cleanCSV), Options{})
	testkit.Must(f, err)
	addSeeds(f, daySeeds)
	f.Fuzz(func(t *testing.T, data []byte) {
		_, err := Identify(data, Options{})
		wantCodes(t, err, nil, nil)
		orders, _, _ := coded(t, ReadDayOrders, data, "", Options{Instance: problem.Instance, MaxLocations: 200})
		for _, order := range orders {
			if order.Customer == "" && order.Line > 0 || order.Demand != nil && *order.Demand < 0 {
				t.Fatalf("got %+v", order)
			}
		}
	})
}

func FuzzOrders(f *testing.F) {
	addSeeds(f, historySeeds)
	f.Fuzz(func(t *testing.T, data []byte) {
		orders, _, _ := coded(t, ReadOrders, data, "", Options{})
		for _, order := range orders {
			if order.Customer == "" || order.Date.Hour() != 0 {
				t.Fatalf("accepted %+v", order)
			}
		}
	})
}

func FuzzCustomers(f *testing.F) {
	f.Add([]byte("customer\na\n"))
	f.Add([]byte(`["a",1]`))
	f.Fuzz(func(t *testing.T, data []byte) {
		ids, err := ReadCustomers(data, Options{MaxLocations: 2})
		wantCodes(t, err, nil, nil)
		if err == nil && len(ids) > 2*input.ChoicesPerLocation {
			t.Fatalf("accepted %d ids", len(ids))
		}
	})
}
