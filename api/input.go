package api

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"

	"priori/internal/workflow/option"
)

// newSettings returns a request's settings before its query is applied.
func (s *server) newSettings(r *http.Request) *option.Settings {
	set := option.Default()
	set.Solver.Threads, set.Solver.TimeLimit = min(s.Threads, s.MaxThreads), min(set.Solver.TimeLimit, s.MaxTimeLimit)
	set.Format.MaxLocations, set.Format.MaxDepth = s.MaxLocations, s.MaxDepth
	set.Format.MaxIDLength, set.Format.MaxOrders, set.Format.MaxOrderCustomers = s.MaxIDLength, s.MaxOrders, s.MaxLocations
	set.Format.Context = r.Context()
	return &set
}

func readQuery(r *http.Request, groups ...option.Setters) error {
	values, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return refusal(http.StatusBadRequest, "the query cannot be read: %v", err)
	}
	return option.Apply(values, groups...)
}

// readBody returns the body, decompressed. The caller calls done when it has finished with what it parses from it.
func (s *server) readBody(w http.ResponseWriter, r *http.Request) (body []byte, done func(), err error) {
	limit := s.MaxBody << 20
	tooLarge := refusal(http.StatusRequestEntityTooLarge, "the body is over the limit of %d MB", s.MaxBody)
	if r.ContentLength > limit {
		return nil, nil, tooLarge
	}
	body, err = io.ReadAll(http.MaxBytesReader(w, r.Body, limit))
	size := int64(len(body))
	encoding := strings.ToLower(r.Header.Get("Content-Encoding"))
	zipped := encoding == "gzip" || encoding == "x-gzip" || bytes.HasPrefix(body, []byte("\x1f\x8b"))
	if err == nil && zipped {
		// A first pass only counts, so that a small bomb gets no memory.
		size, err = gunzip(io.Discard, body, limit+1)
	}
	if _, over := errors.AsType[*http.MaxBytesError](err); over || size > limit {
		return nil, nil, tooLarge
	}
	if err != nil {
		return nil, nil, refusal(http.StatusBadRequest, "the body cannot be read: %v", err)
	}
	if !zipped && encoding != "" && encoding != "identity" {
		return nil, nil, refusal(http.StatusUnsupportedMediaType, "Content-Encoding must be gzip, or left out")
	}
	if err := s.parsing.Acquire(r.Context(), size); err != nil {
		return nil, nil, err
	}
	if zipped {
		plain := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		_, _ = gunzip(plain, body, limit) // The first pass has met any error.
		body = plain.Bytes()
	}
	return body, sync.OnceFunc(func() { s.parsing.Release(size) }), nil
}

func gunzip(to io.Writer, zipped []byte, most int64) (int64, error) {
	reader, err := gzip.NewReader(bytes.NewReader(zipped))
	if err != nil {
		return 0, err
	}
	return io.Copy(to, io.LimitReader(reader, most))
}
