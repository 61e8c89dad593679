package format

import (
	"cmp"

	"priori/format/internal/input"
	"priori/format/internal/jsondoc"
	"priori/format/internal/sheet"
)

// ReadCustomers reads customers' ids: from a JSON list, from a CSV with a
// customer column, or from text with one id to a line.
func ReadCustomers(data []byte, options Options) ([]string, error) {
	if len(data) == 0 {
		return nil, nil
	}
	var r input.Report
	text, err := input.Decode(data, options.Encoding, &r)
	if err != nil {
		return nil, exported(err)
	}
	var ids []string
	if jsondoc.IsJSON(text) {
		ids, err = jsondoc.ReadIDs(text, input.Options(options), &r)
	} else {
		ids, err = sheet.ReadIDs(string(text), input.Options(options), &r)
	}
	return ids, exported(cmp.Or(err, r.Err()))
}
