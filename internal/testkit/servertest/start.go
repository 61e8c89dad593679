package servertest

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sync"
	"testing"

	"priori/internal/server"
	"priori/internal/testkit"
)

// logs keeps a server's log, and shows it if the test fails.
type logs struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *logs) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *logs) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

var listening = regexp.MustCompile(`"url":"([^"]+)"`)

// connect waits for the server to say where it listens.
func (l *logs) connect(t testing.TB, ended <-chan struct{}) Client {
	t.Helper()
	t.Cleanup(func() {
		if text := l.String(); t.Failed() {
			t.Logf("the server's log ends:\n%s", text[max(0, len(text)-4000):])
		}
	})
	testkit.Eventually(t, "the server to listen", func() bool {
		select {
		case <-ended:
			t.Fatal("the server did not start")
		default:
		}
		return listening.MatchString(l.String())
	})
	return Client{T: t, Log: l.String, URL: listening.FindStringSubmatch(l.String())[1]}
}

// Later flags win, so a test can give its own address and database.
func withDefaults(t testing.TB, flags []string) []string {
	return append([]string{"--addr=127.0.0.1:0", "--database=" + filepath.Join(t.TempDir(), "priori.db")}, flags...)
}

// Start runs a server in this process until the test ends. The package's TestMain must call longstage.Main.
func Start(t testing.TB, flags ...string) Client {
	t.Helper()
	ctx, stop := context.WithCancel(context.Background())
	log, ended, args := &logs{}, make(chan struct{}), withDefaults(t, append([]string{"--drain-delay=0"}, flags...))
	go func() {
		defer close(ended)
		if err := server.Run(ctx, args, log); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() { stop(); <-ended })
	return log.connect(t, ended)
}

// Process is a server in a process of its own.
type Process struct {
	Client
	Cmd   *exec.Cmd
	ended chan struct{}
}

// Spawn runs a built server until the test ends.
func Spawn(t testing.TB, program string, flags ...string) *Process {
	t.Helper()
	log := &logs{}
	p := &Process{Cmd: exec.Command(program, withDefaults(t, flags)...), ended: make(chan struct{})}
	p.Cmd.Stderr = log
	testkit.Must(t, p.Cmd.Start())
	go func() { _ = p.Cmd.Wait(); close(p.ended) }()
	t.Cleanup(func() { p.Signal(os.Kill) })
	p.Client = log.connect(t, p.ended)
	return p
}

// Signal sends a signal and waits for the process to end.
func (p *Process) Signal(signal os.Signal) {
	_ = p.Cmd.Process.Signal(signal)
	p.Wait()
}

// Wait waits for the process to end.
func (p *Process) Wait() { <-p.ended }

// Build builds one of the programs into a folder, and returns its path. It leaves out the debugger's tables, which are slow to link.
func Build(dir, name string) (string, error) {
	program := filepath.Join(dir, name)
	if output, err := exec.Command("go", "build", "-ldflags=-s -w", "-buildvcs=false", "-o", program, "priori/cmd/"+name).CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, output)
	}
	return program, nil
}
