package api

import (
	"context"
	"net/http"
	"time"
)

// readyTimeout is shorter than the 5 s that the probes in deploy wait.
const readyTimeout = 3 * time.Second

func (s *server) health(w http.ResponseWriter, _ *http.Request) error {
	send(w, http.StatusOK, "application/json", []byte(`{"status":"ok"}`+"\n"))
	return nil
}

func (s *server) ready(w http.ResponseWriter, r *http.Request) error {
	if s.closing() {
		return shuttingDown.because("shutting_down", "the server is shutting down")
	}
	ctx, cancel := context.WithTimeout(r.Context(), readyTimeout)
	defer cancel()
	if err := s.Jobs.Ready(ctx); err != nil {
		return err
	}
	return s.health(w, r)
}

func (s *server) closing() bool {
	select {
	case <-s.Closing:
		return true
	default:
		return false
	}
}
