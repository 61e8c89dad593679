package api

import (
	"bytes"
	"cmp"
	"errors"
	"mime"
	"net/http"
	"slices"
	"strings"

	"github.com/go-chi/chi/v5"

	"priori/internal/service/plans"
	"priori/internal/text/fault"
	"priori/internal/workflow/handout"
	"priori/internal/workflow/option"
	"priori/model"
	"priori/store"
)

func (s *server) exportSheets(w http.ResponseWriter, r *http.Request, owner, planID, id string) error {
	name, route := "html", ""
	if err := readQuery(r, option.Setters{"format": option.Into(&name, option.Text), "route": option.Into(&route, option.Text)}); err != nil {
		return err
	}
	sheets, err := s.Plans.Sheets(r.Context(), owner, planID, id)
	if err != nil {
		return err
	}
	var unserved []model.Unserved
	if route == "" && name != "html" {
		day, err := s.Plans.Day(r.Context(), owner, planID, id)
		if err != nil {
			return err
		}
		unserved = day.Unserved
	}
	if route != "" {
		if sheets = slices.DeleteFunc(sheets, func(s handout.Sheet) bool { return s.Route != route }); len(sheets) == 0 {
			return fault.Parameter("route", "route_not_on_day", "no route called {route:.80q} goes out on this day", route)
		}
	}
	driverHeaders(w)
	return replySheets(w, r, name, sheets, unserved...)
}

// followLink needs no key: the link's token gives access. It ignores unknown options, which messaging apps add to links.
func (s *server) followLink(w http.ResponseWriter, r *http.Request) error {
	driverHeaders(w)
	link, err := s.Plans.Link(r.Context(), chi.URLParam(r, "token"))
	if err == nil {
		// The links count as an owner of their own, so that drivers and their planner cannot use up each other's share of the memory.
		ctx, closeAccount := s.Budget.Open(r.Context(), "links of "+link.Owner, maxMemoryWait)
		defer closeAccount()
		err = s.replyLinked(w, r.WithContext(ctx), link)
	}
	if err == nil {
		return nil
	}
	// A driver gets a page, whatever has gone wrong.
	status, write := http.StatusNotFound, handout.WriteGone
	if !errors.Is(err, store.ErrNoSuchLink) {
		p := problemOf(err)
		if p.Status < http.StatusInternalServerError || r.Context().Err() != nil {
			return err
		}
		s.noteFailure(w, r, p, err)
		status, write = p.Status, handout.WriteUnavailable
	}
	var page bytes.Buffer
	if err := write(&page); err != nil {
		return err
	}
	send(w, status, handout.HTMLType, page.Bytes())
	return nil
}

func (s *server) replyLinked(w http.ResponseWriter, r *http.Request, link store.Link) error {
	sheets, err := s.Plans.LinkedSheets(r.Context(), link)
	if err != nil {
		return err
	}
	if name := r.URL.Query().Get("format"); name != "" || link.Route == nil {
		return replySheets(w, r, cmp.Or(name, "html"), sheets)
	}
	var page bytes.Buffer
	if err := handout.WritePhone(contextWriter{r.Context(), &page}, sheets[0]); err != nil {
		return err
	}
	replyBytes(w, r, http.StatusOK, handout.HTMLType, page.Bytes())
	return nil
}

// driverHeaders keeps customers' addresses out of caches and search engines.
func driverHeaders(w http.ResponseWriter) {
	h := w.Header()
	h.Set("Content-Security-Policy", handout.Policy+"; frame-ancestors 'none'")
	h.Set("Cache-Control", "no-store")
	h.Set("X-Robots-Tag", "noindex, nofollow")
	h.Set("X-DNS-Prefetch-Control", "off")
}

func replySheets(w http.ResponseWriter, r *http.Request, name string, sheets []handout.Sheet, unserved ...model.Unserved) error {
	var body bytes.Buffer
	mediaType, err := handout.Write(contextWriter{r.Context(), &body}, name, sheets, unserved...)
	if err != nil {
		return err
	}
	if mediaType != handout.HTMLType {
		file := "routes"
		if len(sheets) > 0 && sheets[0].Date != "" {
			file += "-" + sheets[0].Date
		}
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": file + "." + name}))
	}
	replyBytes(w, r, http.StatusOK, mediaType, body.Bytes())
	return nil
}

// loggedPath returns a request's path with no link's token in it, even if the link is mistyped.
func loggedPath(r *http.Request) string {
	if strings.HasPrefix(r.URL.Path, plans.LinkPath) {
		return plans.LinkPath + "{token}"
	}
	return plans.Token.ReplaceAllString(r.URL.Path, "{token}")
}
