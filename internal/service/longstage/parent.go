package longstage

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"math"
	"os"
	"os/exec"
	"sync"
	"time"

	"priori/internal/base/message"
	"priori/solver"
)

// Crash is a child that ended without a result.
type Crash struct {
	// Cause may be shown to users.
	Cause message.Message
	// Output is the start of what the child wrote to standard error.
	Output string
}

func (c *Crash) Error() string { return c.Cause.Text }

const (
	// maxOverrun is how long past its time limit a child may live, so that a stuck library cannot hold a worker for ever.
	maxOverrun = 30 * time.Second
	// memoryInterval is how often a child's memory is read.
	memoryInterval = 100 * time.Millisecond
)

// Child is [solver.Continue] running in a child process.
type Child struct {
	cmd      *exec.Cmd
	reports  io.Reader
	progress func(solver.Result)
	stderr   prefixWriter
	// alive ends when the child is killed, with the reason as its cause.
	alive    context.Context
	kill     context.CancelCauseFunc
	watchdog sync.WaitGroup
}

// Start starts a child on a stored instance, which it does not keep, so the caller
// can free it. The child's whole memory is held to options.MemoryLimit, and it
// stops when ctx ends. Progress must be set. Any error is a [*Crash].
func Start(ctx context.Context, instance []byte, options solver.Options, from solver.Result) (*Child, error) {
	c := &Child{progress: options.Progress}
	c.alive, c.kill = context.WithCancelCause(context.Background())
	cmd, in, out, err := start(c.alive, &c.stderr)
	if err != nil {
		c.kill(nil)
		return nil, &Crash{message.New("long_stage_not_started", "the long stage could not start"), err.Error()}
	}
	c.cmd, c.reports = cmd, out
	left := options.TimeLimit - time.Duration(from.Statistics.Seconds*float64(time.Second))
	c.watchdog.Go(func() { c.kill(watch(ctx, c.alive, cmd.Process.Pid, in, options.MemoryLimit, left+maxOverrun)) })
	// A child that does not get its task ends without a result, which Wait reports.
	_ = json.NewEncoder(in).Encode(task{options, from, len(instance)})
	_, _ = in.Write(instance)
	return c, nil
}

// Wait passes on the child's progress, and returns its last report. Any error is a [*Crash].
func (c *Child) Wait() (Report, error) {
	last := relayReports(c.reports, c.progress)
	err := c.cmd.Wait()
	cause := context.Cause(c.alive)
	c.kill(nil)
	c.watchdog.Wait()
	if last.StopReason != "" {
		return last, nil
	}
	if cause == nil {
		cause = message.New("long_stage_crashed", "the long stage crashed ({cause})", cmp.Or(err, io.ErrUnexpectedEOF))
	}
	return Report{}, &Crash{message.Of(cause), c.stderr.kept.String()}
}

func start(alive context.Context, output io.Writer) (*exec.Cmd, io.WriteCloser, io.Reader, error) {
	program, err := executable()
	if err != nil {
		return nil, nil, nil, err
	}
	cmd := exec.CommandContext(alive, program, childArgument) //nolint:gosec // It is this program.
	cmd.Args[0], cmd.Stderr = os.Args[0], output
	in, err := cmd.StdinPipe()
	if err != nil {
		return nil, nil, nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, nil, nil, err
	}
	return cmd, in, out, startAtLowPriority(cmd)
}

// relayReports passes on the child's reports, and returns the last.
func relayReports(out io.Reader, progress func(solver.Result)) (last Report) {
	lines := bufio.NewScanner(out)
	lines.Buffer(nil, math.MaxInt32)
	for lines.Scan() {
		var report Report
		line, marked := bytes.CutPrefix(lines.Bytes(), []byte(reportPrefix))
		if !marked || json.Unmarshal(line, &report) != nil {
			continue
		}
		last = report
		if report.StopReason == "" {
			progress(report.Result)
		}
	}
	return last
}

// watch returns when a child has ended, or must be killed for the reason returned.
func watch(ctx, alive context.Context, pid int, in io.Closer, memory int64, allowed time.Duration) error {
	ticker, overdue, stopping := time.NewTicker(memoryInterval), time.After(allowed), ctx.Done()
	defer ticker.Stop()
	for {
		select {
		case <-alive.Done():
			return nil
		case <-stopping:
			in.Close()
			stopping, overdue = nil, time.After(stopGrace)
		case <-overdue:
			return message.New("long_stage_overdue", "the long stage did not stop in time")
		case <-ticker.C:
			if residentBytes(pid) > memory {
				return message.New("long_stage_out_of_memory", "the long stage went over its memory limit of {limit_mb} MB", memory>>20)
			}
		}
	}
}

// prefixWriter keeps the start of what is written to it, which is where a crash says why.
type prefixWriter struct{ kept bytes.Buffer }

func (w *prefixWriter) Write(p []byte) (int, error) {
	const maxBytes = 4096
	w.kept.Write(p[:min(len(p), maxBytes-w.kept.Len())])
	return len(p), nil
}
