package jobs

import (
	"testing"
	"time"

	"priori/store"
)

func TestMustMakeWay(t *testing.T) {
	longAgo := time.Now().Add(-time.Hour)
	for name, c := range map[string]struct {
		ann, carl int // jobs running
		bob       store.Share
		turn      time.Duration
		want      bool
	}{
		"for a newcomer":                      {ann: 1, bob: store.Share{WaitingSince: longAgo}, want: true},
		"not before a free worker could have": {ann: 1, bob: store.Share{WaitingSince: time.Now().Add(time.Hour)}},
		"not while another owner has more":    {ann: 1, carl: 2, bob: store.Share{WaitingSince: longAgo}},
		"to even out the shares":              {ann: 3, bob: store.Share{Running: 1, Interrupted: 1, WaitingSince: longAgo}, want: true},
		"not just to swap the shares":         {ann: 2, bob: store.Share{Running: 1, WaitingSince: longAgo}, turn: time.Hour},
		"not at once for one who had a turn":  {ann: 1, bob: store.Share{Interrupted: 1, WaitingSince: longAgo}},
		"but after a full turn":               {ann: 1, bob: store.Share{Interrupted: 1, WaitingSince: longAgo}, turn: fullTurn, want: true},
	} {
		c.bob.Owner, c.bob.Waiting = "bob", 1
		shares := []store.Share{{Owner: "ann", Running: c.ann}, c.bob, {Owner: "carl", Running: c.carl}}
		if got := shouldPreempt(shares, "ann", c.bob, c.turn); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
