//go:build !linux && !darwin

package lp

import (
	"runtime"

	"priori/internal/base/message"
)

func (l library) load(map[string]any) error {
	return message.New("lp_library_unsupported", "lib{name} cannot be loaded on {system}", l.name, runtime.GOOS)
}
