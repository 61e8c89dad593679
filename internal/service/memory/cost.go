package memory

import (
	"archive/zip"
	"bytes"
	"math"
	"slices"
	"strings"

	"priori/format"
	"priori/model"
	"priori/store/instancejson"
)

// The estimates below are a little over the peak of the live heap, as measured on
// the largest inputs that the default limits allow. None counts the input's own bytes.

const (
	perCell = 8
	// perObject is a location or a customer, with its entries in the indexes.
	perObject = 352
	// perChoice is one of a customer's locations.
	perChoice = 64
	// perStop is a stop in a plan, with its share of the plan's JSON and its simulated days.
	perStop = 1024
	// perMapEntry is a number under a name, such as a probability on a type of day.
	perMapEntry = 64
)

func count(data []byte, characters string) int64 {
	total := 0
	for _, c := range []byte(characters) {
		total += bytes.Count(data, []byte{c})
	}
	return int64(total)
}

func isJSON(data []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(data, "\ufeff \t\r\n"), []byte("{"))
}

// lines counts a text's lines, whichever way they end.
func lines(data []byte) int64 { return 1 + max(count(data, "\n"), count(data, "\r")) }

// ToReadInstance estimates what it takes to make a problem of a file.
func ToReadInstance(data []byte, limits format.Options) int64 {
	const (
		// A sheet's reader remembers where each field stood, which is most for a row that brings a new customer.
		perNewRow, perRepeatRow = 2400, 400
		rowsPerCustomer         = 4
	)
	size, maxCustomers := int64(len(data)), int64(limits.MaxLocations)
	if isJSON(data) {
		return ToDecode(data)
	}
	rows := min(lines(data), rowsPerCustomer*maxCustomers)
	// A number in a triangular matrix fills two cells.
	numbers := count(data, " \t\n")
	return 2*size + toKeepCells(data) + 2*perCell*numbers + perRepeatRow*rows + (perNewRow-perRepeatRow)*min(rows, maxCustomers)
}

// toKeepCells estimates a sheet's cells while it is read, and its other columns as metadata, which repeats their headers.
func toKeepCells(data []byte) int64 {
	const perSheetCell, perHeader, maxMetadataFactor = 16, 20, 4
	cells, size := count(data, ",;|\t"), int64(len(data))
	return perSheetCell*cells + min(size+perHeader*cells, maxMetadataFactor*size+1<<20)
}

// ToReadMatrix estimates a sheet of distances or durations. A triangle fills two cells with
// each number, and one such as 1.234 is kept with its position until the decimal mark is known.
func ToReadMatrix(data []byte, _ format.Options) int64 {
	const perUndecidedNumber = 80
	return 2*int64(len(data)) + 2*perCell*count(data, ",;|\t\n") + perUndecidedNumber*min(count(data, ".,"), int64(len(data))/int64(len("1.234,")))
}

// ToReadWorkbook returns the size that a workbook unpacks to, which is 0 for any other file, and estimates the reading of all its sheets.
func ToReadWorkbook(data []byte, limits format.Options) (size, cost int64) {
	const (
		// Worksheets are read a row at a time, and their text and rows take about as much again as their XML.
		perSheetByte = 4
		// The other parts, such as the shared texts and the styles, are decoded whole.
		perOtherByte = 30
		// A shared text can stand in any number of cells, up to the limit on the worksheets as text.
		maxUses = 2000
	)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil || !bytes.HasPrefix(data, []byte("PK")) {
		return 0, 0
	}
	var sheets, others int64
	for _, part := range archive.File {
		length := int64(min(part.UncompressedSize64, math.MaxInt32))
		switch name := strings.ToLower(part.Name); {
		case strings.Contains(name, "worksheets/"):
			sheets += length
		case strings.HasSuffix(name, ".xml") || strings.HasSuffix(name, ".rels"):
			others += length
		}
		size += length
	}
	const bytesPerRow, perRow = 60, 1500
	text := min(limits.MaxUnpacked, sheets/bytesPerRow*min(others, maxUses))
	return size, size + int64(len(data)) + perSheetByte*sheets + perOtherByte*others + 2*text + perRow*min(sheets/bytesPerRow, int64(limits.MaxLocations))
}

// ToReadPlan estimates what it takes to read a plan, or a list of customers.
func ToReadPlan(data []byte, limits format.Options) int64 {
	const stopsPerCustomer = 4
	stops := min(1+count(data, ", \t\r\n"), stopsPerCustomer*int64(limits.MaxLocations))
	return 2*int64(len(data)) + perObject*stops + 2*perCell*count(data, ",;|\t")
}

// ToReadHistory estimates what it takes to estimate probabilities from an order history.
func ToReadHistory(data []byte, limits format.Options) int64 {
	const perOrder = 100
	return 2*int64(len(data)) + perOrder*min(lines(data), int64(limits.MaxOrders))
}

// ToFetchRoads estimates the matrices of distances and durations between so many locations.
func ToFetchRoads(locations int) int64 { return 2 * perCell * int64(locations) * int64(locations) }

// ToDecode estimates what it takes to make a problem of JSON: its text, its numbers and its objects.
func ToDecode(data []byte) int64 {
	return int64(len(data)) + perCell*count(data, ",") + perObject*count(data, "{") + perMapEntry*count(data, ":")
}

// ToKeep estimates an instance and its problem.
func ToKeep(in *model.Instance) int64 {
	cells := len(in.Distances)*len(in.Distances) + len(in.Durations)*len(in.Durations)
	return perCell*int64(cells) + ToKeepRecords(in) + toKeepRiskTables(in)
}

// toKeepRiskTables estimates the tables that a problem builds to work out risks on days that vary.
func toKeepRiskTables(in *model.Instance) int64 {
	// Amounts that vary are kept as transforms, up to a limit. Each type of day has one more, at most of the second size.
	const transforms, perDayType = 48 << 20, 256 << 10
	total := perCell * len(in.DayTypes) * len(in.Customers)
	if in.DaySpread > 0 || slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.DemandSpread > 0 }) {
		total += min(transforms, perDayType*len(in.Customers)) + perDayType*max(1, len(in.DayTypes))
	}
	return int64(total)
}

// ToKeepRecords estimates all of an instance but its matrices, as values or as JSON.
func ToKeepRecords(in *model.Instance) int64 {
	total := len(in.Metadata)
	for _, l := range in.Locations {
		total += perObject + len(l.ID) + len(l.Metadata)
	}
	for _, c := range in.Customers {
		total += perObject + len(c.ID) + len(c.Metadata) + perMapEntry*(len(c.Probabilities)+len(c.Loads)+len(c.Skills)+len(c.Windows))
		for _, id := range c.Locations {
			total += perChoice + len(id)
		}
	}
	for _, id := range in.FittedDemands {
		total += perChoice + len(id)
	}
	if in.InitialPlan != nil {
		for _, route := range in.InitialPlan.Routes {
			total += perObject * len(route.Stops)
		}
	}
	return int64(total)
}

// ToMarshal estimates a reply with an instance in it. encoding/json has a matrix's text three times over, in buffers that grow.
func ToMarshal(in *model.Instance) int64 {
	const copies = 4
	return copies * (instancejson.MatrixBytes(in) + ToKeepRecords(in))
}

// ToReport estimates a plan for an instance with the reply that shows it: as a job, an evaluation, a day or an export.
func ToReport(in *model.Instance) int64 {
	// An id stands in the plan and in its violations, and a reply's buffer doubles as it grows.
	const copiesOfID = 6
	total := 0
	for _, c := range in.Customers {
		longest := 0
		for _, id := range c.Locations {
			longest = max(longest, len(id))
		}
		total += perStop + copiesOfID*(len(c.ID)+longest)
	}
	return int64(total)
}

// ToSolve estimates the search on one thread, and its plan. The exact search is not in it: that has its own process and limit.
func ToSolve(in *model.Instance) int64 { return toSearch(in, countNodes(in)) + toKeepRiskTables(in) }

func countNodes(in *model.Instance) int64 {
	nodes := int64(1)
	for _, c := range in.Customers {
		nodes += int64(len(c.Locations) * max(1, len(c.Windows)))
	}
	return nodes
}

func toSearch(in *model.Instance, nodes int64) int64 {
	const (
		perNode, perNodeAndType = 1024, 256
		// Up to this many nodes, the solver keeps matrices of distances, of their transpose and of times.
		maxDense = 2500
	)
	types := max(1, len(in.VehicleTypes))
	if in.InitialPlan != nil && (in.MoveCost > 0 || slices.ContainsFunc(in.Customers, func(c model.Customer) bool { return c.Pinned })) {
		types += len(in.InitialPlan.Routes) // Each is then a type of its own.
	}
	total := (perNode+perNodeAndType*int64(max(1, len(in.DayTypes))*types))*nodes + ToReport(in)
	if nodes > maxDense {
		return total
	}
	// Vehicle types that differ in speed or in what time costs have their own, up to four of the largest.
	if len(in.VehicleTypes) > 0 {
		return total + perCell*min(4*maxDense*maxDense, 3*int64(len(in.VehicleTypes))*nodes*nodes)
	}
	matrices := int64(2)
	if in.Distances != nil {
		matrices = 3
	}
	return total + matrices*perCell*nodes*nodes
}
