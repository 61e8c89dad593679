// Package segment sums up a run of consecutive stops in a few numbers, so that two runs are joined in
// constant time, however many stops they have. A search that keeps the segment of every start and every
// end of a route can then check an insertion with two joins.
//
// [Duration] is for time windows and [Load] for what is on board. Joining is associative for both.
package segment
