// Package longstage runs the solver's long half in a process of its own, made from
// the same program. That half calls native code and can use much memory; this way
// a crash or an overrun ends it alone.
//
// The parent writes a line with the task to the child's input, then the stored
// instance, and keeps the input open. The child writes a line for each report. It
// stops when its input ends, which also happens when the parent dies.
package longstage

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"priori/internal/workflow/days"
	"priori/model"
	"priori/solver"
	"priori/store/instancejson"
)

const (
	// childArgument makes the program a child.
	childArgument = "long-stage"
	// reportPrefix starts a report's line, to tell it from whatever a native library prints.
	reportPrefix = "priori:"
	// stopGrace is how long a child has to stop by itself.
	stopGrace = 3 * time.Second
)

type task struct {
	Options       solver.Options
	From          solver.Result
	InstanceBytes int
}

// Report is the state of the solve. The last has a stop reason and, unless the
// solve was cancelled or found no plan, how the plan's days vary.
type Report struct {
	solver.Result
	Variation *days.Variation `json:"variation,omitempty"`
}

// Main makes this process a child, and never returns, if it was started as one.
// A program that calls [Start] calls it first.
func Main() {
	if len(os.Args) != 2 || os.Args[1] != childArgument {
		return
	}
	// A signal to the whole service is the parent's to act on.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	if err := serve(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func readTask(in *bufio.Reader) (t task, _ *model.Problem, _ error) {
	line, err := in.ReadBytes('\n')
	if err != nil {
		return t, nil, err
	}
	if err := json.Unmarshal(line, &t); err != nil {
		return t, nil, err
	}
	body := make([]byte, t.InstanceBytes)
	if _, err := io.ReadFull(in, body); err != nil {
		return t, nil, err
	}
	problem, err := instancejson.Decode(body)
	return t, problem, err
}

func serve(in io.Reader, out io.Writer) error {
	t, problem, err := readTask(bufio.NewReader(in))
	if err != nil {
		return err
	}
	debug.FreeOSMemory() // The instance's text can be as large as all that the search needs.
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, in) // An error ends the input as well.
		cancel()
		time.Sleep(stopGrace)
		os.Exit(1)
	}()
	// The exact search stops itself well before the parent would stop the process.
	debug.SetMemoryLimit(t.Options.MemoryLimit * 3 / 4)
	t.Options.MemoryLimit = t.Options.MemoryLimit * 3 / 4
	send := func(report Report) error {
		line, err := json.Marshal(report)
		if err == nil {
			_, err = fmt.Fprintf(out, "\n%s%s\n", reportPrefix, line)
		}
		return err
	}
	t.Options.Progress = func(result solver.Result) {
		if send(Report{Result: result}) != nil {
			cancel()
		}
	}
	var last Report
	last.Result, err = solver.Continue(ctx, problem.Instance, t.Options, t.From)
	if err == nil && last.Plan != nil && last.StopReason != solver.Cancelled {
		last.Variation, err = days.Simulate(context.WithoutCancel(ctx), problem, last.Plan, t.Options.Seed)
	}
	if err != nil {
		return err
	}
	return send(last)
}
