package api_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"priori"
	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

// walk visits every object in a JSON value.
func walk(path string, value any, visit func(path string, object map[string]any)) {
	switch value := value.(type) {
	case map[string]any:
		visit(path, value)
		for name, inner := range value {
			walk(path+"/"+name, inner, visit)
		}
	case []any:
		for i, inner := range value {
			walk(fmt.Sprint(path, "/", i), inner, visit)
		}
	}
}

func TestSpecSuitsGenerators(t *testing.T) {
	t.Parallel()
	spec, err := servertest.Spec()
	testkit.Must(t, err)
	text, err := json.Marshal(spec)
	testkit.Must(t, err)
	var document any
	testkit.Must(t, json.Unmarshal(text, &document))
	walk("", document, func(path string, schema map[string]any) {
		if schema["type"] == "number" && schema["format"] != "double" {
			t.Errorf("%s needs format: double, or a generated client rounds it to 32 bits", path)
		}
		if _, has := schema["default"]; has && strings.Contains(path, "/properties/") {
			t.Errorf("%s has a default, so generated TypeScript requires it; give that in its description", path)
		}
	})
}

// The module in testdata/client pins the generator.
func TestGeneratedClientRunsAJob(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	testkit.Must(t, os.CopyFS(dir, os.DirFS("testdata/client")))
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "openapi.yaml"), []byte(priori.OpenAPI), 0o600))
	run := func(args ...string) (string, error) {
		cmd := exec.CommandContext(t.Context(), "go", args...)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		return string(output), err
	}
	if output, err := run("mod", "download"); err != nil {
		testkit.Lacking(t, "oapi-codegen, which cannot be downloaded: "+output)
	}
	if output, err := run("generate"); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	const want = "completed, window [1797742830 1797742890], arrival 1797742830, distance 10, /problems/job-ended\n"
	if output, err := run("run", "-trimpath", ".", servertest.Start(t).URL); err != nil || !strings.HasSuffix(output, want) {
		t.Errorf("%v: %s", err, output)
	}
}

// The client checks of every problem that its type is in the spec's table.
func TestEachProblemTypeExplainsItself(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	rows := regexp.MustCompile("\\| (\\d+) \\| `(/problems/[a-z-]+)`").FindAllStringSubmatch(priori.OpenAPI, -1)
	if len(rows) == 0 {
		t.Fatal("the spec has no table of problems")
	}
	for _, row := range rows {
		c.Do("GET "+row[2], nil).Want(http.StatusOK, row[1]+" ")
	}
	c.Do("GET /problems/none", nil).Want(http.StatusNotFound, `"type":"/problems/no-such-route"`)
	job := c.Submit("wait=1m&vehicles=2&capacity=10", "customer,x,y,demand\ndepot,0,0,\na,1,0,6\nb,0,1,6\nc,1,1,6\n")
	c.Do("POST "+job.Path()+"/cancel", nil).Want(http.StatusConflict, `"type":"/problems/job-ended"`)
	c.Do("GET "+job.Path()+"/plan", nil).Want(http.StatusConflict, `"type":"/problems/no-plan"`)
}
