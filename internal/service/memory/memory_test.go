package memory

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"priori/format"
	"priori/internal/testkit"
	"priori/model"
)

// A budget of 960 has 192 for the cache, 80 for small accounts of up to 10, and 688 for large ones.
func inBubble(t *testing.T, test func(t *testing.T, b *Budget)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) { test(t, New(960)) })
}

// work is an account that asks in the background, and waits for up to a minute.
type work struct {
	ctx   context.Context
	close func()
	done  chan error
}

func ask(t *testing.T, b *Budget, owner string, bytes int64) *work {
	t.Helper()
	w := &work{}
	w.ctx, w.close = b.Open(t.Context(), owner, time.Minute)
	return w.more(bytes)
}

func (w *work) more(bytes int64) *work {
	w.done = make(chan error, 1)
	go func() { w.done <- Reserve(w.ctx, bytes) }()
	synctest.Wait()
	return w
}

// states shows each account as R if it runs, and as w if it waits.
func states(t *testing.T, want string, all ...*work) {
	t.Helper()
	synctest.Wait()
	got := ""
	for _, w := range all {
		got += []string{"w", "R"}[len(w.done)]
	}
	if got != want {
		t.Fatalf("the accounts are %s, want %s", got, want)
	}
}

func TestLargeWorkWaitsInOrderAndSmallWorkPasses(t *testing.T) {
	inBubble(t, func(t *testing.T, b *Budget) {
		first, second, third := ask(t, b, "", 600), ask(t, b, "", 600), ask(t, b, "", 50)
		modest, small := ask(t, b, "", 30), ask(t, b, "", 10)
		states(t, "RwwRR", first, second, third, modest, small)
		first.close()
		states(t, "RR", second, third)
		if b.Reserved() != 690 {
			t.Errorf("%d bytes are reserved", b.Reserved())
		}
	})
}

func TestAWaitEnds(t *testing.T) {
	inBubble(t, func(t *testing.T, b *Budget) {
		ask(t, b, "", 600)
		if err := <-ask(t, b, "", 600).done; !errors.Is(err, ErrBusy) {
			t.Errorf("after the longest wait: %v", err)
		}
		leaving, leave := context.WithCancel(t.Context())
		gone := &work{}
		gone.ctx, gone.close = b.Open(leaving, "", 0)
		gone.more(600)
		behind := ask(t, b, "", 50)
		states(t, "ww", gone, behind)
		leave()
		if err := <-gone.done; !errors.Is(err, context.Canceled) {
			t.Errorf("after the client left: %v", err)
		}
		states(t, "R", behind)
	})
}

func TestAnOwnerLeavesHalfToTheOthers(t *testing.T) {
	inBubble(t, func(t *testing.T, b *Budget) {
		first, second, bob := ask(t, b, "ann", 300), ask(t, b, "ann", 300), ask(t, b, "bob", 300)
		states(t, "RwR", first, second, bob)
		first.close()
		states(t, "R", second)
	})
}

func TestOwnersTakeTurns(t *testing.T) {
	inBubble(t, func(t *testing.T, b *Budget) {
		running := ask(t, b, "", 600)
		first, second, bob := ask(t, b, "ann", 600), ask(t, b, "ann", 600), ask(t, b, "bob", 600)
		running.close()
		first.close()
		states(t, "wR", second, bob)
		bob.close()
	})
}

func TestWorkThatCannotFitRunsAlone(t *testing.T) {
	inBubble(t, func(t *testing.T, b *Budget) {
		first, second := ask(t, b, "", 300), ask(t, b, "", 300)
		// Each now waits for what the other holds.
		first.more(5000)
		second.more(5000)
		states(t, "wRR", first, second, ask(t, b, "", 10))
		second.close()
		states(t, "R", first)
	})
}

func TestReadLetsGoOfWhatItMustWaitFor(t *testing.T) {
	inBubble(t, func(t *testing.T, b *Budget) {
		running, reads := ask(t, b, "", 600), 0
		time.AfterFunc(time.Second, running.close)
		ctx, _ := b.Open(t.Context(), "", 0)
		for _, want := range []int{2, 3} {
			got, err := Read(ctx, func() (int, error) { reads++; return reads, nil }, func(int) int64 { return 100 })
			if got != want || err != nil {
				t.Errorf("got read number %d, want %d; %v", got, want, err)
			}
		}
	})
}

func TestCache(t *testing.T) {
	inBubble(t, func(t *testing.T, b *Budget) {
		var loads []string
		use := func(key string) (held int64, closeAccount func()) {
			ctx, closeAccount := b.Open(t.Context(), "", 0)
			value, err := Cached(ctx, key, func() (string, int64, error) {
				loads = append(loads, key)
				time.Sleep(time.Second)
				return key, 90, Reserve(ctx, 300)
			})
			if value != key || err != nil {
				t.Errorf("%s is %q; %v", key, value, err)
			}
			return Held(ctx), closeAccount
		}
		var drivers sync.WaitGroup
		for range 12 {
			drivers.Go(func() { _, done := use("a"); done() })
		}
		drivers.Wait()
		// There is room for two, and the one used longest ago goes.
		for key := range strings.FieldsSeq("b a c a b") {
			_, done := use(key)
			done()
		}
		if !slices.Equal(loads, []string{"a", "b", "c", "b"}) || b.Reserved() != 180 {
			t.Errorf("loaded %v, and %d bytes are reserved", loads, b.Reserved())
		}
		use("a")
		use("b")
		if held, _ := use("c"); held != 90 {
			t.Errorf("with the cache's values all in use, a new one costs its account %d bytes", held)
		}
	})
}

func TestThoseWhoWaitForALoadNeitherBlockItNorWaitAgain(t *testing.T) {
	for cost, want := range map[int64]error{5: nil, 600: ErrBusy} {
		inBubble(t, func(t *testing.T, b *Budget) {
			ask(t, b, "bob", 600)
			began := time.Now()
			// Between them, the drivers hold all that one owner may.
			var drivers sync.WaitGroup
			for range 8 {
				driver := ask(t, b, "ann", 5)
				drivers.Go(func() {
					_, err := Cached(driver.ctx, "a", func() (int, int64, error) {
						time.Sleep(time.Second)
						return 1, 1, Reserve(driver.ctx, cost)
					})
					if !errors.Is(err, want) {
						t.Errorf("a load of %d: %v, want %v", cost, err, want)
					}
				})
			}
			drivers.Wait()
			if time.Since(began) > time.Minute+time.Second {
				t.Errorf("a load of %d took %v", cost, time.Since(began))
			}
		})
	}
}

func TestAFailedLoadIsNotCached(t *testing.T) {
	ctx, _ := New(960).Open(t.Context(), "", 0)
	for _, want := range []error{ErrBusy, nil} {
		if _, err := Cached(ctx, "a", func() (int, int64, error) { return 1, 1, want }); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // The first leaves what sync.Pool holds.
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// If the model grows, the estimates must follow.
func TestEstimatesCoverWhatAProblemTakes(t *testing.T) {
	town, err := json.Marshal(testkit.Town(5000, 1))
	testkit.Must(t, err)
	sheet := "customer,x,y,probability,earliest,latest\ndepot,0,0,,,\n"
	for i := range 2000 {
		sheet += fmt.Sprintf("c%d,%[1]d,1,0.5,0,9000\n", i)
	}
	triangle := "DIMENSION: 512\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n" + strings.Repeat("1 ", 512*511/2)
	limits := format.Options{MaxLocations: 50_000}
	for name, data := range map[string][]byte{"JSON": town, "CSV": []byte(sheet), "VRPLIB": []byte(triangle)} {
		before := liveHeap()
		doc, err := format.Parse(data, limits)
		testkit.Must(t, err)
		var problem *model.Problem
		problem, err = doc.Problem()
		testkit.Must(t, err)
		reading := liveHeap() - before
		runtime.KeepAlive(doc)
		keeping := liveHeap() - before
		if toRead, toKeep := ToReadInstance(data, limits), ToKeep(problem.Instance); toRead < reading || toKeep < keeping || toKeep > 3*keeping {
			t.Errorf("%s: reading takes %d, estimated as %d; keeping takes %d, estimated as %d", name, reading, toRead, keeping, toKeep)
		}
		runtime.KeepAlive(problem)
		runtime.KeepAlive(data)
	}
}
