package api

import (
	"fmt"
	"net/http"

	"github.com/google/uuid"

	"priori/internal/base/message"
	"priori/internal/workflow/option"
)

const (
	defaultPageSize = 50
	maxPageSize     = 500
)

// listing is a list that is sent a page at a time. A cursor is the key of the last item on the page before.
type listing[Item any, Key comparable] struct {
	// field is the list's name in the reply.
	field    string
	keyOf    func(Item) Key
	parseKey func(string) (Key, error)
	// read returns the items that follow a key, which is zero for the first page.
	read func(after Key, limit int) ([]Item, error)
}

// serve replies with the page that the query asks for.
func (l listing[Item, Key]) serve(w http.ResponseWriter, r *http.Request, filters ...option.Setters) error {
	var cursor Key
	limit := defaultPageSize
	if err := readQuery(r, append(filters, option.Setters{"limit": option.Into(&limit, option.Count), "cursor": option.Into(&cursor, l.parseKey)})...); err != nil {
		return err
	}
	limit = min(limit, maxPageSize)
	items, err := l.read(cursor, limit+1)
	if err != nil {
		return err
	}
	var next *string
	if len(items) > limit {
		items, next = items[:limit], new(fmt.Sprint(l.keyOf(items[limit-1])))
		query := r.URL.Query()
		query.Set("cursor", *next)
		w.Header().Set("Link", fmt.Sprintf(`<%s?%s>; rel="next"`, r.URL.EscapedPath(), query.Encode()))
	}
	return reply(w, r, http.StatusOK, map[string]any{l.field: items, "next_cursor": next})
}

func parseIDCursor(text string) (string, error) {
	id, err := uuid.Parse(text)
	if err != nil {
		return "", message.New("not_a_cursor", "not a next_cursor from an earlier page")
	}
	return id.String(), nil
}
