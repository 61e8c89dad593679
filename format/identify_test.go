package format

import (
	"fmt"
	"testing"

	"priori/internal/testkit"
)

func TestIdentify(t *testing.T) {
	const stops, history = "Klant,lat,lon,Created\ndepot,52,5,2020-01-01\na,52.1,5,2021-01-01\n", "Data dostawy,Klient,Ilość\n2026-03-02,a,1\n"
	book := workbookOf(t, nil, typed(t, "A", stops), typed(t, "B", history), typed(t, "Fleet", "id,count\nvan,2\n"), typed(t, "Notes", "Call Ann\n"))
	for _, c := range []struct{ name, text, want string }{
		{"a.csv", stops, "[{ customers}]"},
		{"a.csv", history, "[{ history}]"},
		{"a.csv", "date,customer,lat,lon\n2026-03-02,a,52,5\n2026-03-03,a,52,5\n", "[{ history}]"},
		{"a.csv", "Cliente;Indirizzo;Giro;Sequenza\na;Via Roma 1;Nord;1\n", "[{ customers} { plan}]"},
		{"a.csv", "Name,Van,Drop\na,Red,1\n", "[{ plan}]"},
		{"a.csv", "route,customer,vehicle_type\n1,b,lorry\n1,c,lorry\n", "[{ plan}]"},
		{"a.csv", "Kenteken;Laadvermogen (kg)\nAB-12;900\n", "[{ vehicles}]"},
		{"a.csv", "id,count,capacity,start_lat,start_lon\nvan,2,9,52,5\n", "[{ vehicles}]"},
		{"depots.csv", "name,lat,lon\nNorth,52,5\n", "[{ depots}]"},
		{"orders today.csv", "customer,qty\na,2\n", "[{ orders}]"},
		{"a.csv", ",a,b\na,0,1\nb,1,0\n", "[{ distances}]"},
		{"travel times.csv", "0,1\n1,0\n", "[{ durations}]"},
		{"a.csv", "from,to,minutes\na,b,1\n", "[{ durations}]"},
		{"a.json", `{"name":"routes","routes":[]}`, "[{ plan}]"},
		{"a.json", cleanJSON, "[{ customers}]"},
		{"a.sol", "Route #1: 1 2\n", "[{ plan}]"},
		{"a.txt", "Dear Ann\n", "[]"},
		{"a.xlsx", string(book), "[{A customers} {B history} {Fleet vehicles}]"},
	} {
		contents, err := Identify([]byte(c.text), Options{File: c.name})
		testkit.Must(t, err)
		if got := fmt.Sprint(contents); got != c.want {
			t.Errorf("%.80q gives %s, want %s", c.text, got, c.want)
		}
	}
}
