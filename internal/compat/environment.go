package compat

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"strings"
)

// Environment checks the variables that the programs read: those that set a
// flag, and any other PRIORI_ name that is a string in their source.
func Environment(ctx context.Context, released, current Tree) ([]string, error) {
	return lost(ctx, listVariables, released, current)
}

func listVariables(ctx context.Context, tree Tree) ([]string, error) {
	pages, err := helpPages(ctx, tree)
	if err != nil {
		return nil, err
	}
	var promises []string
	for _, page := range pages {
		for _, flag := range page.flags() {
			for _, variable := range flag.variables {
				promises = append(promises, variable+" for "+page.command+" --"+flag.name)
			}
		}
	}
	for _, program := range programs {
		variables, err := variablesInSource(ctx, tree, program)
		if err != nil {
			return nil, err
		}
		for _, variable := range variables {
			promises = append(promises, "$"+variable+" in "+program)
		}
	}
	return promises, nil
}

// ownFiles makes `go list` print the source files of this module's packages.
const ownFiles = `{{if and .Module .Module.Main}}{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}{{end}}`

var variableLiteral = regexp.MustCompile("^[\"`](PRIORI_[A-Z0-9_]+)[\"`]$")

// variablesInSource reads only what is compiled into a program, so a name that
// is left behind in a test, a comment or an unused package does not count.
func variablesInSource(ctx context.Context, tree Tree, program string) ([]string, error) {
	paths, err := tree.run(ctx, "go", "list", "-deps", "-f", ownFiles, "./cmd/"+program)
	if err != nil {
		return nil, err
	}
	var variables []string
	for path := range strings.Lines(paths) {
		file, err := parser.ParseFile(token.NewFileSet(), strings.TrimSpace(path), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		for node := range ast.Preorder(file) {
			literal, ok := node.(*ast.BasicLit)
			if !ok {
				continue
			}
			if match := variableLiteral.FindStringSubmatch(literal.Value); match != nil {
				variables = append(variables, match[1])
			}
		}
	}
	return variables, nil
}
