// Package format turns bytes into instances and plans, and back.
//
// Readers tell the format and the encoding from the content. Their errors are
// an [*UnreadableError], a [*LimitError], or [model.Faults] for an input that is
// readable but wrong.
//
// This package only chooses the reader or writer. Each is a package under internal.
package format

import (
	"context"
	"errors"

	"priori/format/internal/input"
	"priori/format/internal/jsondoc"
	"priori/format/internal/sheet"
	"priori/format/internal/vrplib"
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

// Document is an instance as a file gave it, not yet checked.
type Document struct {
	// Instance may be changed before the call to [Document.Problem].
	Instance *model.Instance
	// NoDemand lists the customers whose demand is the default of 1, because the file gives none.
	NoDemand []string

	read            input.Document
	allowInfeasible bool
}

// Read parses and checks an instance.
func Read(data []byte, options Options) (*model.Problem, error) {
	doc, err := Parse(data, options)
	if err != nil {
		return nil, err
	}
	return doc.Problem()
}

// Parse reads an instance in JSON, CSV, TSPLIB/VRPLIB or Solomon's format.
func Parse(data []byte, options Options) (*Document, error) {
	doc := input.NewDocument()
	text, err := input.Decode(data, options.Encoding, &doc.Report)
	switch {
	case err != nil:
	case jsondoc.IsJSON(text):
		err = jsondoc.ReadInstance(doc, text, input.Options(options))
	case vrplib.IsSolomon(text):
		err = vrplib.ReadSolomon(doc, string(text), input.Options(options))
	case vrplib.IsInstance(text):
		err = vrplib.ReadInstance(doc, string(text), input.Options(options))
	default:
		err = sheet.ReadInstance(doc, string(text), input.Options(options))
	}
	if err == nil {
		err = doc.CheckIDs(input.Options(options))
	}
	if err != nil {
		return nil, exported(err)
	}
	return &Document{Instance: doc.Instance, NoDemand: doc.NoDemand, read: *doc, allowInfeasible: options.AllowInfeasible}, nil
}

// Problem checks the instance. It reports the reader's faults and the model's
// together, each at its place in the file.
func (d *Document) Problem() (*model.Problem, error) {
	read := d.read
	read.Instance = d.Instance
	return read.Problem(d.allowInfeasible)
}
