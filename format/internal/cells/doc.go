// Package cells finds the header of a sheet, tells which column is which, and reads the cells below.
// It knows how people write numbers, times, dates and coordinates. Package sheet makes instances, plans and histories of them.
//
// A caller goes through these steps:
//
//  1. It describes a kind of sheet as a [Schema], whose rules give each [Column] a role, such as "demand".
//  2. [Open] finds the header in a [Source], and returns a [Table]. The caller may correct the roles in its [Layout].
//  3. [Table.AllRows] returns the rows, and [Table.Survey] settles their decimal mark and units.
//  4. Each [Row] gives its values by role, and reports a cell that is wrong.
//  5. [Table.FinishReading] records how the sheet was read, and asks about the columns that are left.
//
// A matrix has no roles, and is a [Grid]. The functions called Is… test one cell, as rules do, and those called Parse… read one.
package cells
