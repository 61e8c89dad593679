package compat

import (
	"context"
	"regexp"
	"slices"
	"strings"
)

// helpPage is what --help prints for a command, such as "priori solve".
type helpPage struct{ command, text string }

// helpPages returns the help of the programs and of all their subcommands.
func helpPages(ctx context.Context, tree Tree) ([]helpPage, error) {
	var pages []helpPage
	pending := slices.Clone(programs)
	for len(pending) > 0 {
		command := pending[0]
		pending = pending[1:]
		words := strings.Fields(command)
		path, err := tree.build(ctx, words[0])
		if err != nil {
			return nil, err
		}
		text, err := tree.run(ctx, path, append(words[1:], "--help")...)
		if err != nil {
			return nil, err
		}
		page := helpPage{command, text}
		pages = append(pages, page)
		pending = append(pending, page.subcommands()...)
	}
	return pages, nil
}

var (
	// commandLine is an entry in a list of commands. It has all the words after the program's name.
	commandLine = regexp.MustCompile(`(?m)^  ([a-z][\w-]*(?: [a-z][\w-]*)*)`)
	// flagLine starts a flag's entry. A wrapped description, which may also start with a flag, is indented further.
	flagLine = regexp.MustCompile(`(?m)^ {2,6}(?:(-\w), )?--(\[no-\])?([\w-]+)(=?)`)
	// flagVariable is in the description of a flag that the environment can set.
	flagVariable = regexp.MustCompile(`\$[A-Z]\w+`)
)

func (p helpPage) subcommands() []string {
	program, _, _ := strings.Cut(p.command, " ")
	var commands []string
	for _, match := range commandLine.FindAllStringSubmatch(p.text, -1) {
		command := program + " " + match[1]
		if strings.HasPrefix(command, p.command+" ") {
			commands = append(commands, command)
		}
	}
	return commands
}

// helpFlag is a flag's entry on a help page.
type helpFlag struct {
	name, short           string
	negatable, takesValue bool
	variables             []string
}

func (p helpPage) flags() []helpFlag {
	var flags []helpFlag
	for line := range strings.Lines(p.text) {
		if match := flagLine.FindStringSubmatch(line); match != nil {
			flags = append(flags, helpFlag{short: match[1], negatable: match[2] != "", name: match[3], takesValue: match[4] != ""})
		}
		if len(flags) > 0 {
			last := &flags[len(flags)-1]
			last.variables = append(last.variables, flagVariable.FindAllString(line, -1)...)
		}
	}
	return flags
}

// forms returns the ways to write the flag.
func (f helpFlag) forms() []string {
	long := "--" + f.name
	if f.takesValue {
		long += "=VALUE"
	}
	forms := []string{long}
	if f.negatable {
		forms = append(forms, "--no-"+f.name)
	}
	if f.short != "" {
		forms = append(forms, f.short+" for --"+f.name)
	}
	return forms
}
