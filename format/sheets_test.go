//nolint:misspell // The sheets are in many languages.
package format

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"priori/internal/testkit"
)

// summary reads sheets strictly, and writes the instance out in short. An error is its text after "fault: ".
func summary(t *testing.T, text string, sheets Sheets, options Options) string {
	t.Helper()
	options.AllowInfeasible = true
	problem, err := readCoded(t, []byte(text), sheets, options)
	if err != nil {
		return "fault: " + err.Error()
	}
	out, _ := json.Marshal(problem.Instance) // A checked instance marshals.
	return strings.ReplaceAll(string(out), `"`, "") + " " + strings.Join(problem.Warnings, "\n")
}

type sheetCase struct {
	sheet   string
	options Options
	want    []string
}

func check(t *testing.T, cases []sheetCase) {
	t.Helper()
	for _, c := range cases {
		got := summary(t, c.sheet, Sheets{}, c.options)
		if strings.HasPrefix(got, "fault") != strings.HasPrefix(c.want[0], "fault") {
			t.Errorf("%s\ngives %s", c.sheet, got)
			continue
		}
		for _, part := range c.want {
			if !strings.Contains(got, part) {
				t.Errorf("%s\nhas no %s in %s", c.sheet, part, got)
			}
		}
	}
}

var strict = Options{Strict: true}

// checkHeaders wants each header to give the same instance as the documented one, with no question.
func checkHeaders(t *testing.T, headers []string) {
	t.Helper()
	const rows = "\nDepot;52,00;5,00;;;07:00;18:00\nA1;52,01;5,02;12,5;10;08:30;12:00\n"
	want := summary(t, "customer;lat;lon;demand;service (min);earliest;latest"+rows, Sheets{}, strict)
	contains(t, want, "demand:12.5,service_time:600,window:[30600,43200]")
	for _, names := range headers {
		if got := summary(t, names+rows, Sheets{}, strict); got != want {
			t.Errorf("%s\ngives %s\nwant  %s", names, got, want)
		}
	}
}

func TestHeadersInManyLanguagesAndStyles(t *testing.T) {
	checkHeaders(t, []string{
		"CustomerID;Latitude;Longitude;OrderQty;ServiceTimeMinutes;TWStart;TWEnd",
		"STOP_NAME;GEO_LAT;GEO_LNG;WEIGHT_KG;UNLOADING_MIN;TIME_FROM;TIME_TO",
		"ship-to;delivery.lat;delivery.long;No. of parcels;Dwell time [mins];Deliver after;Deliver before",
		"Kundennummer;Breitengrad;Längengrad;Menge;Entladezeit (Min.);Lieferzeit von;Lieferzeit bis",
		"Kd.-Nr.;Breite;Länge;Gewicht in kg;Standzeit in Minuten;Zeitfensterbeginn;Zeitfensterende",
		"Klantnaam;Breedtegraad;Lengtegraad;Aantal;Lostijd (minuten);Tijdvenster van;Tijdvenster tot",
		"N° client;Latitude;Longitude;Quantité;Temps de service (min);Heure de début;Heure de fin",
		"Nom du magasin;Lat.;Long.;Poids (kg);Durée de livraison (minutes);Au plus tôt;Au plus tard",
		"Código de cliente;Latitud;Longitud;Cantidad;Tiempo de servicio (minutos);Ventana inicio;Ventana fin",
		"Ragione sociale;Latitudine;Longitudine;Quantità;Tempo di scarico (minuti);Dalle ore;Alle ore",
		"Nome do cliente;Latitude;Longitude;Quantidade;Tempo de atendimento (min);Janela início;Janela fim",
		"Nazwa klienta;Szerokość geograficzna;Długość geograficzna;Ilość;Czas obsługi (min);Godzina od;Godzina do",
		"Zákazník;Zeměpisná šířka;Zeměpisná délka;Množství;Doba obsluhy (min);Čas od;Čas do",
		"Kundnamn;Latitud;Longitud;Antal;Servicetid (min);Tid från;Tid till",
	})
}

func TestColumnsAreConfirmedAskedAboutOrNamed(t *testing.T) {
	const odd = "Wer,Nord,Ost,Priority\ndepot,52,5,\na,52.01,5.02,high\n"
	check(t, []sheetCase{
		{odd, strict, []string{"fault", "set columns"}},
		{odd, Options{Columns: "customer:wer,lat:Nord,lon:3", Strict: true}, []string{"fault", `"Priority" looks like a rule`, "columns=metadata:Priority"}},
		{odd, Options{Columns: "customer:Wer,lat:Nord,lon:Ost,metadata:Priority", Strict: true}, []string{"lat:52.01,lon:5.02", "metadata:{Priority:high}"}},
		{odd, Options{Columns: "customer:Who"}, []string{"fault", `names the column "Who"`}},
		{odd, Options{Columns: "custmer:Wer"}, []string{"fault", `did you mean "customer"`}},
		{"customer,x,y,demand,\"Kg, net\"\ndepot,0,0\na,1,1,2,30\n", Options{Columns: "demand:Kg, net,unused:demand", Strict: true}, []string{"demand:30}"}},
		{"shop,x,y,Delivery time\ndepot,0,0\na,1,1,morning\n", strict, []string{"fault", `"Delivery time" looks like a rule`}},
		{"shop,x,y,Hora de entrega\ndepot,0,0\na,1,1,09:00\n", strict, []string{"fault", `"Hora de entrega" looks like a rule`}},
		{"shop,x,y,Wanneer\ndepot,0,0\na,1,1,08:00-09:00\n", strict, []string{"fault", "it has times"}},
		// A slip in a column that the documented names do without is a question.
		{"customer,x,y,kg\ndepot,0,0\na,1,1,3\nb,2,2,4\nc,3,3,heavy\n", Options{}, []string{"demand:4", `"heavy" is not a number`}},
		{"customer,lat,lon,Address,Phone,Notes,Opened\ndepot,52,5\na,52.01,5,1 Mill Lane,=555,\"<b>\"\"x\"\"\",\n", strict, []string{`metadata:{Address:1 Mill Lane,Phone:=555,Notes:`}},
		{"id,name,Ort,lat,lon\n0,Works,Ulm,52,5\n1,a,Ulm,52.01,5\n", strict, []string{"depot:0", "locations:[1]", "metadata:{name:a,Ort:Ulm}"}},
		{"52.0,5.0\n52.01,5.02\n", Options{Columns: "lat:1,lon:2", Depot: "52,5.1", Strict: true}, []string{"customers:[{id:line 1,", "id:line 2"}},
		{"Nama Toko,lat,lon,Permintaan\nDepot,52,5,0\nToko A,52.01,5,7\n", strict, []string{"customers:[{id:Toko A,"}},
		{"shop,x,y,Delivery days\ndepot,0,0\na,1,1,Mon\n", strict, []string{"fault", "a plan is for one day"}},
		{"shop,x,y,demand_dry,demand_frozen\ndepot,0,0\na,1,1,3,4\n", Options{Capacities: "dry:9,frozen:5", Strict: true}, []string{"capacity:9,capacities:{frozen:5}", "demand:3,loads:{frozen:4}"}},
		{"customer,x,y,service\ndepot,0,0\na,1,1,10:00\n", strict, []string{"fault", "hours and minutes?"}},
		{"lat,lon\n52,5\n52.01,5\n", Options{Depot: "line 2", Strict: true}, []string{"customers:[{id:line 3"}},
		{"Name,lat,lon,Qty\ndepot,52,5\na,52.01,5,3\nTotal,52.02,5,4\nName,lat,lon,Qty\nGrand total:,,,7\n", strict, []string{"id:Total", "line 6 is a row of totals"}},
		{"Name,lat,lon,Qty\ndepot,52,5\na,52.01,5,3 kg\nb,52.01,5,n/a\n,,,3\n", strict, []string{"demand:3", "line 5 is a row of totals"}},
	})
}

func TestCoordinatesInOneCell(t *testing.T) {
	for _, cell := range []string{
		"52.01, -5.02", "(52.01,-5.02)", "52.01 -5.02", "52,01; -5,02", "52,01, -5,02", "52.01 N, 5.02 W", "W5.02 N52.01", "52.01°N 5.02°W",
		`52°00'36""N 5°01'12""W`, "N 52° 0.6' W 5° 1.2'", "52 00 36 N, 5 01 12 W", "POINT (-5.02 52.01)", "https://maps.example/@52.01,-5.02,17z",
	} {
		for _, name := range []string{"coordinates", "Location", "GPS", "Waar"} {
			problem, err := Read(fmt.Appendf(nil, "customer,%s\ndepot,\"52.0, -5.0\"\na,\"%s\"\n", name, cell), strict)
			if err != nil {
				t.Errorf("%s under %s: %v", cell, name, err)
			} else if l := problem.Instance.Locations[1]; fmt.Sprintf("%.6f %.6f", *l.Lat, *l.Lon) != "52.010000 -5.020000" {
				t.Errorf("%s is %v, %v", cell, *l.Lat, *l.Lon)
			}
		}
	}
	check(t, []sheetCase{
		{"customer;lon, lat\ndepot;5.0, 52.0\n", strict, []string{"lat:52,lon:5"}},
		{"customer,lat,lon\ndepot,33.5 S,70°30'W\n", strict, []string{"lat:-33.5,lon:-70.5"}},
		{"customer,lat,lon\ndepot,5 E,52 N\n", strict, []string{"fault", "swapped"}},
	})
}

func TestTheDepot(t *testing.T) {
	const unmarked = "name,lat,lon,demand\nWorks,52,5,1\na,52.01,5,4\n"
	check(t, []sheetCase{
		{"name,lat,lon,Lager\na,52.01,5,nein\nWorks,52,5,ja\n", strict, []string{"depot:Works"}},
		{"name,lat,lon,node_type\na,52.01,5,customer\nWorks,52,5,Warehouse\n", strict, []string{"depot:Works"}},
		{"node_id,x,y,demand\n0,0,0,0\n1,3,4,5\n", strict, []string{"depot:0"}},
		{"cliente,lat,lon\nAlmacén,52,5\na,52.01,5\n", strict, []string{"depot:Almacén"}},
		{"name,lat,lon,demand\na,52.01,5,4\nMain warehouse,52,5,0\n", strict, []string{"depot:Main warehouse"}},
		{"name,lat,lon,demand\na,52.01,5,4\nHome Depot,52,5,9\n", strict, []string{"fault", `is "Home Depot" the depot?`}},
		{"order_id,depot_lat,depot_lng,drop_lat,drop_lng\n7,52,5,52.01,5\n8,52,5,52.02,5\n", strict, []string{"{id:depot,lat:52,lon:5}", "id:7,lat:52.01"}},
		{"order,store_lat,store_lng,drop_lat,drop_lng\n7,52,5,52.01,5\n8,52,5,52.02,5\n", strict, []string{"{id:depot,lat:52,lon:5}"}},
		{"location_id,name,lat,lon\n0,Central,52,5\n1,a,52.01,5\n", strict, []string{"depot:0"}},
		{"lat,lon,demand\n52,5,0\n52.01,5,4\n", Options{}, []string{"depot:depot", "alone has no demand"}},
		{unmarked, strict, []string{"fault", "set depot to a row's name or to LAT,LON"}},
		{unmarked, Options{Depot: "works", Strict: true}, []string{"depot:Works", "customers:[{id:a,"}},
		{unmarked, Options{Depot: "51.9,4.9", Strict: true}, []string{"{id:depot,lat:51.9,lon:4.9}", "customers:[{id:Works,"}},
		{unmarked, Options{Depot: "52,5", Strict: true}, []string{"{id:depot,lat:52,lon:5}"}},
		{unmarked, Options{Depot: "Wroks"}, []string{"fault", `did you mean "Works"`}},
		{"customer,location,x,y\ndepot,north,0,9\ndepot,south,0,0\na,,1,1\n", strict, []string{"vehicle_types:[{id:north,start:north},{id:south,start:south}]"}},
		{"customer,x,y,type\ndepot,0,0,\na,1,1,warehouse\n", strict, []string{"customers:[{id:a,"}},
	})
	contains(t, summary(t, unmarked, Sheets{Depots: File{Data: []byte("Depot name,Depot latitude,Depot longitude,Opens\nHub,51,4,06:00\n")}}, strict), "depot:Hub", "lat:51,lon:4,window:[21600,")
}

func TestWindows(t *testing.T) {
	for cell, want := range map[string]string{
		"8:00-12:00; 14:00-17:00":             "windows:[[28800,43200],[50400,61200]]",
		"08:00 - 12:00 / 14:00 - 17:00":       "windows:[[28800,43200],[50400,61200]]",
		"8am-12pm and 2 pm to 5 pm":           "windows:[[28800,43200],[50400,61200]]",
		"08:00-12:00 14:00-17:00":             "windows:[[28800,43200],[50400,61200]]",
		"de 8h00 à 12h00":                     "window:[28800,43200]",
		"8:00 bis 12.00 Uhr":                  "window:[28800,43200]",
		"before 12:00":                        "window:[0,43200]",
		"10pm-6am":                            "window:[79200,108000]",
		"2026-03-02 22:00 - 2026-03-03 06:00": "window:[79200,108000]",
		"any time":                            "demand:1}",
	} {
		check(t, []sheetCase{{"customer,lat,lon,window\ndepot,52,5,\na,52.01,5,\"" + cell + "\"\n", strict, []string{want}}})
	}
	check(t, []sheetCase{
		{"shop,lat,lon,From 1,To 1,From 2,To 2\ndepot,52,5\na,52.01,5,08:00,12:00,14:00,17:00\n", strict, []string{"windows:[[28800,43200],[50400,61200]]"}},
		{"shop,lat,lon,Opening hours\ndepot,52,5\na,52.01,5,9-17\n", strict, []string{"window:[32400,61200]"}},
		{"shop,lat,lon,from,to\ndepot,52,5\na,52.01,5,830,1700\n", Options{}, []string{"window:[30600,61200]", "units=window:hhmm"}},
		{"Naam;lat;lon;Openingstijden\ndepot;52;5\na;52,01;5;08.30-17.00\n", Options{}, []string{"window:[30600,61200]", "units=window:hh.mm"}},
		{"shop,lat,lon,from,to\ndepot,52,5\na,52.01,5,480,1020\n", Options{}, []string{"window:[28800,61200]", "units=window:min"}},
		{"customer,lat,lon,window\ndepot,52,5,04:00-12:00\na,52.01,5,22:00-06:00\n", strict, []string{"window:[0,21600]"}},
		{"customer,lat,lon,earliest,latest\ndepot,52,5\na,52.01,5,3/2/2026 9:00 AM,3/5/2026 1:00 PM\n", Options{}, []string{"fault", "a plan is for one day"}},
		{"customer,x,y,earliest,latest\ndepot,0,0\na,3,4,9,12\n", strict, []string{"window:[9,12]"}},
		{"customer,x,y,window\ndepot,0,0\na,30,40,08:00-09:00\n", strict, []string{"fault", "how fast"}},
	})
}

func TestRepeatedNames(t *testing.T) {
	const twice = "Kunde,lat,lon,Menge,Auftrag\nLager,52,5\na,52.01,5,6,A1\na,52.01,5,4,A2\na,52.05,5,1,A3\n"
	check(t, []sheetCase{
		{twice, Options{}, []string{"{id:a,locations:[a],probability:1,demand:10,metadata:{Auftrag:A1; A2}}", "{id:a #2,locations:[a #2],probability:1,demand:1,", "repeats=orders"}},
		{twice, strict, []string{"fault", "repeats=orders"}},
		{"customer,lat,lon,demand\ndepot,52,5\na,52.01,5,6\na,52.01,5,4\n", Options{}, []string{"demand:10", "repeats=orders"}},
		{"customer,Filialnummer,lat,lon\ndepot,,52,5\na,7,52.01,5\na,8,52.02,5\n", strict, []string{"depot:depot", "{id:7,", "{id:8,"}},
		{"name,store_code,lat,lon\ndepot,,52,5\na,7,52.01,5\nb,8,52.02,5\n", strict, []string{"{id:a,", "metadata:{store_code:7}"}},
		{"id,location,lat,lon\n0,yard,52,5\na,door,52.01,5\na,locker,52.02,5\n", strict, []string{"locations:[door,locker]"}},
	})
}

func TestAFleetsColumns(t *testing.T) {
	const customers = `name,type,lat,lon,weight_kg,volume_m3,load_frozen,pickup,skills,skip_cost,location_service_time
North,depot,52,5
South,depot,51.9,5
a,shop,52.01,5,700,1.5,2,30,"Cold, tail lift",€ 12.50,5m
`
	vehicles := func(text string) Sheets { return Sheets{Vehicles: File{"fleet.csv", []byte(text)}} }
	contains(t, summary(t, customers, vehicles(`id,count,capacity (t),volume,capacity_frozen,start,end,open,shift,break (min),break_window,max_duration,max_distance (km),speed (km/h),skills,fixed_cost,cost per km,cost per hour
van,2,1.2,8,3,north,South,no,06:00-16:00,30,11:00-13:00,8h,200,36,cold;tail lift,90,0.5,36
bike,,0.1,1,1,South,,yes
`), strict),
		"demand:700,loads:{frozen:2,volume:1.5},pickup:30,skills:[cold,tail lift],skip_cost:12.5", "service_time:300",
		"{id:van,count:2,capacity:1200,capacities:{frozen:3,volume:8},start:North,end:South,shift:[21600,57600],break:{duration:1800,window:[39600,46800]},"+
			"max_duration:28800,max_distance:200000,speed:10,skills:[cold,tail lift],fixed_cost:90,distance_cost:0.0005,time_cost:0.01}",
		"{id:bike,capacity:100,capacities:{frozen:1,volume:1},start:South,open:true}")
	const plain = "customer,lat,lon,demand\ndepot,52,5\na,52.01,5,4\n"
	for sheet, want := range map[string]string{
		"Fahrzeug;Anzahl;Nutzlast (kg);Schichtbeginn;Schichtende;Fixkosten\nSprinter;3;1200;06:00;14:00;80,5":     "{id:Sprinter,count:3,capacity:1200,shift:[21600,50400],fixed_cost:80.5}",
		"Matrícula,Capacidad,Turno\n1234-ABC,900,22:00-06:00":                                                     "{id:1234-ABC,count:1,capacity:900,shift:[79200,108000]}",
		"id,count,capacity,shift,max_duration,distance_cost,time_cost\nvan,4,1000,21600-57600,28800,0.0004,0.007": "shift:[21600,57600],max_duration:28800,distance_cost:0.0004,time_cost:0.007}",
		"Vehicle number,Total weight (kg),Start-up costs,Number of vehicles\n7,900,,2":                            "{id:7,count:2,capacity:900}",
		"id,count,shift\nvan,1,8":      `fault: fleet.csv: line 1, column 3: is 8 in the column "shift" in hours?`,
		"id,count\nvan,0":              "fault: fleet.csv: line 2, column 2: count must be above zero",
		"id,count,start\nvan,1,Elmham": `fault: fleet.csv: line 2: start "Elmham" is not among the locations`,
	} {
		contains(t, summary(t, plain, vehicles(sheet), strict), want)
	}
	contains(t, summary(t, customers, Sheets{}, strict), "fault", "customers need skills")
}

func TestACapacityWithNoDemandsAsksWhichColumnHasThem(t *testing.T) {
	sheets := Sheets{Vehicles: File{Data: []byte("id,count,capacity\nvan,1,10\n")}}
	contains(t, summary(t, "customer,x,y,Permintaan\ndepot,0,0\na,1,1,7\n", sheets, strict), "fault", "columns=demand:Permintaan")
}

func TestMatrices(t *testing.T) {
	const customers, placed = "customer,demand\ndepot\nAsh,2\nElm,3\n", "customer,lat,lon\ndepot,52,5\nAsh,52.02,5\nElm,52.03,5\n"
	for _, c := range []struct{ customers, distances, durations, want string }{
		{customers, "from/to;ELM;Other;depot;ash\nash;5;1;3,5;0\ndepot;4;1;-;3\nElm;0;1;4;5\nOther;1;0;1;1", "", "distances:[[0,3,4],[3.5,0,5],[4,5,0]]"},
		{customers, "Distances 2026\n\n,depot,Ash,Elm\ndepot,0\nAsh,3,0\nElm,4,5,0", "", "distances:[[0,3,4],[3,0,5],[4,5,0]]"},
		{customers, "0,3,4\n3,0,5\n4,5,0", "", "distances:[[0,3,4],[3,0,5],[4,5,0]]"},
		{customers, ",depot,Ash\ndepot,0,3\nAsh,3,0", "", `fault: distances: line 1: the distances have no row and column for "Elm"`},
		{placed, "km,depot,Ash,Elm\ndepot,0,3,4\nAsh,3,0,1.250\nElm,4,2,0", "min,depot,Ash,Elm\ndepot,0,5,0:07\nAsh,5,0,2\nElm,7,2,0", "distances:[[0,3000,4000],[3000,0,1250],[4000,2000,0]],durations:[[0,300,420],"},
		{placed, "origin,destination,distance_km,time (min)\ndepot,Ash,3,5\ndepot,Elm,4,7\nAsh,Elm,2,2", "", "[4000,2000,0]],durations:[[0,300,420],"},
		{placed, "", ",depot,Ash,Elm\ndepot,0,5,7\nAsh,5,0,2\nElm,7,2,0", "fault: durations: line 1: what unit are the durations in?"},
		{smallJSON, ",d,l\nd,0,7\nl,8,0", "", "distances:[[0,7],[8,0]]"},
	} {
		var sheets Sheets
		if c.distances != "" {
			sheets.Distances.Data = []byte(c.distances)
		}
		if c.durations != "" {
			sheets.Durations.Data = []byte(c.durations)
		}
		contains(t, summary(t, c.customers, sheets, strict), c.want)
	}
	check(t, []sheetCase{
		{",0,1,2\n0,0,3,4\n1,3,0,5\n2,4,5,0", strict, []string{"depot:0", "[4,5,0]"}},
		{"City,Ulm,Bonn,Kiel\nUlm,0,3,4\nBonn,3,0,5\nKiel,4,5,0", strict, []string{"fault", `is "Ulm" the depot?`}},
		{"City,Ulm,Bonn,Kiel\nUlm,0,3,4\nBonn,3,0,5\nKiel,4,5,0", Options{Depot: "bonn", Strict: true}, []string{"depot:Bonn"}},
	})
}

func TestAddresses(t *testing.T) {
	const sheet = "Kunde;Straße;Hausnummer;PLZ;Ort;lat;lon\nDepot;;;;;52,0;5,0\na;Mühlweg;12;89073;Ulm\nb;Ring;1;;Ulm\n"
	contains(t, summary(t, sheet, Sheets{}, strict), "fault: line 3", "2 rows have an address and no coordinates", "--geocoder-url")
	located := func(second Match) string {
		doc, err := Parse([]byte(sheet), Options{})
		testkit.Must(t, err)
		testkit.Must(t, doc.Locate(func(addresses []string) ([]Match, error) {
			contains(t, strings.Join(addresses, "|"), "Mühlweg 12, 89073, Ulm|Ring 1, Ulm")
			return []Match{{Found: true, Lat: 52.01, Lon: 5}, second}, nil
		}))
		problem, err := doc.Problem()
		if err != nil {
			wantCodes(t, err, nil, nil)
			return err.Error()
		}
		wantCodes(t, nil, problem.Warnings, problem.WarningDetails)
		return fmt.Sprint(*problem.Instance.Locations[1].Lat, string(problem.Instance.Customers[0].Metadata), problem.Warnings)
	}
	contains(t, located(Match{Found: true, Lat: 52.02, Lon: 5, Doubt: "there are two"}), `52.01{"Straße":"Mühlweg"`, `line 4, column 6: is "b" at 52.02, 5?`, "there are two")
	if got, want := located(Match{}), `line 4, column 6: the address "Ring 1, Ulm" of "b" was not found; mend it, or give the row a lat and lon`; got != want {
		t.Errorf("got %s", got)
	}
}

func TestHistoriesInOtherWords(t *testing.T) {
	list, err := Read([]byte("code,name,x,y\n0,Lager,0,0\n007,Ash Cafe,1,1\n008,Elm Deli,2,2\n"), strict)
	testkit.Must(t, err)
	for sheet, want := range map[string]string{
		"Bestelldatum;Lieferdatum;Kd-Nr;Menge;Status\n1. März 2026;3. März 2026;7;2,5;geliefert\n1. März 2026;4. März 2026;7;1;storniert\n2. März 2026;;8;1;offen": "03-03 007 2.5",
		"Fecha de entrega,Nombre cliente,Cantidad\n3 de marzo de 2026,ASH CAFE,4\nTotal,,4":                                                                        "03-03 007 4",
		"shipped_at,estimated_delivery_date,store,qty,is_cancelled\n2026-03-03,2026-03-09,8.0,1,false\n2026-03-03,2026-03-09,7,1,true":                             "03-03 008 1",
		"date,customer,Store No\n2026-03-03,Big Group,7":                                                                                                           "03-03 007 0",
		"date,customer\n2026-03-03,K1":                              `no one in the history is among the customers: it has "K1", and they are "007", "008"`,
		"date,customer\n2026-03-03,7\n2026-03-03,K1\n2026-03-03,K2": "only 1 of the history's 3 customers",
		"date,ship date,customer\n2026-03-03,2026-03-05,7":          `is "ship date" the day of delivery?`,
	} {
		history, _, err := coded(t, ReadHistory, []byte(sheet), "", Options{Instance: list.Instance, Strict: true})
		got := fmt.Sprint(err)
		if err == nil {
			got = ""
			for _, day := range history.Days {
				for _, order := range day.Orders {
					got += fmt.Sprint(day.Date.Format("01-02 "), order.Customer, " ", order.Quantity)
				}
			}
		}
		if err == nil && got != want || !strings.Contains(got, want) {
			t.Errorf("%s\ngives %s, want %s", sheet, got, want)
		}
	}
}

func TestPlansInOtherWords(t *testing.T) {
	problem, err := Read([]byte("customer,x,y\ndepot,0,0\na,3,4\nb,3,0\nc,0,4\nd,1,1\ne,2,2\n"), strict)
	testkit.Must(t, err)
	for sheet, want := range map[string]string{
		"Tournée;Ordre de passage;Nom du client\nNord;2;A\nNord;1;B\nSud;1;c": "Nord:ba Sud:c ",
		"Fahrzeug;Reihenfolge;Kunde\nLKW 1;2;a\n;1;b\n;3;Lager\nLKW 2;1;c":    "LKW 1:ba LKW 2:c ",
		"Route,Driver,Customer,ETA\nR1,Kim,a,10:15\nR1,Kim,b,9:05":            "R1:ba ",
		"route,customer,arrival\n1,a,23:30\n1,b,00:10":                        ":ab ",
		"route,customer,Nth\n1,a,3\n1,b,1\n1,c,2":                             `is the column "Nth" the order of the stops?`,
		"route,customer\n1,a\n1,b\n1,c\n1,d\n1,e":                             "the rows are sorted by customer",
	} {
		plan, _, err := coded(t, ReadPlan, []byte(sheet), problem, strict)
		got := fmt.Sprint(err)
		if err == nil {
			got = ""
			for _, route := range plan.Routes {
				got += route.Name + ":"
				for _, stop := range route.Stops {
					got += stop.Customer
				}
				got += " "
			}
		}
		if err == nil && got != want || !strings.Contains(got, want) {
			t.Errorf("%s\ngives %q, want %q", sheet, got, want)
		}
	}
}

const vroomRequest = `{"vehicles": [
	{"id": 1, "start_index": 0, "end_index": 0, "capacity": [4, 2], "skills": [7], "time_window": [100, 900], "costs": {"fixed": 50},
	 "breaks": [{"id": 1, "service": 30, "time_windows": [[400, 500]]}], "steps": [{"type": "start"}, {"type": "job", "id": 11}]},
	{"id": 2, "start_index": 1, "max_travel_time": 60}, {"id": 3, "start_index": 1, "max_travel_time": 60}],
"jobs": [{"id": 11, "location_index": 2, "description": "Ash", "setup": 5, "service": 9, "delivery": [3, 1], "pickup": [2, 0], "skills": [7], "time_windows": [[100, 200], [300, 400]]}],
"matrices": {"car": {"durations": [[0, 4, 5], [4, 0, 6], [5, 6, 0]]}}}`

func TestVROOMRequests(t *testing.T) {
	check(t, []sheetCase{
		{vroomRequest, strict, []string{
			"{id:1,count:1,capacity:4,capacities:{amount 2:2},start:0,end:0,shift:[100,900],break:{duration:30,window:[400,500]},skills:[7],fixed_cost:50,distance_cost:1}",
			"{id:like 2,count:2,start:1,open:true,max_distance:60,", "{id:2,service_time:5}", "partial:true", "stops:[{customer:11",
			"demand:3,service_time:9,windows:[[100,200],[300,400]],loads:{amount 2:1},pickup:2,skills:[7],metadata:{description:Ash}",
		}},
		{`{"jobs": [{"id": 1, "location": [5.02, 52.01], "priority": 9}], "vehicles": [{"id": 1, "start": [5, 52], "end": [5, 52], "max_tasks": 3}], "shipments": [{}]}`,
			Options{}, []string{"lat:52.01,lon:5.02", "/jobs/0/priority: ", "max_tasks", "shipments, from one stop to another, are not planned"}},
		{`{"jobs": [{"id": 1, "location_index": 5}], "vehicles": [{"id": 1, "start_index": 0}], "matrix": [[0]]}`, Options{}, []string{"fault: /jobs/0: with a matrix, it needs an index"}},
	})
}
