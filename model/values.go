package model

import (
	"bytes"
	"encoding/json"
)

// Values are what a message is made of, by name. codes.tsv has the names that go with each code.
// They are held as the text of a JSON object, or are empty, so that what has them can be compared with ==.
type Values string

// Map returns the values as [json.Unmarshal] reads them.
func (v Values) Map() map[string]any {
	values := map[string]any{}
	_ = json.Unmarshal([]byte(v), &values) // Empty text has none.
	return values
}

// MarshalJSON writes them as an object.
func (v Values) MarshalJSON() ([]byte, error) {
	if v == "" {
		return []byte("{}"), nil
	}
	return []byte(v), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (v *Values) UnmarshalJSON(data []byte) error {
	var compact bytes.Buffer
	err := json.Compact(&compact, data)
	if *v = Values(compact.String()); *v == "null" || *v == "{}" {
		*v = ""
	}
	return err
}
