// Package text groups what every reader of a user's input shares.
//
//	fault     making faults, questions and warnings, each with its code and values
//	input     decoding text, the limits on it, and the report of what is wrong with it
//	jsonread  walking JSON, for instances, plans and a day's orders
//	spelling  matching the names in one file with the ids in another
package text
