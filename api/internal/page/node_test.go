package page_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"priori/internal/testkit"
)

// TestLogicWithoutABrowser runs the tests in logic/, of the modules that need no screen.
func TestLogicWithoutABrowser(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("node"); err != nil {
		testkit.Lacking(t, "Node.js")
	}
	files, err := filepath.Glob("logic/*.test.js")
	if err != nil || len(files) == 0 {
		t.Fatalf("no tests: %v", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			_, _ = os.ReadFile(file) // Go runs a test again only when a file that it has read changes.
			if out, err := exec.CommandContext(t.Context(), "node", file).CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}
