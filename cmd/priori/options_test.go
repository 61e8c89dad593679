package main

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
	"priori/internal/workflow/option"
)

// ofTheAPIAlone are the query options that steer a request or its reply, and so mean nothing to a command.
var ofTheAPIAlone = []string{"carry_over", "cursor", "filename", "format", "limit", "preview", "route", "status", "version", "wait"}

func TestTheTableTheFlagsAndTheSpecHaveTheSameOptions(t *testing.T) {
	table := map[string]bool{}
	for _, group := range option.Table() {
		for _, o := range group {
			table[o.Name] = true
		}
	}
	for where, names := range map[string]map[string]bool{"the flags": optionFlags(t), "openapi.yaml": queryOptions(t)} {
		for name := range table {
			if !names[name] {
				t.Errorf("%s is in the table of options, and not in %s", name, where)
			}
		}
		for name := range names {
			if !table[name] {
				t.Errorf("%s is in %s, and not in the table of options", name, where)
			}
		}
	}
}

func TestADaysFlagsReachItsRequest(t *testing.T) {
	customers := file(t, "customers.csv", "customer,x,y\ndepot,0,0\na,10,0\nb,20,0\nc,-10,0\n")
	routes := file(t, "routes.csv", "route,customer\n\"North,1\",a\nEast,b\nWest,c\n")
	day := "day" + customers + routes + "--present a,b,c "
	priori(t, day+`--out North\,1 --out East --spares 0 --repair minimal`, "", 0, "Moved: a, from route North,1 to West", "Moved: b, from route East to West")
	priori(t, day+"--repair= --out= --date 2026-03-06 --json", "", 0, `"repair": "none"`, `"date": "2026-03-06"`)
	priori(t, day+"--repair some --spares few", "", 1, `repair: "some" is not`, `spares: "few" is not`)
}

func optionFlags(t *testing.T) map[string]bool {
	names := map[string]bool{}
	for _, command := range newParser(t.Context(), &console{}).Model.Children {
		for _, flag := range command.Flags {
			if flag.Tag.Has("option") {
				names[strings.ReplaceAll(flag.Name, "-", "_")] = true
			}
		}
	}
	return names
}

func queryOptions(t *testing.T) map[string]bool {
	spec, err := servertest.Spec()
	testkit.Must(t, err)
	names := map[string]bool{}
	for path := range maps.Values(spec.Paths.Map()) {
		for _, operation := range path.Operations() {
			for _, p := range slices.Concat(path.Parameters, operation.Parameters) {
				if p.Value.In == "query" && !slices.Contains(ofTheAPIAlone, p.Value.Name) {
					names[p.Value.Name] = true
				}
			}
		}
	}
	return names
}
