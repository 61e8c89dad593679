// Package service groups what runs behind the API. Read jobs first.
//
//	jobs          a job's life: queues, workers, fairness between keys, progress and metrics
//	plans         saved plans and their versions, the days made from them, and drivers' links
//	memory        the one budget for all that a node reads, decodes, solves and replies
//	instancejson  an instance as the store keeps it
//	longstage     the process that the long half of a solve runs in
package service
