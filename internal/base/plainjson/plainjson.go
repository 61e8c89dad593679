// Package plainjson writes JSON that has users' text as they wrote it, with no escapes for HTML.
package plainjson

import (
	"bytes"
	"encoding/json"
	"io"
)

// Write encodes a value, and ends the line.
func Write(w io.Writer, value any, indent string) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	return encoder.Encode(value)
}

// Marshal is [Write] to memory, on one line and with no line end.
func Marshal(value any) ([]byte, error) {
	var out bytes.Buffer
	err := Write(&out, value, "")
	return bytes.TrimSuffix(out.Bytes(), []byte{'\n'}), err
}
