package format

import (
	"path"
	"strings"

	"priori/format/internal/jsondoc"
	"priori/format/internal/sheet"
	"priori/format/internal/vrplib"
	"priori/internal/text/input"
)

// Content is one thing that a file holds.
type Content struct {
	// Sheet is the worksheet, if the file is a workbook. Kind is as in a [priori/model.Reading].
	Sheet, Kind string
}

// Identify says what a file holds, by its columns and by the name in [Options.File]. A whole instance is of
// the kind "customers". A list of customers with their routes is two contents, and a file that is not known has none.
func Identify(data []byte, options Options) ([]Content, error) {
	book, err := sheet.Open(data, "", input.Options(options), &input.Report{})
	if err != nil {
		return nil, exported(err)
	}
	switch text := book.Text; {
	case jsondoc.IsJSON(text) && jsondoc.IsPlan(text), vrplib.IsSolution(text):
		return []Content{{Kind: "plan"}}, nil
	case jsondoc.IsJSON(text), vrplib.IsSolomon(text), vrplib.IsInstance(text):
		return []Content{{Kind: "customers"}}, nil
	}
	var contents []Content
	for _, content := range book.Identify(strings.TrimSuffix(options.File, path.Ext(options.File))) {
		contents = append(contents, Content(content))
	}
	return contents, input.Options(options).Err()
}
