// Package base groups what lies below the model, and knows nothing of instances.
//
//	message     a message's code, values and English text
//	numeric     arithmetic that the model and the solver must agree on
//	plainjson   JSON with no escapes for HTML
//	routenames  matching routes with those of an earlier plan, for their names
//	scratch     memory that the searches reuse
//	segment     joining the times and loads of two runs of stops
//	table       writing CSV and workbooks
//	units       printing times, durations and distances
//	version     the release's name
package base
