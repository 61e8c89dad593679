package compat

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestAnotherModuleUsesTheLibrary follows docs/library.md to the letter, once for
// each way to get the library. Git finds the page's URL in a local repository.
func TestAnotherModuleUsesTheLibrary(t *testing.T) {
	t.Parallel()
	need(t, "sh")
	source := workingTree(t)
	page, err := os.ReadFile(source.path("docs/library.md"))
	must(t, err)
	program := codeBlock(t, page, "A program", "go")
	want := codeBlock(t, page, "A program", "text")
	settings := publish(t, source)

	for _, way := range []string{"From a git URL", "From a clone"} {
		t.Run(way, func(t *testing.T) {
			module := Tree{filepath.Join(t.TempDir(), "planner")}
			must(t, module.write("main.go", []byte(program)))
			script := "go mod init example.com/planner\n" + codeBlock(t, page, way, "sh") + "go run ."
			shell := module.command(t.Context(), "sh", "-ec", script)
			shell.Env = append(shell.Env, settings...)
			got, err := output(shell)
			must(t, err)
			if got != want {
				t.Errorf("the program prints %q, and the page says %q", got, want)
			}
		})
	}
}

// codeBlock returns the first block in a language after a heading.
func codeBlock(t *testing.T, page []byte, heading, language string) string {
	t.Helper()
	match := regexp.MustCompile("(?s)\n## " + heading + "\n.*?```" + language + "\n(.*?)```").FindSubmatch(page)
	if match == nil {
		t.Fatalf("the page has no %s block under %q", language, heading)
	}
	return string(match[1])
}

// gitConfig gives a folder the page's URL, and keeps git off the network.
const gitConfig = `
[url "file://%s"]
	insteadOf = https://git.example.com/you/priori.git
	insteadOf = https://git.example.com/you/priori
[protocol]
	allow = never
[protocol "file"]
	allow = always
[user]
	name = Test
	email = test@example.com
`

// publish makes a repository of a tree, and returns the environment in which git and go fetch from it.
func publish(t *testing.T, source Tree) []string {
	t.Helper()
	home := Tree{t.TempDir()}
	must(t, home.write("gitconfig", fmt.Appendf(nil, gitConfig, source.Dir)))
	goEnv := func(name string) string {
		value, err := home.run(t.Context(), "go", "env", name)
		must(t, err)
		return strings.TrimSpace(value)
	}
	settings := []string{
		"GIT_CONFIG_GLOBAL=" + home.path("gitconfig"),
		"GIT_CONFIG_NOSYSTEM=1",
		// With fixed dates the same files make the same version, which Go's build cache knows.
		"GIT_AUTHOR_DATE=2026-01-01T00:00:00Z",
		"GIT_COMMITTER_DATE=2026-01-01T00:00:00Z",
		// The made-up module stays out of the user's module cache, which still supplies the dependencies.
		"GOMODCACHE=" + home.path("modules"),
		"GOPROXY=file://" + goEnv("GOMODCACHE") + "/cache/download," + goEnv("GOPROXY"),
		"GOFLAGS=-trimpath -buildvcs=false -modcacherw",
	}
	commit := source.command(t.Context(), "sh", "-ec", "git init -q -b main; git add -A; git commit -q -m Priori")
	commit.Env = append(commit.Env, settings...)
	_, err := output(commit)
	must(t, err)
	return settings
}
