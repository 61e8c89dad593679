// Package history learns an instance's days from past orders, and tests plans on them.
//
// [Fit] estimates who orders on which weekdays, and how much. [Replay] drives any
// plan through a history. [Backtest] does both, on different days, and compares
// the plan with the routes driven now and with planning every day afresh.
// [priori/format.ReadHistory] reads a history from a sheet.
package history
