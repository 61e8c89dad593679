package api

import (
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/google/uuid"

	"priori/internal/base/plainjson"
	"priori/internal/service/memory"
	"priori/store"
)

func (s *server) handle(serve func(http.ResponseWriter, *http.Request) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := serve(w, r); err != nil {
			s.fail(w, r, err)
		}
	}
}

// ownedHandler serves a route with the id of something that the request's key must own.
type ownedHandler func(w http.ResponseWriter, r *http.Request, owner, id string) error

// handleJob is like handle, for a route with a job's id in it.
func (s *server) handleJob(serve ownedHandler) http.HandlerFunc {
	return s.handleOwned(store.ErrNotFound, serve)
}

// handlePlan is like handle, for a route with a saved plan's id in it.
func (s *server) handlePlan(serve ownedHandler) http.HandlerFunc {
	return s.handleOwned(store.ErrNoSuchPlan, serve)
}

func (s *server) handleOwned(notFound error, serve ownedHandler) http.HandlerFunc {
	return s.handle(func(w http.ResponseWriter, r *http.Request) error {
		id, err := uuid.Parse(chi.URLParam(r, "id"))
		if err != nil {
			return notFound
		}
		return serve(w, r, ownerOf(r), id.String())
	})
}

// reply ends a request with a value as JSON.
func reply(w http.ResponseWriter, r *http.Request, status int, value any) error {
	body, err := plainjson.Marshal(value)
	if err == nil {
		replyBytes(w, r, status, "application/json", append(body, '\n'))
	}
	return err
}

// replyNoContent ends a request whose work gave no error.
func replyNoContent(w http.ResponseWriter, err error) error {
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

func replyInstance(w http.ResponseWriter, r *http.Request, body []byte) {
	replyBytes(w, r, http.StatusOK, "application/json", body)
	fmt.Fprintln(w) // Appending it could copy the body.
}

// replyBytes ends a request. A client may take minutes to read the body, so its account releases all other memory first.
func replyBytes(w http.ResponseWriter, r *http.Request, status int, mediaType string, body []byte) {
	memory.Keep(r.Context(), int64(cap(body)))
	send(w, status, mediaType, body)
}

// send is for a route that has no account.
func send(w http.ResponseWriter, status int, mediaType string, body []byte) {
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	_, _ = w.Write(body) // It fails only if the client has left.
}
