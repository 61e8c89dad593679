package plans

import (
	"context"
	"regexp"
	"time"

	"priori/internal/service/memory"
	"priori/internal/workflow/handout"
	"priori/store"
)

// Token matches a link's token, as crypto/rand.Text makes it: at least 128 random bits, in base 32.
var Token = regexp.MustCompile(`[A-Z2-7]{26,}`)

// Sheets returns the drivers' sheets of a day. It also reserves for writing them.
func (s *Service) Sheets(ctx context.Context, owner, planID, id string) ([]handout.Sheet, error) {
	return readSheets(ctx, id, func() ([][]byte, error) { return s.store.Sheets(ctx, owner, planID, id) })
}

// Link looks up a token. It needs no account, so a wrong guess takes no memory from anyone.
func (s *Service) Link(ctx context.Context, token string) (store.Link, error) {
	if token == "" || Token.FindString(token) != token {
		return store.Link{}, store.ErrNoSuchLink
	}
	return s.store.Link(ctx, token, time.Now())
}

// LinkedSheets is [Service.Sheets] for those that a link opens.
func (s *Service) LinkedSheets(ctx context.Context, link store.Link) ([]handout.Sheet, error) {
	return readSheets(ctx, link.DayID, func() ([][]byte, error) { return s.store.LinkedSheets(ctx, link) })
}

func readSheets(ctx context.Context, dayID string, read func() ([][]byte, error)) ([]handout.Sheet, error) {
	return list(ctx, read, memory.ToWriteSheet, func(body []byte) (sheet handout.Sheet, err error) {
		err = decode("sheet of day", dayID, body, &sheet)
		return sheet, err
	})
}
