package compat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Tree is a disposable copy of the repository's files. What is built from it is
// kept inside it and reused, so make any edits before the first check.
type Tree struct{ Dir string }

// A Check returns a line for each way in which current breaks what released offered.
type Check func(ctx context.Context, released, current Tree) (breaks []string, err error)

// Unpack fills the tree, an empty folder, with a commit of a repository.
func (t Tree) Unpack(ctx context.Context, repository, commit string) error {
	archive, err := output(exec.CommandContext(ctx, "git", "-C", repository, "archive", commit))
	if err != nil {
		return err
	}
	tar := t.command(ctx, "tar", "-xf", "-")
	tar.Stdin = strings.NewReader(archive)
	_, err = output(tar)
	return err
}

// Copy fills the tree with a repository's working files, committed or not, less those that git ignores.
func (t Tree) Copy(ctx context.Context, repository string) error {
	names, err := output(exec.CommandContext(ctx, "git", "-C", repository, "ls-files", "-z", "--cached", "--others", "--exclude-standard"))
	if err != nil {
		return err
	}
	for name := range strings.SplitSeq(strings.TrimSuffix(names, "\x00"), "\x00") {
		data, err := os.ReadFile(filepath.Join(repository, name))
		if errors.Is(err, fs.ErrNotExist) {
			continue // Deleted, and not yet staged.
		}
		if err != nil {
			return err
		}
		if err := t.write(name, data); err != nil {
			return err
		}
	}
	return nil
}

func (t Tree) path(name string) string { return filepath.Join(t.Dir, name) }

func (t Tree) write(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(t.path(name)), 0o700); err != nil {
		return err
	}
	return os.WriteFile(t.path(name), data, 0o600)
}

// programs are the folders under cmd that are released.
var programs = []string{"server", "priori"}

// build returns the path of one of the programs.
func (t Tree) build(ctx context.Context, program string) (string, error) {
	path := t.path("bin/" + program)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	// Symbol tables would only slow the linker.
	_, err := t.run(ctx, "go", "build", "-ldflags=-s -w", "-o", path, "./cmd/"+program)
	return path, err
}

// command prepares to run in the tree, with none of the user's own Priori settings.
// Nor does it get git's: inside a hook, those point at the real repository.
func (t Tree) command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = t.Dir
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "PRIORI_") || strings.HasPrefix(setting, "GIT_")
	})
	// With -trimpath, trees in different folders share Go's build cache, with each other and with `make build`.
	cmd.Env = append(cmd.Env, "CGO_ENABLED=0", "GOWORK=off", "GOFLAGS=-trimpath -buildvcs=false")
	return cmd
}

func (t Tree) run(ctx context.Context, name string, args ...string) (string, error) {
	return output(t.command(ctx, name, args...))
}

// output runs a command. Its error has what the command said.
func output(cmd *exec.Cmd) (string, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	return string(stdout), nil
}
