// Package service groups what runs behind the API. Read jobs first.
//
//	jobs         a job's life: queues, workers, fairness between keys, progress and metrics
//	plans        saved plans, their edits and versions, the days made from them, and drivers' links
//	memory       the one budget for all that a node reads, decodes, solves and replies
//	longstage    the process that the long half of a solve runs in
//	idempotency  telling a retried request from another with the same key
package service
