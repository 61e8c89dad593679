//go:build !linux && !darwin

package lp

import (
	"fmt"
	"runtime"
)

func load(_, name string, _ map[string]any) error {
	return fmt.Errorf("lib%s cannot be loaded on %s", name, runtime.GOOS)
}
