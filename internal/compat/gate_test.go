package compat

import "testing"

// TestWorkingTreeKeepsWhatIsReleased is the gate.
func TestWorkingTreeKeepsWhatIsReleased(t *testing.T) {
	t.Parallel()
	checks := []struct {
		name  string
		check Check
		tools []string
	}{
		{"Go API", GoAPI, []string{"apidiff"}},
		{"OpenAPI", OpenAPI, []string{"oasdiff"}},
		{"flags", Flags, nil},
		{"environment", Environment, nil},
		{"metrics", Metrics, nil},
		{"codes", Codes, nil},
	}
	current := workingTree(t)
	for _, commit := range Releases {
		t.Run(commit[:7], func(t *testing.T) {
			released := release(t, commit)
			for _, c := range checks {
				t.Run(c.name, func(t *testing.T) {
					need(t, c.tools...)
					wantBreaks(t, c.check, released, current)
				})
			}
		})
	}
}
