package jsonread

import (
	"bytes"
	"encoding/json"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// The methods here leave their target as it is if the value is null or wrong.

// Text reads text.
func (r *Reader) Text(into *string) { r.textOf(into, '"') }

// ID reads text, or a number as it is written.
func (r *Reader) ID(into *string) { r.textOf(into, '"', '0') }

func (r *Reader) textOf(into *string, kinds ...jsontext.Kind) {
	if r.Expect(aText, kinds...) {
		if token := r.token(); r.err == nil {
			*into = token.String()
		}
	}
}

// Number reads a number, and reports whether there was one.
func (r *Reader) Number(into *float64) bool {
	if !r.Expect(aNumber, '0', '"') {
		return false
	}
	text := r.Value()
	// Programs that write every value as text put quotes around numbers too.
	if text.Kind() == '"' {
		text = bytes.TrimSpace(text[1 : len(text)-1])
		if r.dialect == Standard || text.Kind() != '0' || !text.IsValid() {
			r.Fault(r.Here(), "text_for_number", "expected a number, not the text {text:short}", string(text))
			return false
		}
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil && r.err == nil {
		r.Fault(r.Here(), "number_too_large", "the number {text:short} is too large", string(text))
	}
	if err == nil {
		*into = value
	}
	return err == nil
}

// Optional reads a number that has no default.
func (r *Reader) Optional(into **float64) {
	if value := 0.0; r.Number(&value) {
		*into = &value
	}
}

// Integer reads a whole number that is written as one, with no point or exponent.
func (r *Reader) Integer(into **int) {
	if !r.Expect(aWholeNumber, '0') {
		return
	}
	text := r.Value()
	if value, err := strconv.Atoi(string(text)); err == nil {
		*into = &value
	} else {
		r.wrongType(aWholeNumber, text)
	}
}

// Bool reads true or false.
func (r *Reader) Bool(into *bool) {
	if r.Expect(aBoolean, 't', 'f') {
		*into = r.token().Kind() == 't'
	}
}

// Raw keeps a copy of any value, even null.
func (r *Reader) Raw(into *json.RawMessage) { *into = bytes.Clone(r.Value()) }
