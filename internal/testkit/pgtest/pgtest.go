//go:build unix

// Package pgtest runs a throwaway PostgreSQL for a test.
package pgtest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"priori/internal/testkit"
)

// Cluster is a running PostgreSQL on loopback. It is removed when the test ends.
type Cluster struct {
	// URL is that of its one, empty database.
	URL string

	t        testing.TB
	bin, dir string
	port     int
	owner    *syscall.Credential
}

// New starts a cluster, or skips the test if PostgreSQL is not installed.
func New(t testing.TB) *Cluster {
	t.Helper()
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	if onPath, err := exec.LookPath("initdb"); len(found) == 0 && err == nil {
		found = []string{onPath}
	} else if len(found) == 0 {
		testkit.Lacking(t, "PostgreSQL (the postgresql package)")
	}
	// The test's own temporary folder may be closed to the cluster's user.
	dir, err := os.MkdirTemp("", "priori-postgres") //nolint:usetesting // See above.
	testkit.Must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	c := &Cluster{t: t, bin: filepath.Dir(found[len(found)-1]), dir: dir, port: FreePort(t)}
	if os.Geteuid() == 0 {
		// PostgreSQL refuses to run as root.
		nobody, err := user.Lookup("nobody")
		testkit.Must(t, err)
		id, err := strconv.ParseUint(nobody.Uid, 10, 32)
		testkit.Must(t, err)
		c.owner = &syscall.Credential{Uid: uint32(id), Gid: uint32(id)}
		testkit.Must(t, os.Chown(dir, int(id), int(id)))
	}
	c.URL = fmt.Sprintf("postgres://priori@127.0.0.1:%d/postgres?sslmode=disable", c.port)
	c.initialize()
	c.Start()
	t.Cleanup(func() { _ = c.run("pg_ctl", "stop", "--mode=immediate") })
	return c
}

// FreePort returns a loopback port that nothing listens on now.
func FreePort(t testing.TB) int {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	testkit.Must(t, err)
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

func (c *Cluster) dataDir() string { return filepath.Join(c.dir, "data") }

func (c *Cluster) run(program string, args ...string) error {
	cmd := exec.Command(filepath.Join(c.bin, program), append(args, "--pgdata", c.dataDir())...)
	cmd.Dir, cmd.SysProcAttr = c.dir, &syscall.SysProcAttr{Credential: c.owner}
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", program, err, output)
	}
	return nil
}

// Start starts the cluster again after [Cluster.Stop].
func (c *Cluster) Start() {
	options := fmt.Sprintf("-p %d -k %s -c listen_addresses=127.0.0.1", c.port, c.dir)
	if _, measured := c.t.(*testing.B); !measured {
		// Only a loss of power needs fsync; a crash of the cluster loses nothing without it.
		options += " -c fsync=off -c shared_buffers=16MB"
	}
	testkit.Must(c.t, c.run("pg_ctl", "start", "--wait", "--log", filepath.Join(c.dir, "log"), "--options", options))
}

// Stop ends the cluster as a crash would.
func (c *Cluster) Stop() { testkit.Must(c.t, c.run("pg_ctl", "stop", "--mode=immediate")) }

// Exec runs statements on a database.
func Exec(t testing.TB, url, statements string) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	testkit.Must(t, err)
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), statements)
	testkit.Must(t, err)
}

// Databases gives, for each kind of database, a way to get an empty one.
var Databases = map[string]func(testing.TB) string{
	"sqlite":   func(t testing.TB) string { return filepath.Join(t.TempDir(), "a folder?", "priori.db") },
	"postgres": func(t testing.TB) string { return New(t).URL },
}
