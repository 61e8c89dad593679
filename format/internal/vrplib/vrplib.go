// Package vrplib reads the formats of the public benchmarks: TSPLIB, VRPLIB with
// PyVRP's additions, Solomon's, and .sol files.
package vrplib

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

var metrics = map[string]model.Metric{
	"EUC_2D": model.EuclideanRounded, "CEIL_2D": model.EuclideanCeiled, "EXACT_2D": model.Euclidean,
	"MAN_2D": model.ManhattanRounded, "MAX_2D": model.MaximumRounded, "ATT": model.TSPLIBAtt, "GEO": model.TSPLIBGeo,
	"EXPLICIT": "",
}

var types = []string{
	"TSP", "ATSP", "GTSP", "AGTSP", "PTSP", "CVRP", "ACVRP", "DCVRP", "VRP", "GVRP", "PGVRP", "VRPTW", "CVRPTW",
	"HFVRP", "HVRP", "HFVRPTW", "MDVRP", "MDVRPTW", "SDVRP", "SDVRPTW", "PCVRP", "PCVRPTW", "VRPSPD", "VRPSPDTW", "VRPMPD",
}

var keywords = []string{
	"NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME", "GVRP_SETS",
	"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
	"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEPOT_SECTION", "GVRP_SET_SECTION",
	"DEMAND_SECTION", "PROBABILITY_SECTION", "SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION",
	"LINEHAUL_SECTION", "BACKHAUL_SECTION", "PRIZE_SECTION", "MUTUALLY_EXCLUSIVE_GROUP_SECTION", "RELEASE_TIME_SECTION",
	"CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION",
	"VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DISTANCE_SECTION", "VEHICLES_MAX_DURATION", "VEHICLES_MAX_DURATION_SECTION",
	"VEHICLES_FIXED_COST", "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST", "VEHICLES_UNIT_DISTANCE_COST_SECTION",
}

// synonyms turns other names for a keyword into the one that the reader uses.
var synonyms = strings.NewReplacer("GTSP_", "GVRP_", "LINEHAUL_", "DEMAND_")

// unsupportedRules names the rule behind each of PyVRP's keywords and types that the model cannot hold.
var unsupportedRules = map[string]message.Shown{
	"VEHICLES_RELOAD_DEPOT_SECTION": reloading, "VEHICLES_MAX_RELOADS": reloading, "VEHICLES_MAX_RELOADS_SECTION": reloading,
	"PICKUP_AND_DELIVERY_SECTION": message.As("shipments", "shipments from one stop to another"),
	"VRPB":                        message.As("backhauls", "making every delivery before any pickup"),
}

var reloading = message.As("reloads", "reloading on the way")

// reader builds an instance in which ids are the file's node and set numbers.
type reader struct {
	*input.Document
	options input.Options
	// err ends the reading: a limit was passed, or the context ended.
	err     error
	entries map[string]entry
	size    int // of the text: no true count can be larger
	nodes   int
	// depots are nodes' indices. The first is the instance's depot.
	depots []int
	// anyStart says that there is no depot: the one route starts at any of depots.
	anyStart bool
	// probabilities are a PTSP file's probabilities, by node.
	probabilities []float64
	// owners maps the first number of a row of demands to its customer: nodes
	// or, in the GVRP dialect, sets. A depot maps to −1.
	owners []int
}

// ReadInstance reads a TSPLIB or VRPLIB instance.
func ReadInstance(d *input.Document, text string, options input.Options) error {
	entries, err := scan(text)
	if err != nil {
		return err
	}
	r := &reader{Document: d, options: options, entries: map[string]entry{}, size: len(text)}
	for _, e := range entries {
		name := synonyms.Replace(e.name)
		if _, repeated := r.entries[name]; repeated && name != "COMMENT" {
			r.Fault(e.place(), "vrplib_keyword_twice", "{keyword} is given twice", e.name)
		} else if rule, known := unsupportedRules[name]; known {
			r.Fault(e.place(), "vrplib_rule_unsupported", "{keyword} is not supported: Priori has no rule for {rule}", e.name, rule)
		} else if !slices.Contains(keywords, name) {
			r.Fault(e.place(), "vrplib_unknown_keyword", "{keyword:short} is not supported, and ignoring it would change the problem{suggestion}",
				e.name, spelling.Suggest(name, keywords))
		}
		r.entries[name] = e
	}
	if err := r.readDimension(); err != nil {
		return err
	}
	for _, step := range []func(){r.readLocations, r.readCustomers, r.readCustomerData, r.readFleet, r.readGroups} {
		step()
		if err := cmp.Or(r.err, r.Err()); err != nil {
			return err
		}
	}
	return nil
}

// stopped reports whether the reading has to end.
func (r *reader) stopped() bool {
	r.err = cmp.Or(r.err, r.options.Err())
	return r.err != nil
}

func (r *reader) value(key string) word {
	e := r.entries[key]
	for w := range words(e.text, e.line) {
		return word{text: strings.ToUpper(w.text), line: e.line}
	}
	return word{line: e.line}
}

func (r *reader) has(key string) bool { return r.entries[key].line > 0 }

func (r *reader) readDimension() error {
	if !r.has("DIMENSION") {
		r.Fault(model.Fault{Line: 1}, "vrplib_dimension_missing", "DIMENSION is missing")
		return r.Faults
	}
	at := r.value("DIMENSION")
	var ok bool
	r.nodes, ok = wholeIn(r, at, "DIMENSION", 1, math.MaxInt)
	if !ok {
		return r.Faults
	}
	if err := r.options.CheckCount("DIMENSION", r.nodes, 1, at.place()); err != nil {
		return err
	}
	if r.nodes > r.size/4 {
		r.Fault(at.place(), "vrplib_dimension_too_large", "DIMENSION is {dimension}, but the file is far too short to describe that many nodes", r.nodes)
		return r.Faults
	}
	return nil
}

// anyWidth is the number of columns of a table whose rows are lists of nodes.
const anyWidth = -1

// width returns how many values follow the number on a section's first row: at least 1, and at most as many as there can be kinds of load.
func (r *reader) width(section string) int {
	const mostKinds = 17
	e := r.entries[section]
	for row := range rows(e.text, e.line, mostKinds) {
		return max(len(row)-1, 1)
	}
	return 1
}

// table calls read for each row of a section that has a row for each of the numbers 1 to count.
func (r *reader) table(section string, count, columns int, optional func(index int) bool, read func(index int, row []word)) {
	e := r.entries[section]
	if e.line == 0 {
		return
	}
	seen, faults := make([]bool, count), len(r.Faults)
	for row := range rows(e.text, e.line, max(columns, r.nodes)+1) {
		if r.stopped() {
			return
		}
		number, ok := wholeIn(r, row[0], "row", 1, count)
		switch {
		case !ok:
		case len(row) != columns+1 && columns != anyWidth:
			r.Fault(row[0].place(), "vrplib_row_length", "a row of {section} has a number and {columns} more values", section, columns)
		case seen[number-1]:
			r.Fault(row[0].place(), "vrplib_duplicate_row", "{section} has two rows for {number}", section, number)
		default:
			seen[number-1] = true
			read(number-1, row[1:])
		}
	}
	for i := 0; i < count && len(r.Faults) == faults; i++ {
		if !seen[i] && (optional == nil || !optional(i)) {
			r.Fault(e.place(), "vrplib_row_missing", "{section} has no row for {number} of 1 to {count}", section, i+1, count)
		}
	}
}

func (r *reader) readLocations() {
	in := r.Instance
	in.Name, in.Locations = r.entries["NAME"].text, make([]model.Location, r.nodes)
	for i := range in.Locations {
		in.Locations[i].ID = strconv.Itoa(i + 1)
	}
	kind := r.value("TYPE")
	if rule, known := unsupportedRules[kind.text]; known {
		r.Fault(kind.place(), "vrplib_type_unsupported", "TYPE {type} is not supported: Priori has no rule for {rule}; under TYPE VRPSPD they may be mixed", kind.text, rule)
	} else if r.has("TYPE") && !slices.Contains(types, kind.text) {
		r.Fault(kind.place(), "vrplib_unknown_type", "TYPE {text:short} is not supported; use one of {choices}", kind.text, types)
	}
	weights := r.value("EDGE_WEIGHT_TYPE")
	metric, known := metrics[weights.text]
	switch {
	case !known:
		r.Fault(model.Fault{Line: max(weights.line, 1)}, "vrplib_unknown_weight_type", "EDGE_WEIGHT_TYPE {text:short} is not supported; use one of {choices}",
			weights.text, slices.Sorted(maps.Keys(metrics)))
	case metric == "":
		r.readMatrix()
	case r.has("EDGE_WEIGHT_SECTION"):
		r.Fault(r.entries["EDGE_WEIGHT_SECTION"].place(), "vrplib_weights_not_explicit", "EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE EXPLICIT")
	case !r.has("NODE_COORD_SECTION"):
		r.Fault(weights.place(), "vrplib_coordinates_missing", "EDGE_WEIGHT_TYPE {weight_type} needs a NODE_COORD_SECTION", weights.text)
	}
	in.Metric = metric
	for _, section := range []string{"DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"} {
		columns := 2
		if kind.text == "PTSP" && r.width(section) == 3 {
			columns, r.probabilities = 3, make([]float64, r.nodes)
		}
		r.table(section, r.nodes, columns, nil, func(i int, row []word) {
			if columns == 3 {
				r.probabilities[i] = numberIn(r, row[2])
			}
			in.Locations[i].X, in.Locations[i].Y = new(numberIn(r, row[0])), new(numberIn(r, row[1]))
			r.Places[fmt.Sprintf("/locations/%d", i)] = row[0].place()
		})
	}
	r.readDepots()
	if kind.text == "PTSP" && !r.has("DEPOT_SECTION") {
		r.Warn("vrplib_first_node_is_depot", "a PTSP file has no depot: the first node is taken as one, and is visited every day")
	}
}

func (r *reader) readDepots() {
	e, listed := r.entries["DEPOT_SECTION"], map[int]bool{}
	for w := range words(e.text, e.line) {
		if w.text == "-1" {
			continue
		}
		if node, ok := wholeIn(r, w, "depot", 1, r.nodes); ok && !listed[node] {
			listed[node], r.depots = true, append(r.depots, node-1)
		}
	}
	if r.depots == nil {
		r.depots = []int{0}
	}
	r.Instance.Depot = r.Instance.Locations[r.depots[0]].ID
}

var (
	solomonMark = regexp.MustCompile(`(?im)^\s*VEHICLES?\s*$\s*^\s*NUMBER\s+CAPACITY`)
	vrplibMark  = regexp.MustCompile(`(?im)^\s*(DIMENSION\s*[:\s]\s*\d+\s*$|EDGE_WEIGHT_TYPE\s*:|(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION)`)
)

// start returns as much of a text as shows its format.
func start(text []byte) []byte { return text[:min(len(text), 1<<16)] }

// IsInstance reports whether a text is a TSPLIB or VRPLIB instance.
func IsInstance(text []byte) bool { return vrplibMark.Match(start(text)) }

// IsSolomon reports whether a text is in Solomon's format.
func IsSolomon(text []byte) bool { return solomonMark.Match(start(text)) }
