package main

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"path/filepath"
	"regexp"

	"github.com/alecthomas/kong"

	"priori/internal/base/message"
	"priori/internal/workflow/bench"
	"priori/internal/workflow/option"
	"priori/solver"
)

type benchCommand struct {
	Dir     string         `arg:"" type:"existingdir" help:"A folder with instances and a best.tsv."`
	Match   *regexp.Regexp `placeholder:"REGEXP" help:"Only the files whose names match."`
	Seeds   int            `default:"1" help:"Runs per file, with seeds counting up from --seed."`
	Blind   bool           `help:"Plan as if everyone were present, then price that plan with the real probabilities."`
	JSON    bool           `help:"Print the runs as JSON."`
	Solving solvingFlags   `embed:"" group:"Solver"`
	Reading readingFlags   `embed:"" group:"Instance"`
}

func (cmd *benchCommand) Run(ctx context.Context, c *console, parsed *kong.Context) error {
	references, err := bench.ReadList(filepath.Join(cmd.Dir, "best.tsv"), cmd.Match)
	if err != nil {
		return err
	}
	if cmd.Seeds < 1 {
		return message.New("no_seeds", "--seeds must be at least 1")
	}
	table := bench.NewTable(c.out, references)
	bar := c.progressBar(int64(len(references)*cmd.Seeds), 0)
	var all []bench.Run
	for _, reference := range references {
		bar.Describe(printable(reference.File))
		runs, err := cmd.solve(ctx, c, parsed, reference, func() { _ = bar.Add(1) }) // The bar is only for show.
		_ = bar.Clear()
		if err != nil {
			return err
		}
		all = append(all, runs...)
		if !cmd.JSON {
			table.Row(runs)
		}
	}
	if cmd.JSON {
		err = c.printJSON(all)
	} else {
		table.Total(all)
	}
	// An option that changes the instances leaves the references as mere yardsticks.
	for name := range new(option.Settings).Reading() {
		if options(parsed).Has(name) {
			return err
		}
	}
	return errors.Join(err, bench.Contradictions(all))
}

func (cmd *benchCommand) solve(ctx context.Context, c *console, parsed *kong.Context, reference bench.Reference, done func()) ([]bench.Run, error) {
	values := maps.Clone(reference.Options)
	maps.Copy(values, options(parsed))
	set, problem, err := cmd.Reading.load(ctx, c, values, filepath.Join(cmd.Dir, reference.File), toSolve)
	if err != nil {
		return nil, err
	}
	var runs []bench.Run
	for o := cmd.Solving.solverOptions(set); len(runs) < cmd.Seeds; o.Seed++ {
		run, err := bench.Solve(ctx, reference, problem, o, cmd.Blind)
		if err != nil || run.StopReason == solver.Cancelled {
			return nil, cmp.Or(inFile(reference.File, err), ctx.Err())
		}
		runs = append(runs, run)
		done()
	}
	return runs, nil
}
