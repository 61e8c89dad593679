package longstage

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// executable names the running program, even after an upgrade has replaced its file.
func executable() (string, error) { return "/proc/self/exe", nil }

// startAtLowPriority starts a child so that requests and first plans go before it.
func startAtLowPriority(cmd *exec.Cmd) error {
	// Priority is per thread, and only a process group names all of a child's threads at once.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return err
	}
	_ = syscall.Setpriority(syscall.PRIO_PGRP, cmd.Process.Pid, 10) // Where it is refused, the child still works.
	return nil
}

// residentBytes returns a process's own memory in bytes, without the files that it maps, or 0 if it is gone.
func residentBytes(pid int) int64 {
	var size, pages, mapped int64
	statm, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	_, _ = fmt.Sscan(string(statm), &size, &pages, &mapped)
	return (pages - mapped) * int64(os.Getpagesize())
}
