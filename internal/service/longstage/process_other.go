//go:build !linux

package longstage

import (
	"os"
	"os/exec"
)

func executable() (string, error) { return os.Executable() }

func startAtLowPriority(cmd *exec.Cmd) error { return cmd.Start() }

// residentBytes is not measured here, which leaves the solver's own accounting as the only limit.
func residentBytes(int) int64 { return 0 }
