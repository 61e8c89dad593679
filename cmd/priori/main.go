// Command priori runs the solver, and the rest of a dispatcher's workflow, with no server.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"reflect"
	"syscall"

	"github.com/alecthomas/kong"

	"priori/internal/base/version"
)

type commands struct {
	Solve         solveCommand         `cmd:"" help:"Plan the routes for an instance, and prove how good they are."`
	Probabilities probabilitiesCommand `cmd:"" help:"Fit probabilities, weekdays and amounts to an order history."`
	Backtest      backtestCommand      `cmd:"" help:"Plan from the earlier part of a history, and compare on the rest: the current routes, the plan, and planning each day afresh."`
	Evaluate      evaluateCommand      `cmd:"" help:"Price a plan, and list the rules that it breaks."`
	Replay        replayCommand        `cmd:"" help:"Drive a plan through the days of an order history."`
	Day           dayCommand           `cmd:"" help:"Fit today's orders into a plan, print the routes, and write the drivers' sheets."`
	Export        exportCommand        `cmd:"" help:"Write a plan as CSV, a workbook, GeoJSON, SVG or .sol."`
	Template      templateCommand      `cmd:"" help:"Write a workbook to fill in."`
	Bench         benchCommand         `cmd:"" help:"Solve the instances in a folder's best.tsv, and compare."`
	Version       kong.VersionFlag     `help:"Print the version."`
}

// console is a command's input and output. Results go to out, and all else to err.
type console struct {
	in       io.Reader
	out, err io.Writer
	// told counts the readings that have been shown.
	told int
}

// errRejected ends a command whose output has said why there is no valid plan.
var errRejected = errors.New("no valid plan")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal stops the search and prints the best plan; a second ends the process.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], &console{in: os.Stdin, out: os.Stdout, err: os.Stderr}))
}

func newParser(ctx context.Context, c *console) *kong.Kong {
	var all commands
	addOptions(reflect.ValueOf(&all).Elem())
	return kong.Must(&all, kong.Name("priori"), kong.Writers(c.out, c.err), kong.Vars{"version": version.Version},
		kong.Description("Priori plans fixed delivery routes for customers who order only on some days."),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}), kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(c))
}

// run returns the exit code: 0, 1 for an error, or 2 for no valid plan, or a day that leaves someone out.
func run(ctx context.Context, args []string, c *console) int {
	if len(args) == 0 {
		args = []string{"--help"}
	}
	parsed, err := newParser(ctx, c).Parse(args)
	if err == nil {
		err = parsed.Run()
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errRejected):
		return 2
	}
	fmt.Fprintln(c.err, "priori:", err)
	return 1
}
