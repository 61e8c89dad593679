package priori_test

import (
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"

	"priori/internal/testkit"
)

// layers lists the groups of packages from the top down. A package belongs to the
// longest folder that holds it. It may import its own group and those of lower
// layers, but not a group beside it. A group that is in several layers is beside all of them.
var layers = [][]string{
	{"cmd", "deploy", "internal/compat", "internal/testkit/servertest"},
	{"internal/server"},
	{"api"},

	{"internal/service"},
	{"internal/service/jobs", "internal/service/plans"},
	{"internal/service/longstage", "internal/service/memory", "internal/service/idempotency"},

	{"internal/workflow"},
	{"internal/workflow/bench", "internal/workflow/handout", "internal/workflow/report"},
	{"internal/workflow/days"},
	{"internal/workflow/option"},

	{"internal/outside", "history"},
	{"internal/outside", "internal/day"},
	{"internal/outside", "internal/day/drive", "internal/day/repair"},
	{"internal/outside", "store", "format", "solver"},

	{"format/internal/export", "format/internal/jsondoc", "format/internal/plausible", "format/internal/sheet", "format/internal/vrplib"},
	{"format/internal/cells"},
	{"format/internal/header", "format/internal/workbook"},

	{"solver/internal/heuristic", "solver/internal/exact"},
	{"solver/internal"},

	{"internal/text", "internal/testkit"},
	{"model"},
	{"internal/base", "."},
}

// ordered are the folders in which each package must have a place of its own in layers.
var ordered = []string{"internal/service", "internal/workflow", "internal/day", "format/internal"}

// group is a folder with its highest and its lowest layer. The zero group is in no layer.
type group struct {
	folder          string
	highest, lowest int
}

func groupOf(pkg string) (g group) {
	for i, folders := range layers {
		for _, folder := range folders {
			switch {
			case folder == g.folder:
				g.lowest = i
			case strings.HasPrefix(pkg+"/", folder+"/") && len(folder) > len(g.folder):
				g = group{folder, i, i}
			}
		}
	}
	return g
}

func mayImport(pkg, imported string) bool {
	from, to := groupOf(pkg), groupOf(imported)
	return from.folder != "" && (from == to || from.lowest < to.highest)
}

func TestImportsPointDown(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	testkit.Must(t, err)
	for line := range strings.Lines(string(listing)) {
		ours := slices.DeleteFunc(strings.Fields(line), func(name string) bool { return !strings.HasPrefix(name+"/", "priori/") })
		pkg := folderOf(ours[0])
		if g := groupOf(pkg); g.folder == "" || g.folder != pkg && slices.Contains(ordered, path.Dir(pkg)) {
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

func TestLayersNameRealFolders(t *testing.T) {
	for _, folder := range slices.Concat(layers...) {
		if _, err := os.Stat(folder); err != nil {
			t.Error(err)
		}
	}
}

func TestLayersRefuseWrongImports(t *testing.T) {
	for pkg, imported := range map[string]string{
		"model":                        "format",
		"format/internal/sheet":        "solver",
		"solver/internal/exact/branch": "solver/internal/heuristic/search",
		"solver/internal/network":      "solver/internal/exact/cuts",
		"internal/workflow/days":       "internal/service/jobs",
		"internal/service/plans":       "internal/service/jobs",
		"store/instancejson":           "internal/workflow/report",
		"format/internal/export":       "format/internal/sheet",
		"format/internal/cells":        "format/internal/sheet",
		"internal/outside/geocoder":    "format",
		"internal/day":                 "internal/outside/osrm",
		"internal/day/drive":           "internal/day",
		"internal/workflow/option":     "internal/workflow/days",
		"somewhere/new":                "model",
	} {
		if mayImport(pkg, imported) {
			t.Errorf("%s may import %s", pkg, imported)
		}
	}
}
