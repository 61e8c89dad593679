package main

import (
	"fmt"
	"strings"

	"priori/internal/workflow/option"
	"priori/model"
)

// tell says how the sheets were read since it last did, as far as their headers do not show it.
func (c *console) tell(set *option.Settings) {
	for _, reading := range set.Readings[c.told:] {
		var parts []string
		for _, column := range reading.Columns {
			if !isObvious(column) {
				parts = append(parts, strings.TrimSuffix(fmt.Sprintf("%q as %s in %s", column.Header, column.As, column.Unit), " in "))
			}
		}
		lines := reading.Notes
		if parts != nil {
			lines = append([]string{strings.Join(parts, ", ")}, lines...)
		}
		if lines != nil {
			place := model.Fault{File: reading.File, Sheet: reading.Sheet}
			fmt.Fprintln(c.err, "read:", printable(place.String()+strings.Join(lines, "; ")))
		}
	}
	c.told = len(set.Readings)
}

// isObvious reports whether a column's header starts as its role does.
func isObvious(column model.ColumnReading) bool {
	word, _, _ := strings.Cut(strings.ToLower(column.Header), " ")
	return word != "" && strings.HasPrefix(column.As, word)
}
