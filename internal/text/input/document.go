package input

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"priori/internal/text/fault"
	"priori/model"
)

// Document is an instance as a reader builds it.
type Document struct {
	Instance *model.Instance
	Report
	// Places has the line and column behind a JSON pointer, for text formats.
	Places map[string]model.Fault
	// NoDemand lists the customers whose demand is the default, because the file gives none.
	NoDemand []string
	// PlaceOf, if set, finds the places that Places lacks.
	PlaceOf func(pointer string) (model.Fault, bool)
	Survey
}

// Survey is what a reader saw that the instance does not show, for the steps that follow once options have changed it.
type Survey struct {
	// FromSheet says that the customers are a sheet's, whose reader has asked about its own columns.
	FromSheet bool
	// Clocked says that some time was written as a clock shows it, and OnPlane that x and y are known to be no degrees.
	Clocked, OnPlane bool
	// Depots are the ids of the locations that a sheet marks as depots.
	Depots []string
	// Aliases has, by a depot's id, all the names on its row.
	Aliases map[string][]string
	// Loads are the customers' columns of amounts.
	Loads []Load
	// Figures are the headers of the columns of numbers whose names are not known.
	Figures []string
	// BareCapacity says that a sheet of vehicles has a capacity, and does not say of what.
	BareCapacity bool
	// Addresses are those of the locations that have no coordinates, by their index.
	Addresses map[int]string
	// HistorySheet is the workbook's sheet of past orders, if it has one.
	HistorySheet string
	// Stated has the quantities whose unit the file gives.
	Stated Units
}

// Load is a column of amounts. Its Kind, such as "weight", and its Unit may be unknown.
type Load struct {
	Header, Kind, Unit string
	// IsDemand says that it was taken for the demand, and Certain that its header or an option calls it that.
	IsDemand, Certain bool
}

// NewDocument returns an empty document.
func NewDocument() *Document {
	return &Document{Instance: &model.Instance{}, Places: map[string]model.Fault{}, Survey: Survey{Stated: Units{}, Addresses: map[int]string{}}}
}

// Problem checks the instance. It reports the reader's faults and the model's
// together, each at its place in the file.
func (d *Document) Problem(options Options) (*model.Problem, error) {
	problem, err := model.NewProblem(d.Instance)
	report := d.Report
	report.Faults = slices.Clone(d.Faults)
	found, _ := err.(model.Faults) //nolint:errorlint // NewProblem does not wrap its faults.
	if err == nil && !options.AllowInfeasible {
		found = problem.Obstacles()
	}
	for _, f := range found {
		f = d.Locate(f)
		if !slices.ContainsFunc(d.Faults, func(known model.Fault) bool { return samePlace(known, f) }) {
			report.Faults = append(report.Faults, f)
		}
	}
	warnings, err := report.Conclude(options)
	if faults, ok := errors.AsType[model.Faults](err); ok && problem != nil && len(d.Faults) == 0 {
		// A wrong unit is the likeliest reason why no plan can exist, so the questions come first.
		return nil, slices.Concat(report.Questions, faults[:len(report.Faults)])
	}
	if err != nil {
		return nil, err
	}
	problem.Warnings = slices.Concat(fault.Texts(warnings), problem.Warnings)
	problem.WarningDetails = slices.Concat(warnings, problem.WarningDetails)
	return problem, nil
}

// Locate gives a fault the place of the nearest thing above it that has one.
func (d *Document) Locate(f model.Fault) model.Fault {
	for pointer := f.Pointer; pointer != ""; pointer = pointer[:strings.LastIndexByte(pointer, '/')] {
		at, ok := d.Places[pointer]
		if !ok && d.PlaceOf != nil {
			at, ok = d.PlaceOf(pointer)
		}
		if ok {
			f.File, f.Sheet, f.Line, f.Column = at.File, at.Sheet, at.Line, at.Column
			break
		}
	}
	return f
}

// samePlace reports whether the model's fault only repeats one that the reader found.
func samePlace(read, checked model.Fault) bool {
	if read.Pointer != "" {
		return checked.Pointer == read.Pointer || strings.HasPrefix(checked.Pointer, read.Pointer+"/")
	}
	return read.Line > 0 && read.Line == checked.Line && read.Column == checked.Column && read.File == checked.File && read.Sheet == checked.Sheet
}

// OnMap reports whether the locations have lat and lon, or will once their addresses are looked up.
func (d *Document) OnMap() bool {
	return len(d.Addresses) > 0 && d.Instance.Distances == nil || slices.ContainsFunc(d.Instance.Locations, func(l model.Location) bool { return l.Lat != nil })
}

// Extent returns about the longest distance in an instance that is not on a map: that from its first location.
func (d *Document) Extent() float64 {
	in, longest := d.Instance, 0.0
	for i, l := range in.Locations {
		if first := in.Locations[0]; len(in.Distances) > 0 && i < len(in.Distances[0]) && !math.IsNaN(in.Distances[0][i]) {
			longest = max(longest, in.Distances[0][i])
		} else if in.Distances == nil && l.X != nil && l.Y != nil && first.X != nil && first.Y != nil {
			longest = max(longest, math.Hypot(*l.X-*first.X, *l.Y-*first.Y))
		}
	}
	return longest
}

// LoadOf returns the customers' load of a kind, if they have one.
func (d *Document) LoadOf(kind string) (Load, bool) {
	if i := slices.IndexFunc(d.Loads, func(l Load) bool { return strings.EqualFold(l.Kind, kind) || strings.EqualFold(l.Header, kind) }); i >= 0 {
		return d.Loads[i], true
	}
	return Load{Kind: kind}, !d.FromSheet && slices.ContainsFunc(d.Instance.Customers, func(c model.Customer) bool { return c.Loads[kind] > 0 })
}

// Unplaced returns the locations that have an address and still lack coordinates, in order.
func (d *Document) Unplaced() []int {
	locations := d.Instance.Locations
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.Addresses)), func(i int) bool { return i >= len(locations) || locations[i].Lat != nil })
}

// PlaceOfLocation returns where a location's row is.
func (d *Document) PlaceOfLocation(index int) model.Fault {
	return d.Locate(model.Fault{Pointer: fmt.Sprint("/locations/", index)})
}
