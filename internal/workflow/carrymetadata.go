package workflow

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"priori/internal/base/plainjson"
	"priori/model"
)

// carryMetadata gives each customer those of its earlier fields, such as a phone number, for which the new list has no column. It reports whether there were any.
func carryMetadata(in *model.Instance, before []*model.Customer, readings []model.Reading) (carried bool) {
	stated, fields := map[string]bool{}, make([]map[string]json.RawMessage, len(in.Customers))
	for _, r := range readings {
		for _, column := range r.Columns {
			stated[strings.ToLower(column.Header)] = stated[strings.ToLower(column.Header)] || r.Kind == "customers"
		}
	}
	for i, c := range in.Customers {
		fields[i] = fieldsOf(c.Metadata)
		for name := range fields[i] {
			stated[strings.ToLower(name)] = true
		}
	}
	for i, old := range before {
		c := &in.Customers[i]
		if old == nil || old.Metadata == nil || c.Metadata != nil && fields[i] == nil {
			continue
		}
		kept := fieldsOf(old.Metadata)
		all := len(kept)
		maps.DeleteFunc(kept, func(name string, _ json.RawMessage) bool { return stated[strings.ToLower(name)] })
		switch {
		case c.Metadata == nil && len(kept) == all:
			c.Metadata, carried = slices.Clone(old.Metadata), true
		case len(kept) > 0:
			maps.Copy(kept, fields[i])
			c.Metadata, _ = plainjson.Marshal(kept) // They were all JSON a moment ago.
			carried = true
		}
	}
	return carried
}

// fieldsOf returns nil for metadata that is not an object.
func fieldsOf(metadata json.RawMessage) (fields map[string]json.RawMessage) {
	_ = json.Unmarshal(metadata, &fields)
	return fields
}
