package format_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"priori/format"
)

func TestContactsArePickedFromMetadata(t *testing.T) {
	for metadata, want := range map[string]string{
		`{"Shop name":"Rose","Address":"1 Mill Lane","Tel.":"0123","Notes":"Ring twice"}`:          "{Rose 1 Mill Lane [0123] [Ring twice]}",
		`{"Ort":"Kiel","PLZ":24103,"Straße":"Holm","Hausnummer":"4","Telefon":"1","Mobil":"2"}`:    "{ Holm 4, 24103 Kiel [1 2] []}",
		`{"Street":"Holm","City":"Kiel","address":"Holm, Kiel"}`:                                   "{ Holm, Kiel [] []}",
		`{"Street":"Kieler Weg","City":"Kiel"}`:                                                    "{ Kieler Weg, Kiel [] []}",
		`{"gate_code":"77","Contact name":"Reception","Delivery instructions":"Ramp"}`:             "{  [] [gate_code: 77 Contact name: Reception Delivery instructions: Ramp]}",
		`{"Credit limit":900,"Email address":"a@example.com","Internal note":"Slow","Hotel":"no"}`: "{  [] []}",
	} {
		if got := fmt.Sprint(format.ContactOf(json.RawMessage(metadata))); got != want {
			t.Errorf("%s gives %s, want %s", metadata, got, want)
		}
	}
	customer, door := json.RawMessage(`{"address":"Head office","phone":"1","note":"Fragile"}`), json.RawMessage(`{"Street":"Locker 2","phone":"","note":"Left"}`)
	if got := fmt.Sprint(format.ContactOf(customer, nil, door)); got != "{ Locker 2 [1] [Fragile Left]}" {
		t.Errorf("a customer and its location give %s", got)
	}
}

func TestOddMetadataStillGivesItsNotes(t *testing.T) {
	for metadata, want := range map[string]string{
		`{"notes":"ring \ud83d"}`:   "ring \ufffd",
		`{"notes":"a","notes":"b"}`: "a|b",
		`{"notes":"a","phone":"1`:   "a",
	} {
		if got := strings.Join(format.ContactOf([]byte(metadata)).Notes, "|"); got != want {
			t.Errorf("%s gives %q", metadata, got)
		}
	}
}
