package format

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"priori/internal/testkit"
)

func TestShortenedAndInflectedHeaders(t *testing.T) {
	checkHeaders(t, []string{
		"Deb.nr;Breedtegr.;Lengtegr.;Rolcontainers;Lostijd (min);Venstertijd vanaf;Venstertijd t/m",
		"Nabywca;Szer. geogr.;Dł. geogr.;Ilość palet;Czas postoju [min];Najwcześniej;Najpóźniej",
		"Cod. Cli.;Latit.;Longit.;Q.tà;Sosta (min);Orario inizio;Orario fine",
		"Kundnr;Lat;Long;Antal kolli;Lossningstid (min);Tidigast;Senast",
		"Kunde;Breite;Länge;Anz. Paletten;Abladedauer (Min.);Warenannahme von;Warenannahme bis",
		"Asiakasnumero;Leveysaste;Pituusaste;Paino (kg);Purkuaika (min);Aikaikkuna alkaa;Aikaikkuna päättyy",
		"Sell-to Customer No.;Lat;Lon;Peso lordo;Service (min);Earliest arrival;Latest arrival",
		// Headers that merged cells have spread over two rows, or two columns.
		";Position;;Load;Service;Delivery window;\nCustomer;Lat;Lon;kg;min;From;To",
		"Shop;Position;;Weight;Service;Time window;\n;Lat;Lon;(kg);(min);From;To",
		"customer;lat;lon;demand;service_time;earliest;latest\n-;deg;deg;kg;min;-;-",
		"Route list;;;Week 12\nShop;Lat;Lon;Qty;Service (min);From;To",
		"Date:;Monday;;;;Driver:;Ann\nShop;Lat;Lon;Qty;Service (min);From;To",
		"Lieferliste;Montag\nKunde;Lat;Lon;Menge;Standzeit (min);Von;Bis",
		"Shop;GPS;;Qty;Service (min);Time window;",
	})
}

func TestRowsThatAreNoCustomers(t *testing.T) {
	const top = "Shop,lat,lon,Qty\nDepot,52,5\n"
	check(t, []sheetCase{
		{top + "North\nAsh,52.01,5,4\nNorth total,,,4\nSouth\nElm,52.02,5,3\nSubtotal South,,,3\n\nPage 1 of 1\n", strict, []string{`"North", is taken for a heading`, "line 8 is a row of totals", `"Page 1 of 1"`}},
		// A customer whose place is missing is neither.
		{top + "Ash,52.01,5,4\nTotal Garage,,,9\n", strict, []string{"fault", `"Total Garage" needs`}},
		{top + "Route 66 Diner\nAsh,52.01,5,4\n", strict, []string{"fault", `"Route 66 Diner" needs`}},
		{top + "Ash,52.01,5,4\n\nOak\n", strict, []string{"fault", `"Oak" needs`}},
		{"Name,Address\nStart,Street\nShop 1,Main Street 5\n", strict, []string{"fault", "2 rows have an address"}},
		{"Kunde,lat,lon\nMaier,48.1,11.5\nHuber,48.2,11.6\n", strict, []string{"fault", "no row is the depot"}},
	})
}

func TestWhatAPersonWouldAskAbout(t *testing.T) {
	with := func(names, first, second string) string {
		return fmt.Sprintf("Shop,lat,lon,%s\nDepot,52,5\nAsh,52.01,5,%s\nElm,52.02,5,%s\n", names, first, second)
	}
	check(t, []sheetCase{
		{with("Status", "open", "cancelled"), strict, []string{"fault", `"cancelled" is planned like any other`}},
		{with("Aktiv", "ja", "nein"), strict, []string{"fault", `"nein" is planned like any other`}},
		{with("Status", "open", "new"), strict, []string{"metadata:{Status:new}"}},
		{with("Pinned", "x", "no"), strict, []string{"pinned:true},{id:Elm,locations:[Elm],probability:1,demand:1}"}},
		{with("Mon,Tue", "x,", ",x"), strict, []string{"fault", "a day of the week"}},
		{with("Type,Qty", "Delivery,3", "Pick up,3"), strict, []string{"fault", "a column pickup"}},
		{with("Qty,UoM", "300,kg", "2,t"), strict, []string{"fault", "several units"}},
		{with("Xyz", "07.00", "08.30"), strict, []string{"fault", "it has times"}},
		{with("Xyz", "7.00", "12.30"), strict, []string{"metadata:{Xyz:7.00}"}},
		{with("Unloading time", "30", "120"), strict, []string{"fault", "in minutes?"}},
		{with("Window", "9:00-5:00", ""), Options{}, []string{"window:[32400,61200]", "end at 17:00?"}},
		{with("Window", "10:00-02:00", ""), strict, []string{"window:[36000,93600]"}},
		{with("Mattina,Pomeriggio", "8:00-12:00,14:00-17:00", ""), strict, []string{"windows:[[28800,43200],[50400,61200]]"}},
		{with("Type", "Stop", "End"), strict, []string{"fault", "can end routes there"}},
		{"Shop,lat,lon,Weight,Pickup,skip_cost\n,,,kg,pcs,$\nDepot,52,5\nAsh,52.01,5,3,2,15\n", strict, []string{"demand:3,pickup:2,skip_cost:15"}},
		{with("Notes", "before 10:00", "ring twice"), strict, []string{"no plan keeps to them"}},
		{with("Weight", "400", "#N/A"), strict, []string{`has no amount for "Elm"`}},
		{with("Demand (EUR)", "400", "3"), strict, []string{"fault", "looks like a rule"}},
		{"Shop,Lat,Lon,Closed for lunch,\n,,,From,To\nDepot,52,5\nAsh,52.01,5,12:00,13:00\n", strict, []string{"fault", `"Closed for lunch From" looks like a rule`}},
		{"Kunde;Länge;Breite;Straße\nLager;;;Weg 1\nMaier;60;40;Weg 3\n", strict, []string{"fault", "2 rows have an address and no coordinates"}},
		{"Name,lat,lon,IsCustomer,Demand\nHub,52,5,0,0\nAsh,52.01,5,1,3\n", strict, []string{"customers:[{id:Ash,"}},
	})
}

func TestWindowsInWords(t *testing.T) {
	for cell, want := range map[string]string{
		"1-3pm": "[46800,54000]", "11-1pm": "[39600,46800]", "9am-5": "[32400,61200]", "8a-noon": "[28800,43200]", "9-12:30": "[32400,45000]", "8.30-12:00": "[30600,43200]",
		"entro le 11": "[0,39600]", "de 9:00 a 14:00 y de 17:00 a 20:00": "[[32400,50400],[61200,72000]]", "das 9:00 às 12:00": "[32400,43200]",
	} {
		contains(t, summary(t, "Shop,lat,lon,Time window\nDepot,52,5,24/7\nAsh,52.01,5,"+cell, Sheets{}, strict), want)
	}
}

// days sums up a history and its warnings.
func days(t *testing.T, text string) string {
	t.Helper()
	history, warnings, err := coded(t, ReadHistory, []byte(text), "", Options{})
	testkit.Must(t, err)
	got := ""
	for _, day := range history.Days {
		got += fmt.Sprint(day.Date.Day(), day.Orders)
	}
	return got + ". " + strings.Join(warnings, "\n")
}

func TestHistoriesFromOtherSystems(t *testing.T) {
	const once = "13 [{A 4}]."
	for text, want := range map[string]string{
		"Data wystawienia;Data dostawy;Nabywca;Ilość;Typ dokumentu\n02.03.2026;13.03.2026;A;4;Faktura\n02.03.2026;14.03.2026;A;4;Faktura korygująca": once,
		"Data DDT;Cod. Cli.;Q.tà;Causale\n13/03/2026;A;4;Vendita\n14/03/2026;A;4;Reso merce":                                                         once,
		"Data;Nº cliente;Qtd.;Tipo doc.;Estado\n13/03/2026;A;4;FT;Fechado\n14/03/2026;A;4;NC;Fechado\n15/03/2026;A;4;FT;Anulado":                     once,
		"Fulfilled at,Customer,Lineitem quantity,Cancelled at\n2026-03-13,A,4,\n2026-03-14,A,4,2026-03-14 09:00":                                     once,
		"Lieferdatum;Kunde;Bestellmenge;Liefermenge\nFr, 13.03.2026;A;5;4\nSa 14.03.2026;A;5;0":                                                      once,
		"Datum;Klant;Aantal;Soort\n2026-03-13;A;4;Levering\n2026-03-14;A;4;Creditnota":                                                               once,
		"Date,Customer,Qty,Is return\n2026-03-13,A,4,no\n2026-03-14,A,4,yes":                                                                         once,
		"Kunde;Bestelldatum;Wunschtermin;Menge\nA;11.03.2026;13.03.2026;4":                                                                           once,
		"Date,Customer,Net value\n2026-03-13,A,20.5\n2026-03-14,A,-20.5":                                                                             "13 [{A 0}].",
		"date,customer,status\n2026-03-13,A,Delivered\n2026-03-14,A,Bounced\n2026-03-15,A,Customer cancelled":                                        `all count as visits: "Delivered", "Bounced"`,
		"Date,Customer\n2026-03-13,A\n,B\n2026-03-14,A\n,C":                                                                                          "does a line with no date have the one above it?",
		"Row Labels,2026-03-13,2026-03-14,Grand Total\nA,4,,4\nB,0,x,1\nGrand Total,4,1,5":                                                           "13 [{A 4}]14 [{B 0}].",
	} {
		contains(t, days(t, text), want)
	}
}

func TestRoutesInOtherLayouts(t *testing.T) {
	problem, err := Read([]byte("customer,x,y\ndepot,0,0\nA,1,1\nB,2,2\nC,3,3\n"), Options{})
	testkit.Must(t, err)
	for text, want := range map[string]string{
		"North,South\nB,C\nA,\n":                               "North B A South C.",
		"Stop,North,South\n1,B,C\n2,A,\n":                      "North B A South C.",
		"Route,Stop 1,Stop 2\nNorth,B,A\nSouth,C\n":            "North B A South C.",
		"Route,Stops\nNorth,depot > B > A > depot\nSouth,C":    "North B A South C.",
		"Giro;Xyz;Cliente\nNorth;20;A\nNorth;10;B\nSouth;10;C": `North B A South C. line 1, column 2: is the column "Xyz" the order`,
		"Day,Route,Seq,Customer\nMon,1,1,A\nTue,1,1,C":         "is it several days or trips?",
	} {
		plan, warnings, err := coded(t, ReadPlan, []byte(text), problem, Options{})
		testkit.Must(t, err)
		var names []string
		for _, route := range plan.Routes {
			names = append(names, route.Name)
			for _, stop := range route.Stops {
				names = append(names, stop.Customer)
			}
		}
		contains(t, strings.Join(names, " ")+". "+strings.Join(warnings, "\n"), want)
	}
}

func TestFleetsAndMatricesFromOtherSystems(t *testing.T) {
	const customers = "customer,lat,lon,kg\ndepot,52,5\nA,52.01,5,100\nB,52.02,5,200\n"
	for text, want := range map[string]string{
		"Kenteken;Laadvermogen;Kosten per km\nAB-12;3.500;€ 0,50":                    "{id:AB-12,count:1,capacity:3500,distance_cost:0.0005}",
		"Vehicle,Reg,Payload kg,Start,Finish\nLuton,AB1,900,7:00,16:00\nLuton,AB2,1": "{id:AB1,count:1,capacity:900,shift:[25200,57600]},{id:AB2,",
		"Pojazd;Liczba;Miejsca paletowe\nBus;3;4":                                    "capacities:{pallets:4}",
		"Model,Count,Fuel tank capacity (l)\nVan,2,70":                               `"Fuel tank capacity (l)" looks like a rule`,
		"Van,Payload\n1,900\n2,n/a":                                                  `no limit for "2"`,
		"Model,Count,Xyz\nVan,2,70":                                                  `"Xyz" looks like a rule`,
		"Van,Payload,Status\n1,900,Available\n2,900,Off road":                        `"Off road" is planned like any other`,
	} {
		contains(t, summary(t, customers, Sheets{Vehicles: File{Data: []byte(text)}}, strict), want)
	}
	for _, text := range []string{
		"Afstanden in km;;;\n;depot;A;B\ndepot;-;1,5;2,5\nA;1,5;-;1,25\nB;2,5;1,25;-",
		"```csv\n,depot,A,B\ndepot,0,1500,2500\nA,1500,0,1250\nB,2500,1250,0\nTotal,4000,2750,3750\n```\n",
		",depot,A,B\ndepot,0,1500,2500\nA,0,0,1250\nB,0,0,0",
		"Origin ID,Destination ID,Total_Kilometers\ndepot,A,1.5\ndepot,B,2.5\nA,B,1.25",
	} {
		contains(t, summary(t, customers, Sheets{Distances: File{Data: []byte(text)}}, strict), "distances:[[0,1500,2500],[1500,0,1250],[2500,1250,0]]")
	}
}

func TestWhatOnlyAWorkbookCanHold(t *testing.T) {
	stops := typed(t, "S", "Shop,lat,lon,Qty\nDepot,52,5\nAsh,52.1,5,2\nElm,52.2,5,4\nTotal")
	changed := func(change func(*excelize.File) error, s worksheet) string {
		return string(workbookOf(t, func(f *excelize.File) { testkit.Must(t, change(f)) }, s))
	}
	formulaIn := func(cell, formula string) string {
		return changed(func(f *excelize.File) error { return f.SetCellFormula("S", cell, formula) }, stops)
	}
	asText := func(first, second string) string {
		return string(workbookOf(t, nil, worksheet{"S", [][]any{{"Kunde", "Breite", "Länge", "Gewicht"}, {"Lager", "52,0", "5,0"}, {"A", "52,1", "5,0", first}, {"B", "52,2", "5,0", second}}}))
	}
	merged := changed(func(f *excelize.File) error {
		return errors.Join(f.MergeCell("S", "A1", "F1"), f.MergeCell("S", "A2", "A3"), f.MergeCell("S", "B2", "C2"), f.MergeCell("S", "D2", "E2"), f.MergeCell("S", "F2", "F3"))
	}, worksheet{"S", [][]any{
		{"Leveranslista"}, {"Kund", "Position", nil, "Tidsfönster", nil, "Vikt (kg)"}, {nil, "Lat", "Long", "Från", "Till"},
		{"Lager", 59.3, 18}, {"ICA", 59.31, 18.1, formatted{1.0 / 3, 20}, formatted{0.5, 20}, 1.234},
	}})
	check(t, []sheetCase{
		{merged, strict, []string{"demand:1.234,window:[28800,43200]"}},
		{formulaIn("E3", "2+3"), strict, []string{"fault", "the formula in E3"}},
		{formulaIn("D5", "SUM(D2:D4)"), strict, []string{"row of totals"}},
		{changed(func(f *excelize.File) error { return f.SetRowVisible("S", 4, false) }, stops), strict, []string{"id:Elm", "1 rows are hidden"}},
		{asText("12,500", "800"), strict, []string{"demand:12.5}"}},
		{asText("1.250", "800"), strict, []string{"fault", `"1.250" is ambiguous`}},
		{asText("1.250", "800"), Options{Decimal: "comma"}, []string{"demand:1250}"}},
	})

	date := time.Date(2026, 3, 13, 0, 0, 0, 0, time.UTC)
	history := worksheet{"S", [][]any{{"Data", "Cliente", "Quantità"}, {date, "A", 2}, {nil, "B"}}}
	contains(t, days(t, changed(func(f *excelize.File) error {
		return errors.Join(f.MergeCell("S", "A2", "A3"), f.MergeCell("S", "C2", "C3"))
	}, history)), "13 [{A 2} {B 0}].")
}

func TestRoutesNameTheirVehiclesInAnyColumn(t *testing.T) {
	doc, err := ParseWith([]byte("customer,x,y\ndepot,0,0\nA,1,1\n"), Sheets{Vehicles: File{Data: []byte("Kenteken,Laadvermogen\nAB-12,900\nCD-34,500\n")}}, strict)
	testkit.Must(t, err)
	problem, err := doc.Problem()
	testkit.Must(t, err)
	plan, _, err := coded(t, ReadPlan, []byte("Rit,Wagen,Klant\nNoord,cd-34,A\n"), problem, strict)
	testkit.Must(t, err)
	if route := plan.Routes[0]; route.Name != "Noord" || route.VehicleType != "CD-34" {
		t.Errorf("got %+v", route)
	}
}

func TestMessagesHaveClockTimesIfTheSheetHas(t *testing.T) {
	for window, want := range map[string]string{"00:10-01:00": "arrival is 02:30 and the window closes at 01:00", "600-3600": "arrival is 9000 and the window closes at 3600"} {
		_, err := Read([]byte("customer,x,y,window\ndepot,0,0\nA,9000,0,"+window), Options{})
		contains(t, fmt.Sprint(err), want)
	}
}
