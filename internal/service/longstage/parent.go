package longstage

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"sync"
	"time"

	"priori/model"
	"priori/solver"
)

// Crash is a child that ended without a result.
type Crash struct {
	// Cause completes "the long stage …", and is fit for users.
	Cause string
	// Output is the start of what the child wrote to standard error.
	Output string
}

func (c *Crash) Error() string { return "the long stage " + c.Cause }

// Continue is [solver.Continue] in a child process, whose whole memory is held to
// options.MemoryLimit. Progress must be set. Any error is a [*Crash].
func Continue(ctx context.Context, instance *model.Instance, options solver.Options, from solver.Result) (solver.Result, error) {
	alive, kill := context.WithCancelCause(context.Background())
	defer kill(nil)
	output := &head{}
	cmd, in, out, err := start(alive, output)
	if err != nil {
		return solver.Result{}, &Crash{"could not start", err.Error()}
	}
	var helpers sync.WaitGroup
	helpers.Go(func() {
		_ = json.NewEncoder(in).Encode(task{instance, options, from}) // A child that does not get it ends without a result.
	})
	helpers.Go(func() {
		// A stuck library must not hold a worker for good.
		left := options.TimeLimit - time.Duration(from.Statistics.Seconds*float64(time.Second))
		kill(guard(ctx, alive, cmd.Process.Pid, in, options.MemoryLimit, left+30*time.Second))
	})
	last := relay(out, options.Progress)
	err = cmd.Wait()
	cause := context.Cause(alive)
	kill(nil)
	helpers.Wait()
	if last.StopReason != "" {
		return last, nil
	}
	if cause == nil {
		cause = fmt.Errorf("crashed (%w)", cmp.Or(err, io.ErrUnexpectedEOF))
	}
	return solver.Result{}, &Crash{cause.Error(), output.kept.String()}
}

func start(alive context.Context, output io.Writer) (*exec.Cmd, io.WriteCloser, io.Reader, error) {
	program, err := executable()
	if err != nil {
		return nil, nil, nil, err
	}
	cmd := exec.CommandContext(alive, program, argument) //nolint:gosec // It is this program.
	cmd.Args[0], cmd.Stderr = os.Args[0], output
	in, err := cmd.StdinPipe()
	if err != nil {
		return nil, nil, nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, nil, nil, err
	}
	return cmd, in, out, startHumbly(cmd)
}

// relay passes on the child's reports, and returns the last.
func relay(out io.Reader, progress func(solver.Result)) (last solver.Result) {
	lines := bufio.NewScanner(out)
	lines.Buffer(nil, math.MaxInt32)
	for lines.Scan() {
		var result solver.Result
		if line, ok := bytes.CutPrefix(lines.Bytes(), []byte(marker)); !ok || json.Unmarshal(line, &result) != nil {
			continue
		}
		if last = result; result.StopReason == "" {
			progress(result)
		}
	}
	return last
}

// guard watches a child until it has ended, or must be killed for the reason returned.
func guard(ctx, alive context.Context, pid int, in io.Closer, memory int64, allowed time.Duration) error {
	ticker, overdue, stopping := time.NewTicker(100*time.Millisecond), time.After(allowed), ctx.Done()
	defer ticker.Stop()
	for {
		select {
		case <-alive.Done():
			return nil
		case <-stopping:
			in.Close()
			stopping, overdue = nil, time.After(grace)
		case <-overdue:
			return errors.New("did not stop in time")
		case <-ticker.C:
			if resident(pid) > memory {
				return fmt.Errorf("went over its memory limit of %d MB", memory>>20)
			}
		}
	}
}

// head keeps the start of what is written to it, which is where a crash says why.
type head struct{ kept bytes.Buffer }

func (h *head) Write(p []byte) (int, error) {
	const most = 4096
	h.kept.Write(p[:min(len(p), most-h.kept.Len())])
	return len(p), nil
}
