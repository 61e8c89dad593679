//go:build linux || darwin

package lp

import (
	"cmp"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/ebitengine/purego"

	"priori/internal/base/message"
)

// load opens the library and binds Go function variables to its symbols. If no file can be used, the error is
// about the first that exists, or is [ErrNoLibrary] if none does.
func (l library) load(symbols map[string]any) error {
	if path := os.Getenv(l.variable); path != "" {
		found, err := l.loadFile(path, symbols)
		if !found {
			return missingError{message.New("lp_library_path_missing", "no LP library was found: {variable} names {path}, which does not exist", l.variable, path)}
		}
		return err
	}
	var unusable error
	for _, path := range l.usualPaths() {
		found, err := l.loadFile(path, symbols)
		if found && err == nil {
			return nil
		}
		unusable = cmp.Or(unusable, err)
	}
	return cmp.Or(unusable, ErrNoLibrary)
}

func (l library) usualPaths() []string {
	if runtime.GOOS == "darwin" {
		file := "lib" + l.name + ".dylib"
		return []string{file, "/opt/homebrew/lib/" + file, "/usr/local/lib/" + file}
	}
	file := "lib" + l.name + ".so"
	return []string{file + ".1", file, file + ".0", "/usr/local/lib/" + file}
}

// loadFile returns an error only for a file that it finds.
func (l library) loadFile(path string, symbols map[string]any) (found bool, err error) {
	handle, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil && isAbsent(path, err.Error()) {
		return false, nil
	}
	if err != nil {
		return true, message.New("lp_library_unloadable", "the LP library {path} was found but cannot be loaded ({cause})", path, err)
	}
	for _, symbol := range slices.Sorted(maps.Keys(symbols)) {
		address, err := purego.Dlsym(handle, symbol)
		if err != nil {
			_ = purego.Dlclose(handle) // It is of no use either way.
			return true, message.New("lp_library_too_old", "the LP library {path} is too old (it lacks {symbol}; {needed} is needed)", path, symbol, l.needed)
		}
		purego.RegisterFunc(symbols[symbol], address)
	}
	return true, nil
}

// isAbsent tells from the loader's message that the file itself is missing, and not one that it depends on.
func isAbsent(path, text string) bool {
	if runtime.GOOS == "darwin" {
		// The message lists each path that was tried, with the reason in brackets.
		return !strings.Contains(text, "Library not loaded") && strings.Count(text, "' (") == strings.Count(text, "' (no such file")
	}
	return strings.HasPrefix(text, path+": cannot open shared object file: No such file")
}
