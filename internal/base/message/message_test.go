package message

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestTextAndValuesComeFromTheSameArguments(t *testing.T) {
	inner := New("inner", "{n} is odd", 3)
	for _, c := range []struct {
		template     string
		args         []any
		text, values string
	}{
		{"nothing to say", nil, "nothing to say", ""},
		{"{id:q} has {load:.2f} of {limit}, 5%", []any{"a", 1.256, 2}, `"a" has 1.26 of 2, 5%`, `{"id":"a","load":1.256,"limit":2}`},
		{`such as {{"a": {n}}}`, []any{1}, `such as {"a": 1}`, `{"n":1}`},
		{"{n} or {n}", []any{1, 1}, "1 or 1", `{"n":1}`},
		{"late by {by}{hint}", []any{As(3900.0, "1 h 5 min"), As(nil, "")}, "late by 1 h 5 min", `{"by":3900}`},
		{"{ids:some}", []any{strings.Fields("a b c d e f g")}, `"a", "b", "c", "d", "e" and 2 more`, `{"ids":["a","b","c","d","e","f","g"]}`},
		{"{x} in {limit}", []any{math.NaN(), 90 * time.Second}, "NaN in 1m30s", `{"x":null,"limit":90}`},
		{"no: {cause}", []any{errors.New("down")}, "no: down", `{"cause":"down"}`},
		{"no: {cause}", []any{inner}, "no: 3 is odd", `{"cause":{"code":"inner","values":{"n":3},"message":"3 is odd"}}`},
		{"{reasons}{hint}", []any{List{inner, inner}, Message{}}, "3 is odd; 3 is odd", `{"reasons":[{"code":"inner","values":{"n":3},"message":"3 is odd"},{"code":"inner","values":{"n":3},"message":"3 is odd"}]}`},
		{"{text}", []any{"{braces} and %d stay"}, "{braces} and %d stay", `{"text":"{braces} and %d stay"}`},
	} {
		if m := New("code", c.template, c.args...); m.Text != c.text || m.Values != c.values {
			t.Errorf("%s gives %q and %s", c.template, m.Text, m.Values)
		}
	}
}

func TestLongValuesAreCutShort(t *testing.T) {
	long := strings.Repeat("é", 10_000)
	m := New("code", "{text:short} {ids:some}", Code(long), slices.Repeat([]string{long}, 1000))
	var values struct {
		Text  string
		IDs   []string
		Count int `json:"ids_count"`
	}
	if err := json.Unmarshal([]byte(m.Values), &values); err != nil {
		t.Fatal(err)
	}
	if values.Text != long[:1000]+"…" || len(values.IDs) != 100 || values.IDs[0] != values.Text || values.Count != 1000 || !strings.HasPrefix(m.Text, `"`+long[:120]+`…" `) {
		t.Errorf("%.200s, with %d of %d ids", m.Text, len(values.IDs), values.Count)
	}
}

func TestEveryErrorHasACode(t *testing.T) {
	if m := Of(fmt.Errorf("in a.csv: %w", New("odd", "{n} is odd", 3))); m != (Message{"odd", `{"n":3}`, "in a.csv: 3 is odd"}) {
		t.Errorf("a wrapped message is %+v", m)
	}
	if m := Of(errors.New("down")); m != (Message{"error", `{"cause":"down"}`, "down"}) {
		t.Errorf("a plain error is %+v", m)
	}
}
