package jobs

import (
	"encoding/json"
	"errors"
	"fmt"

	"priori/internal/base/plainjson"
	"priori/internal/workflow/report"
	"priori/store"
)

func encode(state *report.State) (*store.Result, error) {
	summary, detail, err := state.Encode()
	if err != nil {
		return nil, err
	}
	result := &store.Result{Plan: detail.Plan, Progress: detail.Progress, Variation: detail.Variation}
	result.Summary, err = plainjson.Marshal(summary)
	return result, err
}

func decode(row *store.Job) (*report.Job, request, error) {
	var submitted request
	job := &report.Job{
		ID: row.ID, Status: row.Status, Version: row.Version, CreatedAt: row.CreatedAt, StartedAt: row.StartedAt, FinishedAt: row.FinishedAt,
		Detail: &report.Detail{Plan: row.Plan, Progress: row.Progress, Variation: row.Variation},
	}
	summary, err := report.DecodeSummary(row.Summary)
	if err := errors.Join(err, json.Unmarshal(row.Request, &submitted)); err != nil {
		return nil, submitted, fmt.Errorf("stored job %s: %w", row.ID, err)
	}
	job.Name, job.BasedOn, job.Summary = submitted.Name, submitted.BasedOn, summary
	return job, submitted, nil
}
