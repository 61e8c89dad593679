package format

import (
	"encoding/json"

	"priori/format/internal/export"
)

// Contact is what a driver needs to know of a stop.
type Contact struct {
	Name    string   `json:"name,omitempty"`
	Address string   `json:"address,omitempty"`
	Phones  []string `json:"phones,omitempty"`
	Notes   []string `json:"notes,omitempty"`
}

// ContactOf picks a contact from metadata by its fields' names, as the readers of sheets tell columns. It
// leaves out all else, such as a credit limit. The address is that of the last metadata that has one.
func ContactOf(metadata ...json.RawMessage) Contact { return Contact(export.ContactOf(metadata...)) }
