// Package longstage runs the solver's long half in a process of its own, made from
// the same program. That half calls native code and can use much memory; this way
// a crash or an overrun ends it alone.
//
// The parent writes one task to the child's input and keeps that open. The child
// writes a line for each report. It stops when its input ends, which also
// happens when the parent dies.
package longstage

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"priori/model"
	"priori/solver"
)

const (
	// argument makes the program a child.
	argument = "long-stage"
	// marker starts a report's line, to tell it from whatever a native library prints.
	marker = "priori:"
	// grace is how long a child has to stop by itself.
	grace = 3 * time.Second
)

type task struct {
	Instance *model.Instance
	Options  solver.Options
	From     solver.Result
}

// Main makes this process a child, and never returns, if it was started as one.
// A program that calls [Continue] calls it first.
func Main() {
	if len(os.Args) != 2 || os.Args[1] != argument {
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

func serve(in io.Reader, out io.Writer) error {
	var t task
	if err := json.NewDecoder(in).Decode(&t); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, in) // An error ends the input as well.
		cancel()
		time.Sleep(grace)
		os.Exit(1)
	}()
	// The exact search stops itself well before the parent would stop the process.
	debug.SetMemoryLimit(t.Options.MemoryLimit * 3 / 4)
	t.Options.MemoryLimit = t.Options.MemoryLimit * 3 / 4
	send := func(result solver.Result) error {
		line, err := json.Marshal(result)
		if err == nil {
			_, err = fmt.Fprintf(out, "\n%s%s\n", marker, line)
		}
		return err
	}
	t.Options.Progress = func(result solver.Result) {
		if send(result) != nil {
			cancel()
		}
	}
	result, err := solver.Continue(ctx, t.Instance, t.Options, t.From)
	if err != nil {
		return err
	}
	return send(result)
}
