package format

import (
	"cmp"

	"priori/format/internal/jsondoc"
	"priori/format/internal/sheet"
	"priori/internal/text/input"
)

// ReadCustomers reads customers' ids: from a JSON list, from a sheet with a
// customer column, or from text with one id to a line.
func ReadCustomers(data []byte, options Options) ([]string, error) {
	if len(data) == 0 {
		return nil, nil
	}
	var r input.Report
	defer r.Publish(input.Options(options))
	book, err := sheet.Open(data, "", input.Options(options), &r)
	if err != nil {
		return nil, exported(err)
	}
	var ids []string
	if jsondoc.IsJSON(book.Text) {
		ids, err = jsondoc.ReadIDs(book.Text, input.Options(options), &r)
	} else {
		ids, err = sheet.ReadIDs(book, &r)
	}
	return ids, exported(cmp.Or(err, r.Err()))
}
