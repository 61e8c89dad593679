package priori_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"priori/internal/testkit"
)

// layers lists the groups of packages from the top down. A package belongs to the
// longest folder that holds it. It may import its own group and those of lower
// layers, but not a group beside it.
var layers = [][]string{
	{"cmd", "deploy", "internal/compat", "internal/testkit/servertest"},
	{"internal/server"},
	{"api"},
	{"internal/service"},
	{"internal/workflow"},
	{"history", "internal/outside"},
	{"internal/day"},
	{"store", "format", "solver"},
	{"solver/internal/heuristic", "solver/internal/exact"},
	{"solver/internal"},
	{"internal/text", "internal/testkit"},
	{"model"},
	{"internal/base", "."},
}

// groupOf returns a package's group and its layer, or −1 if it has none.
func groupOf(pkg string) (group string, layer int) {
	layer = -1
	for i, groups := range layers {
		for _, folder := range groups {
			if strings.HasPrefix(pkg+"/", folder+"/") && len(folder) > len(group) {
				group, layer = folder, i
			}
		}
	}
	return group, layer
}

func mayImport(pkg, imported string) bool {
	from, fromLayer := groupOf(pkg)
	to, toLayer := groupOf(imported)
	return fromLayer >= 0 && (from == to || fromLayer < toLayer)
}

func TestImportsPointDown(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	testkit.Must(t, err)
	for line := range strings.Lines(string(listing)) {
		ours := slices.DeleteFunc(strings.Fields(line), func(path string) bool { return !strings.HasPrefix(path+"/", "priori/") })
		pkg := folderOf(ours[0])
		if _, layer := groupOf(pkg); layer < 0 {
			t.Errorf("%s is in no layer", pkg)
		}
		for _, imported := range ours[1:] {
			if !mayImport(pkg, folderOf(imported)) {
				t.Errorf("%s imports %s, which is not below it", pkg, imported)
			}
		}
	}
}

func folderOf(importPath string) string {
	if importPath == "priori" {
		return "."
	}
	return strings.TrimPrefix(importPath, "priori/")
}

func TestLayersRefuseWrongImports(t *testing.T) {
	for pkg, imported := range map[string]string{
		"model":                        "format",
		"format/internal/sheet":        "solver",
		"solver/internal/exact/branch": "solver/internal/heuristic/search",
		"solver/internal/network":      "solver/internal/exact/cuts",
		"internal/workflow/days":       "internal/service/jobs",
		"somewhere/new":                "model",
	} {
		if mayImport(pkg, imported) {
			t.Errorf("%s may import %s", pkg, imported)
		}
	}
}
