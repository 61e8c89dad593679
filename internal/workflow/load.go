package workflow

import (
	"context"
	"errors"
	"slices"

	"priori/format"
	"priori/history"
	"priori/internal/outside/geocoder"
	"priori/internal/outside/osrm"
	"priori/internal/text/fault"
	"priori/internal/workflow/option"
	"priori/model"
)

// Inputs are the files that make one problem.
type Inputs struct {
	Instance format.File
	format.Sheets
	// History, if it is given, is fitted to the instance. By default that is the orders in the instance's workbook, unless Unfitted is set.
	History  format.File
	Unfitted bool
	// Fit, if set, receives the estimates of a history that is fitted, without the instance.
	Fit *Fit
	// Earlier, if set, is the instance that these files bring up to date. All that they leave out carries over from it, and Instance may be left out too.
	Earlier *model.Instance
}

// Services are the operator's servers. Geocoder is nil if there is none.
type Services struct {
	Roads    osrm.Config
	Geocoder *geocoder.Client
	// BeforeGeocoding, if set, is called before addresses are looked up, which can take minutes.
	BeforeGeocoding func()
}

// LoadProblem is the way from a user's bytes to a checked problem. It reads the instance,
// applies the options that override it, fits a history, and fetches its coordinates and roads.
// It notes in the settings how each sheet was read, and which demands a history may fill in.
func LoadProblem(ctx context.Context, files Inputs, set *option.Settings, services Services) (*model.Problem, error) {
	doc, err := parse(ctx, files, set)
	if err != nil {
		return nil, err
	}
	var warnings []model.Fault
	if files.Earlier != nil {
		warnings = carryOver(doc, files, set)
	}
	set.Override(doc.Instance)
	set.Fit.NoDemand = append([]string{}, doc.NoDemand...)
	ofHistory, err := mergeHistory(ctx, doc, files, set)
	if err != nil {
		return nil, err
	}
	if err := services.locate(ctx, doc); err != nil {
		return nil, err
	}
	ofRoads, err := services.measure(ctx, doc.Instance, files, set)
	if err != nil {
		return nil, err
	}
	problem, err := doc.Problem()
	if err != nil {
		return nil, err
	}
	problem.Warnings, problem.WarningDetails = fault.Both(problem.WarningDetails, warnings, ofHistory, ofRoads)
	return problem, refuseIfStrict(ofRoads, set)
}

func parse(ctx context.Context, files Inputs, set *option.Settings) (*format.Document, error) {
	if files.Earlier != nil && files.Instance.Data == nil {
		return parseEarlier(ctx, files, set)
	}
	return format.ParseWith(files.Instance.Data, files.Sheets, set.ForInstance(ctx, files.Instance))
}

// measure gives an instance its roads, if they are asked for, or else the matrices that carry over. It returns the warnings.
func (s Services) measure(ctx context.Context, in *model.Instance, files Inputs, set *option.Settings) ([]model.Fault, error) {
	keepsItsMatrix := files.Earlier != nil && files.Instance.Data == nil && hasMatrix(in)
	switch {
	case set.Roads && !keepsItsMatrix && hasValidPlaces(in):
		return s.Roads.Fill(ctx, in)
	case files.Earlier != nil && !set.Roads:
		return carryMatrices(in, files.Earlier), nil
	}
	return nil, nil
}

// mergeHistory merges a history into a document, if there is one to fit. It returns the warnings.
func mergeHistory(ctx context.Context, doc *format.Document, files Inputs, set *option.Settings) ([]model.Fault, error) {
	file, forHistory, note := files.History, *set, []model.Fault(nil)
	if file.Data == nil && doc.HistorySheet != "" && !files.Unfitted {
		file, note = files.Instance, []model.Fault{fault.New("fitted_to_worksheet", "the probabilities and the missing demands are fitted to the worksheet {sheet}", doc.HistorySheet)}
		forHistory.HistorySheet = doc.HistorySheet
	}
	if file.Data == nil {
		return nil, nil
	}
	orders, warnings, err := ReadHistory(ctx, file, doc.Instance, &forHistory)
	set.Readings = forHistory.Readings
	if err != nil && note == nil {
		return nil, InFile(file.Name, err)
	}
	if err != nil {
		return nil, err
	}
	questions := FromFile(file.Name, askAboutShortHistory(orders, files.Earlier, set))
	if err := refuseIfStrict(questions, set); err != nil {
		return nil, err
	}
	result, err := history.Fit(ctx, orders, doc.Instance, set.Fit)
	if err != nil {
		return nil, err
	}
	doc.Instance, result.Instance = result.Instance, nil
	if files.Fit != nil {
		*files.Fit = Fit{Result: result, Unlisted: unlistedIn(orders, doc.Instance)}
	}
	return slices.Concat(questions, note, warnings, FromFile(file.Name, result.WarningDetails)), nil
}

// InFile sets the file of an error's faults, for a file beside the instance.
func InFile(name string, err error) error {
	if faults, ok := errors.AsType[model.Faults](err); ok {
		for i := range faults {
			faults[i].File = name
		}
	}
	if e, ok := errors.AsType[*format.UnreadableError](err); ok {
		e.Fault.File = name
	}
	if e, ok := errors.AsType[*format.LimitError](err); ok {
		e.Fault.File = name
	}
	return err
}

func (s Services) locate(ctx context.Context, doc *format.Document) error {
	if s.Geocoder == nil {
		return nil
	}
	return doc.Locate(func(addresses []string) ([]format.Match, error) {
		if s.BeforeGeocoding != nil {
			s.BeforeGeocoding()
		}
		found, err := s.Geocoder.Locate(ctx, addresses)
		matches := make([]format.Match, len(found))
		for i, match := range found {
			matches[i] = format.Match(match)
		}
		return matches, err
	})
}

// hasValidPlaces checks as much of an instance as can be checked before its roads are known.
func hasValidPlaces(in *model.Instance) bool {
	_, err := model.NewProblem(&model.Instance{Depot: in.Depot, VehicleTypes: in.VehicleTypes, Locations: in.Locations, Distances: in.Distances})
	return err == nil
}
