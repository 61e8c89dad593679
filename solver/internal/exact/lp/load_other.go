//go:build !linux && !darwin

package lp

import (
	"fmt"
	"runtime"
)

func (l library) load(map[string]any) error {
	return fmt.Errorf("lib%s cannot be loaded on %s", l.name, runtime.GOOS)
}
