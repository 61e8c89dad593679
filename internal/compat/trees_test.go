package compat

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const repository = "../.."

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// lacking skips a test, except in CI, where a gate that skips would keep nothing.
func lacking(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("CI must have %s", what)
	}
	t.Skipf("skipped: needs %s", what)
}

func need(t *testing.T, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			lacking(t, tool+" on the PATH; see `make compat`")
		}
	}
}

func needCommit(t *testing.T, commit string) {
	t.Helper()
	need(t, "git", "tar")
	if exec.CommandContext(t.Context(), "git", "-C", repository, "cat-file", "-e", commit+"^{commit}").Run() != nil {
		lacking(t, "a git history with "+commit+"; in a shallow clone, run `git fetch --unshallow`")
	}
}

func workingTree(t *testing.T) Tree {
	t.Helper()
	needCommit(t, "HEAD")
	tree := Tree{t.TempDir()}
	must(t, tree.Copy(t.Context(), repository))
	return tree
}

func release(t *testing.T, commit string) Tree {
	t.Helper()
	needCommit(t, commit)
	tree := Tree{t.TempDir()}
	must(t, tree.Unpack(t.Context(), repository, commit))
	return tree
}

// An edit replaces each match of a regular expression in a file.
type edit struct{ file, pattern, replacement string }

// firstRelease returns a copy with some edits. They name files as that release
// had them, so they stay right however the working tree changes.
func firstRelease(t *testing.T, edits ...edit) Tree {
	t.Helper()
	tree := release(t, Releases[0])
	for _, e := range edits {
		text, err := os.ReadFile(tree.path(e.file))
		must(t, err)
		pattern := regexp.MustCompile(e.pattern)
		if !pattern.Match(text) {
			t.Fatalf("%s has no %s", e.file, e.pattern)
		}
		must(t, tree.write(e.file, pattern.ReplaceAll(text, []byte(e.replacement))))
	}
	return tree
}

// wantBreaks expects each of want to be part of some complaint, and no other complaint.
func wantBreaks(t *testing.T, check Check, released, current Tree, want ...string) {
	t.Helper()
	breaks, err := check(t.Context(), released, current)
	must(t, err)
	for _, part := range want {
		if !strings.Contains(strings.Join(breaks, "\n"), part) {
			t.Errorf("no complaint has %q", part)
		}
	}
	for _, complaint := range breaks {
		if !slices.ContainsFunc(want, func(part string) bool { return strings.Contains(complaint, part) }) {
			t.Error(complaint)
		}
	}
}
