package longstage

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/solver"
	"priori/store/instancejson"
)

// The child is this test's own program.
func TestMain(m *testing.M) {
	Main()
	m.Run()
}

// solve runs a child on a town, for an hour unless change says otherwise.
func solve(ctx context.Context, t *testing.T, change func(*solver.Options)) (Report, error) {
	t.Helper()
	instance, err := instancejson.Encode(testkit.Town(30, 1))
	testkit.Must(t, err)
	options := solver.DefaultOptions()
	options.TimeLimit, options.Exact, options.Threads, options.Progress = time.Hour, false, 1, func(solver.Result) {}
	change(&options)
	child, err := Start(ctx, instance, options, solver.Result{})
	testkit.Must(t, err)
	return child.Wait()
}

func TestAChildReportsItsPlanAndHowItsDaysVary(t *testing.T) {
	last, err := solve(t.Context(), t, func(o *solver.Options) { o.Iterations = 100 })
	if err != nil || last.StopReason != solver.IterationsReached || last.Plan == nil || last.Variation == nil {
		t.Errorf("%+v, %v", last, err)
	}
}

func TestAChildThatIsStoppedKeepsItsPlan(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	last, err := solve(ctx, t, func(o *solver.Options) {
		o.Progress = func(progress solver.Result) {
			if progress.Plan != nil {
				stop()
			}
		}
	})
	if err != nil || last.StopReason != solver.Cancelled || last.Plan == nil {
		t.Errorf("%+v, %v", last, err)
	}
}

func TestAChildThatFailsIsACrashWithItsOutput(t *testing.T) {
	_, err := solve(t.Context(), t, func(o *solver.Options) { o.Method = "magic" })
	if crash, ok := errors.AsType[*Crash](err); !ok || !strings.Contains(crash.Output, `"magic" is not one of`) {
		t.Errorf("%#v", err)
	}
}

func TestAChildIsKilledOverItsMemoryLimit(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux shows a process's memory")
	}
	_, err := solve(t.Context(), t, func(o *solver.Options) { o.MemoryLimit = 1 << 20 })
	if err == nil || err.Error() != "the long stage went over its memory limit of 1 MB" {
		t.Error(err)
	}
}
