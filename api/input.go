package api

import (
	"net/http"
	"net/url"

	"priori/internal/workflow/option"
)

// newSettings returns a request's settings before its query is applied.
func (s *server) newSettings(r *http.Request) *option.Settings {
	set := option.Default()
	set.Solver.Threads, set.Solver.TimeLimit = min(s.Threads, s.MaxThreads), min(set.Solver.TimeLimit, s.MaxTimeLimit)
	set.Format.MaxLocations, set.Format.MaxDepth, set.Format.MaxIDLength = s.MaxLocations, s.MaxDepth, s.MaxIDLength
	set.Format.MaxOrders, set.Format.MaxOrderCustomers = s.MaxOrders, s.MaxLocations
	set.Format.Context, set.Format.MaxUnpacked = r.Context(), s.MaxBody<<20
	return &set
}

func readQuery(r *http.Request, groups ...option.Setters) error {
	values, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return unreadable.because("query_unreadable", "the query cannot be read: {cause}", err)
	}
	return option.Apply(values, groups...)
}
