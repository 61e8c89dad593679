// Package format turns bytes into instances and plans, and back.
//
// Readers tell the format and the encoding from the content. Their errors are
// an [*UnreadableError], a [*LimitError], or [model.Faults] for an input that is
// readable but wrong.
//
// This package only chooses the reader or writer. Each is a package under internal, and priori/internal/text has what they share.
package format

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"priori/format/internal/jsondoc"
	"priori/format/internal/plausible"
	"priori/format/internal/sheet"
	"priori/format/internal/vrplib"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// Options settle what a file leaves open, and limit its size. The zero value is ready to use.
type Options struct {
	// Encoding names the character set of a file that is not Unicode, such as
	// "windows-1250". The default is Windows-1252, with a warning.
	Encoding string
	// Decimal is a CSV file's decimal mark, "point" or "comma". By default it is
	// told from the numbers, and a number that stays ambiguous is a fault.
	Decimal string
	// MaxLocations is the most locations, and the most customers, that an
	// instance may have. The default, 0, is no limit.
	MaxLocations int
	// AllowInfeasible accepts an instance with [model.Problem.Obstacles], as pricing a plan must.
	AllowInfeasible bool
	// MaxDepth is the deepest that JSON may nest. The default is 64.
	MaxDepth int
	// MaxIDLength is the most characters in an id or in an instance's name. The default, 0, is no limit.
	MaxIDLength int
	// MaxOrders is the most orders in a history, and MaxOrderCustomers the most
	// customers who place them. The default, 0, is no limit.
	MaxOrders, MaxOrderCustomers int
	// Context, if set, stops a reader when it ends. The reader then returns its error.
	Context context.Context
	// MaxUnpacked is the most bytes that a workbook may unpack to. The default is 1 GiB.
	MaxUnpacked int64

	// File names the input in warnings and readings. Sheet names the worksheet to read, if the input is a workbook.
	File, Sheet string
	// Columns says which of a sheet's columns is which, such as "customer:Store Code,demand:Kg".
	// VehicleColumns does so for the sheet of vehicles.
	Columns, VehicleColumns string
	// Depot is a row's name, or "LAT,LON". Units is such as "service_time:min,distances:km".
	// Capacities is the fleet's, by kind of load, such as "weight:1000,volume:8".
	Depot, Units, Capacities string
	// Repeats is "orders" or "places": what a customer's further rows are.
	// DayStart, such as "22:00", starts the working day of a depot that has no window.
	Repeats, DayStart string
	// Strict makes a fault of each doubt about how to read the input. By default it is a warning.
	Strict bool
	// Instance, if set, is the one whose customers a history or a day's orders are matched with.
	Instance *model.Instance
	// Readings, if set, is added to for each sheet that is read, even if the reader then fails.
	Readings *[]model.Reading
	// Warnings, if set, is added to by each reader that returns warnings as texts. It gets
	// the same warnings, with their codes and values. An instance's are in its [model.Problem].
	Warnings *[]model.Fault
}

// UnreadableError means that the input is in no known format, or breaks its format's syntax.
type UnreadableError struct{ Fault model.Fault }

func (e *UnreadableError) Error() string { return e.Fault.String() }

// LimitError means that the input is larger than [Options] allow.
type LimitError struct{ Fault model.Fault }

func (e *LimitError) Error() string { return e.Fault.String() }

// exported turns a reader's error into this package's.
func exported(err error) error {
	if e, ok := errors.AsType[*input.UnreadableError](err); ok {
		return (*UnreadableError)(e)
	}
	if e, ok := errors.AsType[*input.LimitError](err); ok {
		return (*LimitError)(e)
	}
	return err
}

// readFile opens a file that is no instance, has a reader read it, and returns the warnings too.
func readFile[T any](data []byte, options Options, read func(*sheet.Book, input.Options, *input.Report) (T, error)) (none T, warnings []string, err error) {
	var r input.Report
	o := input.Options(options)
	defer r.Publish(o)
	book, err := sheet.Open(data, "", o, &r)
	if err != nil {
		return none, nil, exported(err)
	}
	value, err := read(book, o, &r)
	if err != nil {
		return none, nil, exported(err)
	}
	details, err := r.Conclude(o)
	if err != nil {
		return none, nil, err
	}
	if o.Warnings != nil {
		*o.Warnings = append(*o.Warnings, details...)
	}
	for _, detail := range details {
		warnings = append(warnings, detail.String())
	}
	return value, warnings, nil
}

// Document is an instance as a file gave it, not yet checked.
type Document struct {
	// Instance may be changed before the call to [Document.Problem].
	Instance *model.Instance
	// NoDemand lists the customers whose demand is the default of 1, because the file gives none.
	NoDemand []string
	// HistorySheet names the worksheet of past orders, if the file is a workbook that has one. [ReadHistory] reads it.
	HistorySheet string

	read    input.Document
	options input.Options
}

// Read parses and checks an instance.
func Read(data []byte, options Options) (*model.Problem, error) {
	doc, err := Parse(data, options)
	if err != nil {
		return nil, err
	}
	return doc.Problem()
}

// Parse reads an instance in JSON, CSV, an Excel workbook, TSPLIB/VRPLIB, Solomon's format or as a VROOM request.
func Parse(data []byte, options Options) (*Document, error) {
	return ParseWith(data, Sheets{}, options)
}

// Sheets are the files that may stand beside an instance, each as CSV or a workbook.
// One that is given takes the place of what the instance says of its subject.
type Sheets struct{ Depots, Vehicles, Distances, Durations File }

// File is a file's content, and the name that messages call it by. It is not there if Data is nil.
type File struct {
	Name string
	Data []byte
}

// ParseWith is [Parse] with further sheets.
func ParseWith(data []byte, sheets Sheets, options Options) (*Document, error) {
	doc, o := input.NewDocument(), input.Options(options)
	defer doc.Publish(o)
	units, err := input.ParseUnits(o.Units)
	if err == nil {
		err = parse(doc, data, sheets, o)
	}
	if err == nil {
		err = doc.CheckIDs(o)
	}
	if err != nil {
		return nil, exported(err)
	}
	doc.Within = model.Fault{}
	plausible.Convert(doc, units)
	return &Document{Instance: doc.Instance, NoDemand: doc.NoDemand, HistorySheet: doc.HistorySheet, read: *doc, options: o}, nil
}

func parse(doc *input.Document, data []byte, sheets Sheets, options input.Options) (err error) {
	open := func(kind string, file File) (book *sheet.Book) {
		if file.Data != nil && err == nil {
			book, err = sheet.Open(file.Data, cmp.Or(file.Name, kind), options, &doc.Report)
		}
		return book
	}
	beside := sheet.Companions{
		Depots: open("depots", sheets.Depots), Vehicles: open("vehicles", sheets.Vehicles),
		Distances: open("distances", sheets.Distances), Durations: open("durations", sheets.Durations),
	}
	if err != nil {
		return err
	}
	book, err := sheet.Open(data, "", options, &doc.Report)
	if err != nil {
		return err
	}
	switch text := book.Text; {
	case jsondoc.IsJSON(text):
		err = jsondoc.ReadInstance(doc, text, options)
	case vrplib.IsSolomon(text):
		err = vrplib.ReadSolomon(doc, string(text), options)
	case vrplib.IsInstance(text):
		err = vrplib.ReadInstance(doc, string(text), options)
	default:
		return jsondoc.Explain(text, &doc.Report, sheet.ReadInstance(doc, book, beside))
	}
	if err != nil {
		return err
	}
	if options.Depot != "" {
		doc.Instance.Depot = spelling.Locations(doc.Instance).Usual(options.Depot)
	}
	return sheet.ReadCompanions(doc, book, beside)
}

// Problem checks the instance. It reports the reader's faults and the model's
// together, each at its place in the file.
func (d *Document) Problem() (*model.Problem, error) {
	// The steps below add to the report and change the instance, and neither may show in a later call.
	read := d.read
	read.Instance, read.Report = new(*d.Instance), read.Clone()
	if read.Instance.Depot != "" { // The caller may have given it one.
		read.Faults = slices.DeleteFunc(slices.Clone(read.Faults), func(f model.Fault) bool { return f.Code == "no_depot_row" })
	}
	units, _ := input.ParseUnits(d.options.Units) // Parse has checked them.
	plausible.Check(&read, units)
	if err := checkAddresses(&read); err != nil {
		return nil, err
	}
	if err := sheet.Equip(&read, d.options); err != nil {
		return nil, err
	}
	return read.Problem(d.options)
}
