// Package service groups what runs behind the API. Read jobs first.
//
//	jobs       a job's life: queues, workers, progress and metrics
//	longstage  the process that the long half of a solve runs in
package service
