// Package vrplib reads the formats of the public benchmarks: TSPLIB, VRPLIB and Solomon's, and .sol files.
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

	"priori/format/internal/input"
	"priori/model"
)

var metrics = map[string]model.Metric{
	"EUC_2D": model.EuclideanRounded, "CEIL_2D": model.EuclideanCeiled, "EXACT_2D": model.Euclidean,
	"MAN_2D": model.ManhattanRounded, "MAX_2D": model.MaximumRounded, "ATT": model.TSPLIBAtt, "GEO": model.TSPLIBGeo,
	"EXPLICIT": "",
}

var types = []string{"TSP", "ATSP", "GTSP", "CVRP", "ACVRP", "DCVRP", "VRP", "GVRP", "PGVRP", "VRPTW", "CVRPTW"}

var keywords = []string{
	"NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME", "GVRP_SETS",
	"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
	"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEPOT_SECTION", "GVRP_SET_SECTION",
	"DEMAND_SECTION", "PROBABILITY_SECTION", "SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION",
}

// reader builds an instance in which ids are the file's node and set numbers.
type reader struct {
	*input.Document
	options input.Options
	// err ends the reading: a limit was passed, or the context ended.
	err     error
	entries map[string]entry
	size    int // of the text: no count can honestly exceed it
	nodes   int
	depot   int // a node's index
	// owners maps the first number of a row of demands to its customer: nodes
	// or, in the GVRP dialect, sets. The depot maps to −1.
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
		name := strings.Replace(e.name, "GTSP_", "GVRP_", 1)
		if _, repeated := r.entries[name]; repeated && name != "COMMENT" {
			r.Fault(e.place(), "%s is given twice", e.name)
		} else if !slices.Contains(keywords, name) {
			r.Fault(e.place(), "%s is not supported, and ignoring it would change the problem%s", input.Quote(e.name), input.Suggest(name, keywords))
		}
		r.entries[name] = e
	}
	if err := r.readDimension(); err != nil {
		return err
	}
	for _, step := range []func(){r.readLocations, r.readCustomers, r.readCustomerData} {
		step()
		if err := cmp.Or(r.err, r.Err()); err != nil {
			return err
		}
	}
	r.readFleet()
	return r.Err()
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
		r.Fault(model.Fault{Line: 1}, "DIMENSION is missing")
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
		r.Fault(at.place(), "DIMENSION is %d, but the file is far too short to describe that many nodes", r.nodes)
		return r.Faults
	}
	return nil
}

// table calls read for each row of a section that has a row for each of the numbers 1 to count.
func (r *reader) table(section string, count, columns int, optional func(index int) bool, read func(index int, row []word)) {
	e := r.entries[section]
	if e.line == 0 {
		return
	}
	seen, faults := make([]bool, count), len(r.Faults)
	for row := range rows(e.text, e.line, columns+1) {
		if r.stopped() {
			return
		}
		number, ok := wholeIn(r, row[0], "the number", 1, count)
		switch {
		case !ok:
		case len(row) != columns+1:
			r.Fault(row[0].place(), "a row of %s has a number and %d more values", section, columns)
		case seen[number-1]:
			r.Fault(row[0].place(), "%s has two rows for %d", section, number)
		default:
			seen[number-1] = true
			read(number-1, row[1:])
		}
	}
	for i := 0; i < count && len(r.Faults) == faults; i++ {
		if !seen[i] && (optional == nil || !optional(i)) {
			r.Fault(e.place(), "%s has no row for %d of 1 to %d", section, i+1, count)
		}
	}
}

func (r *reader) readLocations() {
	in := r.Instance
	in.Name, in.Locations = r.entries["NAME"].text, make([]model.Location, r.nodes)
	for i := range in.Locations {
		in.Locations[i].ID = strconv.Itoa(i + 1)
	}
	if kind := r.value("TYPE"); r.has("TYPE") && !slices.Contains(types, kind.text) {
		r.Fault(kind.place(), "TYPE %s is not supported; use one of %v", input.Quote(kind.text), types)
	}
	weights := r.value("EDGE_WEIGHT_TYPE")
	metric, known := metrics[weights.text]
	switch {
	case !known:
		r.Fault(model.Fault{Line: max(weights.line, 1)}, "EDGE_WEIGHT_TYPE %s is not supported; use one of %v", input.Quote(weights.text), slices.Sorted(maps.Keys(metrics)))
	case metric == "":
		r.readMatrix()
	case r.has("EDGE_WEIGHT_SECTION"):
		r.Fault(r.entries["EDGE_WEIGHT_SECTION"].place(), "EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE EXPLICIT")
	case !r.has("NODE_COORD_SECTION"):
		r.Fault(weights.place(), "EDGE_WEIGHT_TYPE %s needs a NODE_COORD_SECTION", weights.text)
	}
	in.Metric = metric
	for _, section := range []string{"DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"} {
		r.table(section, r.nodes, 2, nil, func(i int, row []word) {
			in.Locations[i].X, in.Locations[i].Y = new(numberIn(r, row[0])), new(numberIn(r, row[1]))
			r.Places[fmt.Sprintf("/locations/%d", i)] = row[0].place()
		})
	}
	r.readDepot()
}

func (r *reader) readDepot() {
	e, depots := r.entries["DEPOT_SECTION"], 0
	for w := range words(e.text, e.line) {
		if w.text == "-1" {
			continue
		}
		depots++
		if depots > 1 {
			r.Fault(w.place(), "DEPOT_SECTION names a second depot; only one is supported")
			break
		}
		node, _ := wholeIn(r, w, "the depot", 1, r.nodes)
		r.depot = max(node-1, 0)
	}
	r.Instance.Depot = r.Instance.Locations[r.depot].ID
}

func (r *reader) readFleet() {
	fleet := &r.Instance.Fleet
	if r.has("VEHICLES") {
		fleet.Vehicles, _ = wholeIn(r, r.value("VEHICLES"), "VEHICLES", 1, math.MaxInt32)
		fleet.UseAll = r.has("GVRP_SET_SECTION")
	} else if strings.HasSuffix(r.value("TYPE").text, "TSP") || !r.has("TYPE") && !r.has("CAPACITY") {
		fleet.Vehicles = 1
	}
	limit := func(key string, into *float64) {
		if !r.has(key) {
			return
		}
		faults := len(r.Faults)
		*into = numberIn(r, r.value(key))
		if *into <= 0 && len(r.Faults) == faults {
			r.Fault(r.value(key).place(), "%s must be above zero", key)
		}
	}
	limit("CAPACITY", &fleet.Capacity)
	// With service times, DISTANCE limits travel and service together.
	if r.has("SERVICE_TIME") || r.has("SERVICE_TIME_SECTION") {
		limit("DISTANCE", &fleet.MaxDuration)
	} else {
		limit("DISTANCE", &fleet.MaxDistance)
	}
	r.Places["/fleet"] = model.Fault{Line: cmp.Or(r.entries["VEHICLES"].line, r.entries["CAPACITY"].line)}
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
