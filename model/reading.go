package model

// Reading says how a sheet was read.
type Reading struct {
	File string `json:"file,omitempty"`
	// Sheet is the worksheet, if the file is a workbook.
	Sheet string `json:"sheet,omitempty"`
	// Kind is what it was read as: customers, depots, vehicles, distances, durations, history, plan, or one day's orders.
	Kind string `json:"kind"`
	// HeaderLine is counted from 1, or is 0 if there is no header. Rows are those below it that have anything in them.
	HeaderLine int             `json:"header_line"`
	Rows       int             `json:"rows"`
	Columns    []ColumnReading `json:"columns,omitempty"`
	// Option is the one that says which column is which, if any does, and Roles are what it can make of a column.
	Option string   `json:"option,omitempty"`
	Roles  []string `json:"roles,omitempty"`
	// Notes tell of the other choices that were made, such as which row is the depot.
	Notes []string `json:"notes,omitempty"`
}

// ColumnReading says what a column was taken for.
type ColumnReading struct {
	// Column is counted from 1.
	Column int    `json:"column"`
	Header string `json:"header"`
	// As is its name in the option columns, or else "metadata" or "unused".
	As string `json:"as"`
	// Unit is that of its plain numbers, where they can have several.
	Unit string `json:"unit,omitempty"`
	// Samples are its first few different values.
	Samples []string `json:"samples,omitempty"`
}
