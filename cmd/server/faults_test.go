//go:build linux

package main

import (
	"bufio"
	"debug/elf"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/pgtest"
	"priori/internal/testkit/servertest"
)

func TestSilentDatabase(t *testing.T) {
	t.Parallel()
	proxy := pgtest.New(t).Proxy()
	server := servertest.Spawn(t, program, "--database", proxy.URL, "--database-timeout=1s", "--lease=2s")
	job := server.Submit("wait=1m", testkit.Town(5, 1))
	proxy.Silence()
	for _, line := range []string{"GET /readyz", "GET " + job.Path(), "GET /v1/jobs", "POST /v1/jobs", "DELETE " + job.Path()} {
		server.Do(line, testkit.Town(5, 1)).Want(http.StatusServiceUnavailable, "/problems/database-unavailable")
	}
	server.Do("GET /driver/"+strings.Repeat("A", 26), nil).Want(http.StatusServiceUnavailable, "<h1>Try again shortly</h1>")
	proxy.Resume()
	testkit.Eventually(t, "readiness", func() bool { return server.Do("GET /readyz", nil).StatusCode == http.StatusOK })
	// The queue's own queries must have given up on their silent connections too.
	server.Ended(server.Submit("", testkit.Town(5, 2)))
}

func healthy(t *testing.T, address string) bool {
	t.Helper()
	return exec.CommandContext(t.Context(), program, "--health-check", "--addr", address).Run() == nil
}

func TestStoppingDrains(t *testing.T) {
	t.Parallel()
	server := servertest.Spawn(t, program, "--drain-delay=3s")
	address := strings.TrimPrefix(server.URL, "http://")
	if !healthy(t, address) {
		t.Error("a running server fails its health check")
	}
	const body = "customer,x,y\ndepot,0,0\n"
	upload, err := net.Dial("tcp", address)
	testkit.Must(t, err)
	defer upload.Close()
	fmt.Fprintf(upload, "POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n", len(body))

	testkit.Must(t, server.Cmd.Process.Signal(syscall.SIGTERM))
	testkit.Eventually(t, "/readyz to say 503", func() bool { return strings.Contains(server.Do("GET /readyz", nil).Text, "/problems/shutting-down") })
	server.Submit("", body)
	if healthy(t, address) {
		t.Error("a stopping server passes its health check")
	}
	testkit.Eventually(t, "the listener to close", func() bool {
		conn, err := net.Dial("tcp", address)
		return err != nil || conn.Close() != nil
	})
	fmt.Fprint(upload, body)
	response, err := http.ReadResponse(bufio.NewReader(upload), nil)
	testkit.Must(t, err)
	response.Body.Close()
	server.Wait()
	if response.StatusCode != http.StatusAccepted || !server.Cmd.ProcessState.Success() {
		t.Errorf("the accepted request got %s, and the server ended with %v", response.Status, server.Cmd.ProcessState)
	}
}

// The operations page says what a machine must have.
func TestTheProgramNeedsOnlyGlibc(t *testing.T) {
	file, err := elf.Open(program)
	testkit.Must(t, err)
	defer file.Close()
	libraries, err := file.ImportedLibraries()
	testkit.Must(t, err)
	if len(libraries) == 0 {
		t.Error("the program is static now, so the page is out of date")
	}
	for _, library := range libraries {
		if !regexp.MustCompile(`^lib(c|dl|pthread|resolv)\.so`).MatchString(library) {
			t.Errorf("the program needs %s", library)
		}
	}
}
