//go:build linux || darwin

package lp

import (
	"fmt"
	"os"
	"runtime"

	"github.com/ebitengine/purego"
)

// load opens a library and binds Go function variables to its symbols. The
// environment variable, if set, is the only path tried.
func load(variable, name string, symbols map[string]any) error {
	paths := []string{"lib" + name + ".so.1", "lib" + name + ".so", "lib" + name + ".so.0", "/usr/local/lib/lib" + name + ".so"}
	if runtime.GOOS == "darwin" {
		file := "lib" + name + ".dylib"
		paths = []string{file, "/opt/homebrew/lib/" + file, "/usr/local/lib/" + file}
	}
	if path := os.Getenv(variable); path != "" {
		paths = []string{path}
	}
	var errs []error
	for _, path := range paths {
		library, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
		if err != nil {
			errs = append(errs, err)
			continue
		}
		for symbol, function := range symbols {
			address, err := purego.Dlsym(library, symbol)
			if err != nil {
				return fmt.Errorf("%s is too old: %w", path, err)
			}
			purego.RegisterFunc(function, address)
		}
		return nil
	}
	return errs[0]
}
