// Package sheet reads what spreadsheets save: customers, vehicles, matrices, order histories, plans and lists of ids.
//
// book.go picks a worksheet, and package cells finds its header and reads its cells. Each kind of sheet has
// a schema and a function that starts the reading: [ReadInstance], [ReadOrders], [ReadDay], [ReadPlan] and [ReadIDs].
package sheet
