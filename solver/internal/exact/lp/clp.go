package lp

import (
	"bytes"
	"math"
	"sync"
	"time"
	"unsafe"
)

// clpAPI is the part of Clp_C_Interface.h that is used.
type clpAPI struct {
	newModel                                                    func() uintptr
	deleteModel                                                 func(uintptr)
	setLogLevel, scaling, setPerturbation, setMaximumIterations func(uintptr, int32)
	setMaximumSeconds                                           func(uintptr, float64)
	addColumns                                                  func(m uintptr, n int32, lower, upper, cost []float64, start, index []int32, value []float64)
	addRows                                                     func(m uintptr, n int32, lower, upper []float64, start, index []int32, value []float64)
	deleteColumns, deleteRows                                   func(uintptr, int32, []int32)
	dual, primal                                                func(uintptr, int32) int32
	numberColumns, numberRows, numberIterations, status         func(uintptr) int32
	objectiveValue                                              func(uintptr) float64
	rowLower, rowUpper                                          func(uintptr) *float64
	primalColumn, dualColumn, primalRow, dualRow                func(uintptr) *float64
	statusArray                                                 func(uintptr) *byte
	copyinStatus                                                func(uintptr, []byte)
	loadProblem                                                 func(m uintptr, columns, rows int32, start, index []int32, value, a, b, c, d, e []float64)
}

var clpLibrary = library{name: "Clp", variable: "PRIORI_CLP_LIBRARY", needed: "CLP 1.17 or later"}

var loadCLP = sync.OnceValues(func() (*clpAPI, error) {
	c := &clpAPI{}
	return c, clpLibrary.load(map[string]any{
		"Clp_newModel": &c.newModel, "Clp_deleteModel": &c.deleteModel, "Clp_loadProblem": &c.loadProblem,
		"Clp_setLogLevel": &c.setLogLevel, "Clp_scaling": &c.scaling, "Clp_setPerturbation": &c.setPerturbation,
		"Clp_setMaximumIterations": &c.setMaximumIterations, "Clp_setMaximumSeconds": &c.setMaximumSeconds,
		"Clp_addColumns": &c.addColumns, "Clp_addRows": &c.addRows,
		"Clp_deleteColumns": &c.deleteColumns, "Clp_deleteRows": &c.deleteRows,
		"Clp_dual": &c.dual, "Clp_primal": &c.primal, "Clp_status": &c.status, "Clp_objectiveValue": &c.objectiveValue,
		"Clp_numberColumns": &c.numberColumns, "Clp_numberRows": &c.numberRows, "Clp_numberIterations": &c.numberIterations,
		"Clp_rowLower": &c.rowLower, "Clp_rowUpper": &c.rowUpper,
		"Clp_primalColumnSolution": &c.primalColumn, "Clp_dualColumnSolution": &c.dualColumn,
		"Clp_primalRowSolution": &c.primalRow, "Clp_dualRowSolution": &c.dualRow,
		"Clp_statusArray": &c.statusArray, "Clp_copyinStatus": &c.copyinStatus,
	})
})

type clp struct {
	api   *clpAPI
	model uintptr
}

func newCLP() (engine, error) {
	api, err := loadCLP()
	if err != nil {
		return nil, err
	}
	c := &clp{api, api.newModel()}
	api.setLogLevel(c.model, 0)
	api.loadProblem(c.model, 0, 0, []int32{0}, nil, nil, nil, nil, nil, nil, nil)
	// The caller scales its problems. Scaling again before every solve only costs time.
	api.scaling(c.model, 0)
	const always = 50
	api.setPerturbation(c.model, always)
	return c, nil
}

func (c *clp) Close() { c.api.deleteModel(c.model) }

func (c *clp) columns() int { return int(c.api.numberColumns(c.model)) }
func (c *clp) rows() int    { return int(c.api.numberRows(c.model)) }

func (c *clp) AddColumns(columns []Vector) {
	p := pack(columns)
	c.api.addColumns(c.model, int32(len(columns)), p.lower, p.upper, p.cost, p.start, p.index, p.value)
}

func (c *clp) AddRows(rows []Vector) {
	p := pack(rows)
	c.api.addRows(c.model, int32(len(rows)), p.lower, p.upper, p.start, p.index, p.value)
}

func (c *clp) DeleteColumns(columns []int32) {
	c.api.deleteColumns(c.model, int32(len(columns)), columns)
}
func (c *clp) DeleteRows(rows []int32) { c.api.deleteRows(c.model, int32(len(rows)), rows) }

// SetRowBounds writes to the model's own arrays, as the C interface has no call for one row.
func (c *clp) SetRowBounds(row int, lower, upper float64) {
	unsafe.Slice(c.api.rowLower(c.model), row+1)[row] = finite(lower)
	unsafe.Slice(c.api.rowUpper(c.model), row+1)[row] = finite(upper)
}

func (c *clp) run(limits Limits, slice time.Duration) Status {
	iterations := int32(math.MaxInt32)
	if limits.Iterations > 0 {
		iterations = int32(limits.Iterations)
	}
	c.api.setMaximumIterations(c.model, iterations)
	// CLP measures the CPU time of the whole process, so other busy threads shorten the slice. The limit is
	// doubled until the solve makes at least one pivot.
	for seconds := 2 * slice.Seconds(); ; seconds *= 2 {
		c.api.setMaximumSeconds(c.model, seconds)
		if limits.Primal {
			c.api.primal(c.model, 0)
		} else {
			c.api.dual(c.model, 0)
		}
		const optimal, infeasible, stopped = 0, 1, 3
		switch status, pivots := c.api.status(c.model), c.api.numberIterations(c.model); {
		case status == optimal:
			return Optimal
		case status == infeasible:
			return Infeasible
		case status != stopped || seconds > 60:
			return Failed
		case limits.Iterations > 0:
			return Stopped
		case pivots > 0:
			return paused
		}
	}
}

func (c *clp) Objective() float64 { return c.api.objectiveValue(c.model) }

func (c *clp) Solution(s *Solution) {
	s.resize(c.columns(), c.rows())
	copy(s.Primal, unsafe.Slice(c.api.primalColumn(c.model), len(s.Primal)))
	copy(s.Reduced, unsafe.Slice(c.api.dualColumn(c.model), len(s.Reduced)))
	copy(s.Activity, unsafe.Slice(c.api.primalRow(c.model), len(s.Activity)))
	copy(s.Dual, unsafe.Slice(c.api.dualRow(c.model), len(s.Dual)))
}

func (c *clp) Basis() Basis {
	return bytes.Clone(unsafe.Slice(c.api.statusArray(c.model), c.columns()+c.rows()))
}

func (c *clp) SetBasis(basis Basis) { c.api.copyinStatus(c.model, basis) }
