package lp

import (
	"math"
	"sync"
	"time"
	"unsafe"
)

// highsAPI is the part of highs_c_api.h that is used. A HighsInt has 32 or 64 bits, depending on how the library
// was built. A single one is passed in a register, where a Go int works for both sizes. Arrays are converted by
// [highs.ints], and a result is read from its low 32 bits.
type highsAPI struct {
	create                      func() uintptr
	destroy                     func(uintptr)
	sizeofInt                   func(uintptr) int32
	setBool, setInt             func(uintptr, string, int) int32
	setDouble                   func(uintptr, string, float64) int32
	setString                   func(uintptr, string, string) int32
	addCols                     func(h uintptr, n int, cost, lower, upper []float64, entries int, start, index unsafe.Pointer, value []float64) int32
	addRows                     func(h uintptr, n int, lower, upper []float64, entries int, start, index unsafe.Pointer, value []float64) int32
	deleteCols, deleteRows      func(uintptr, int, unsafe.Pointer) int32
	changeRowBounds             func(uintptr, int, float64, float64) int32
	run, status, numCol, numRow func(uintptr) int32
	clearSolver                 func(uintptr) int32
	runTime, objective          func(uintptr) float64
	getSolution                 func(h uintptr, primal, reduced, activity, dual []float64) int32
	getBasis, setBasis          func(h uintptr, columns, rows []byte) int32
}

var highsLibrary = library{name: "highs", variable: "PRIORI_HIGHS_LIBRARY", needed: "HiGHS 1.7 or later"}

var loadHiGHS = sync.OnceValues(func() (*highsAPI, error) {
	h := &highsAPI{}
	return h, highsLibrary.load(map[string]any{
		"Highs_create": &h.create, "Highs_destroy": &h.destroy, "Highs_getSizeofHighsInt": &h.sizeofInt,
		"Highs_setBoolOptionValue": &h.setBool, "Highs_setIntOptionValue": &h.setInt,
		"Highs_setDoubleOptionValue": &h.setDouble, "Highs_setStringOptionValue": &h.setString,
		"Highs_addCols": &h.addCols, "Highs_addRows": &h.addRows,
		"Highs_deleteColsBySet": &h.deleteCols, "Highs_deleteRowsBySet": &h.deleteRows,
		"Highs_changeRowBounds": &h.changeRowBounds,
		"Highs_run":             &h.run, "Highs_getModelStatus": &h.status, "Highs_clearSolver": &h.clearSolver,
		"Highs_getNumCol": &h.numCol, "Highs_getNumRow": &h.numRow,
		"Highs_getRunTime": &h.runTime, "Highs_getObjectiveValue": &h.objective, "Highs_getSolution": &h.getSolution,
		"Highs_getBasis": &h.getBasis, "Highs_setBasis": &h.setBasis,
	})
})

type highs struct {
	api     *highsAPI
	model   uintptr
	intSize int
}

func newHiGHS() (engine, error) {
	api, err := loadHiGHS()
	if err != nil {
		return nil, err
	}
	h := &highs{api: api, model: api.create()}
	h.intSize = int(api.sizeofInt(h.model))
	api.setBool(h.model, "output_flag", 0)
	api.setString(h.model, "presolve", "off")
	api.setString(h.model, "solver", "simplex")
	api.setInt(h.model, "threads", 1)
	api.setInt(h.model, "simplex_scale_strategy", 0)
	// Use Devex pricing, because steepest-edge weights would be computed again after every change of rows.
	const devex = 1
	api.setInt(h.model, "simplex_dual_edge_weight_strategy", devex)
	return h, nil
}

func (h *highs) Close() { h.api.destroy(h.model) }

func (h *highs) ints(values []int32) unsafe.Pointer {
	if h.intSize == 4 {
		return unsafe.Pointer(unsafe.SliceData(values))
	}
	wide := make([]int64, len(values))
	for i, v := range values {
		wide[i] = int64(v)
	}
	return unsafe.Pointer(unsafe.SliceData(wide))
}

func (h *highs) AddColumns(columns []Vector) {
	p := pack(columns)
	h.api.addCols(h.model, len(columns), p.cost, p.lower, p.upper, int(p.start[len(columns)]), h.ints(p.start), h.ints(p.index), p.value)
}

func (h *highs) AddRows(rows []Vector) {
	p := pack(rows)
	h.api.addRows(h.model, len(rows), p.lower, p.upper, int(p.start[len(rows)]), h.ints(p.start), h.ints(p.index), p.value)
}

func (h *highs) DeleteColumns(columns []int32) {
	h.api.deleteCols(h.model, len(columns), h.ints(columns))
}
func (h *highs) DeleteRows(rows []int32) { h.api.deleteRows(h.model, len(rows), h.ints(rows)) }

func (h *highs) SetRowBounds(row int, lower, upper float64) {
	h.api.changeRowBounds(h.model, row, lower, upper)
}

func (h *highs) run(limits Limits, slice time.Duration) Status {
	const dual, primal = 1, 4
	strategy, iterations := dual, math.MaxInt32
	if limits.Primal {
		strategy = primal
	}
	if limits.Iterations > 0 {
		iterations = limits.Iterations
	}
	h.api.setInt(h.model, "simplex_strategy", strategy)
	h.api.setInt(h.model, "simplex_iteration_limit", iterations)
	// HiGHS compares the limit with its total time over all runs of this model.
	h.api.setDouble(h.model, "time_limit", h.api.runTime(h.model)+slice.Seconds())
	h.api.run(h.model)
	const optimal, infeasible, timeLimit, iterationLimit = 7, 8, 13, 14
	switch status := h.api.status(h.model); {
	case status == optimal:
		return Optimal
	case status == infeasible:
		return Infeasible
	case status == timeLimit && limits.Iterations == 0:
		return paused
	case status == timeLimit, status == iterationLimit:
		return Stopped
	}
	h.api.clearSolver(h.model)
	return Failed
}

func (h *highs) Objective() float64 { return h.api.objective(h.model) }

func (h *highs) Solution(s *Solution) {
	s.resize(int(h.api.numCol(h.model)), int(h.api.numRow(h.model)))
	h.api.getSolution(h.model, s.Primal, s.Reduced, s.Activity, s.Dual)
}

func (h *highs) Basis() Basis {
	columns := h.intSize * int(h.api.numCol(h.model))
	basis := make(Basis, columns+h.intSize*int(h.api.numRow(h.model)))
	h.api.getBasis(h.model, basis, basis[columns:])
	return basis
}

func (h *highs) SetBasis(basis Basis) {
	h.api.setBasis(h.model, basis, basis[h.intSize*int(h.api.numCol(h.model)):])
}
