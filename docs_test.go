package priori_test

import (
	"math"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"priori"
	"priori/internal/service/longstage"
	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
	"priori/internal/workflow/bench"
)

func TestMain(m *testing.M) {
	longstage.Main()
	testkit.RunAtOnce(8)
	m.Run()
}

var consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

// TestDocumentedCommands runs the commands of each console block, in one shell
// for a page, and compares what they print. In the page, … stands for any text.
func TestDocumentedCommands(t *testing.T) {
	t.Parallel()
	for _, tool := range []string{"bash", "curl", "jq"} {
		if _, err := exec.LookPath(tool); err != nil {
			testkit.Lacking(t, tool)
		}
	}
	bin := t.TempDir()
	_, err := servertest.Build(bin, "priori")
	testkit.Must(t, err)
	for _, page := range []string{"README.md", "docs/guide.md", "docs/plans.md"} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			testkit.Must(t, err)
			// On a busy machine, the default time limit would end a search before its count of iterations.
			adapt := strings.NewReplacer("localhost:8080", servertest.Start(t).URL, " --iterations ", " --time-limit 1h --iterations ")
			commands, outputs := transcript(adapt.Replace(string(text)))
			shell := exec.CommandContext(t.Context(), "bash", "-c", "exec 2>&1\n"+strings.Join(commands, "\nprintf '\\0'\n"))
			shell.Dir, shell.Env = t.TempDir(), append(os.Environ(), "PATH="+bin+":"+os.Getenv("PATH"))
			testkit.Must(t, os.CopyFS(shell.Dir, priori.Examples))
			printed, err := shell.Output()
			results := strings.Split(string(printed), "\x00")
			if err != nil || len(commands) == 0 || len(results) != len(commands) {
				t.Fatalf("%d commands, error %v:\n%s", len(commands), err, printed)
			}
			for i, got := range results {
				pattern := strings.NewReplacer("…\n", "(?s:.*)", "…", ".*").Replace(regexp.QuoteMeta(outputs[i]))
				if !regexp.MustCompile(`^` + pattern + `$`).MatchString(got) {
					t.Errorf("$ %s\nprints\n%s\nand the page says\n%s", commands[i], got, outputs[i])
				}
			}
		})
	}
}

// transcript returns a page's commands, and the output shown under each.
func transcript(page string) (commands, outputs []string) {
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(strings.ReplaceAll(block[1], "\\\n", "")) {
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				commands, outputs = append(commands, command), append(outputs, "")
			} else {
				outputs[len(outputs)-1] += line
			}
		}
	}
	return commands, outputs
}

// The values in the list come from full enumeration, and have six decimals.
func TestTinyInstancesAreProved(t *testing.T) {
	t.Parallel()
	references, err := bench.ReadList("benchmarks/tiny/best.tsv", nil)
	testkit.Must(t, err)
	c := servertest.Start(t)
	for _, r := range references {
		instance, err := os.ReadFile(filepath.Join("benchmarks/tiny", r.File))
		testkit.Must(t, err)
		job := c.Do("POST /v1/jobs?wait=1m", instance).Want(http.StatusAccepted, `"stop_reason":"optimal"`).Job()
		if got := job.Plan.ExpectedDistance; math.Abs(got-r.Value) > 1e-6 {
			t.Errorf("%s: %f, want %f", r.File, got, r.Value)
		}
	}
}
