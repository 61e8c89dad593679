// Package text groups what every reader of a user's input shares.
//
//	fault     making faults, questions and warnings, each with its code and values
//	spelling  matching the names in one file with the ids in another
package text
