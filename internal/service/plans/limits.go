package plans

import (
	"context"

	"priori/format"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/workflow/days"
	"priori/model"
)

// A day can be far larger than the request and the instance that make it. These limits hold for a job's day too.
const (
	// maxNewPlaces applies if the instance has a matrix, which grows by the square of their number.
	maxNewPlaces = 1000
	// maxMetadata is for all of a day's stops, each of which repeats its location's. It equals the default limit on a body.
	maxMetadata = 64 << 20
)

// AdmitRequest refuses a request that is too large, or else reserves for making its day.
func AdmitRequest(ctx context.Context, p *model.Problem, request days.Request) error {
	hasMatrix := p.Instance.Distances != nil || p.Instance.Durations != nil
	if hasMatrix && memory.NewPlaces(p, request.Orders) > maxNewPlaces {
		return &format.LimitError{Fault: fault.New("too_many_new_places", "a day may add at most {limit} places to a matrix; add them to the instance", maxNewPlaces)}
	}
	return memory.Reserve(ctx, memory.ToMakeDay(p, request))
}

// AdmitDay refuses a day that is too large, or else reserves for storing it and for a reply.
func AdmitDay(ctx context.Context, day days.Day) error {
	if memory.MetadataOf(day) > maxMetadata {
		return &format.LimitError{Fault: fault.New("day_metadata_too_large", "the metadata of the day's stops comes to over the limit of {limit_mb} MB", maxMetadata>>20)}
	}
	return memory.Reserve(ctx, memory.ToStoreDay(day))
}
