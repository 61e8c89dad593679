//go:build linux

package main

import (
	"fmt"
	"log"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/internal/testkit/pgtest"
	"priori/internal/testkit/servertest"
)

// program is the built server. These tests kill it, so it cannot share their process.
var program string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "priori")
	if err == nil {
		program, err = servertest.Build(dir, "server")
	}
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	testkit.RunAtOnce(8)
	m.Run()
}

// children returns the processes that a server has started.
func children(p *servertest.Process) (pids []int) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", p.Cmd.Process.Pid))
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		for field := range strings.FieldsSeq(string(text)) {
			pid, _ := strconv.Atoi(field)
			pids = append(pids, pid)
		}
	}
	return pids
}

// underWay returns a job whose long stage has stored its first report.
func underWay(c servertest.Client, query string) servertest.Job {
	return c.Proving(c.Submit("threads=1&"+query, testkit.Town(80, 1)))
}

// limit is the time limit of a job that a test interrupts.
const limit = 3 * time.Second

// interrupt starts a job and causes a fault in its long stage. The function that it
// returns checks that the job ends as if nothing had happened to it, and returns it.
func interrupt(c servertest.Client, fault func()) (before servertest.Job, resumes func(servertest.Client) servertest.Job) {
	before = underWay(c, fmt.Sprint("time_limit=", limit))
	fault()
	interrupted := time.Now()
	return before, func(c servertest.Client) servertest.Job {
		c.T.Helper()
		after := c.Ended(before)
		if after.FinishedAt.Before(interrupted) {
			c.T.Error("the job ended before the fault")
		}
		if after.Reason() != "time_limit" || after.Plan.ExpectedDistance > before.Plan.ExpectedDistance || after.LowerBound < before.LowerBound ||
			after.Statistics.Seconds <= before.Statistics.Seconds || !after.StartedAt.Equal(*before.StartedAt) {
			c.T.Errorf("went from %+v to %s with %+v", before.Summary, after.Reason(), after.Summary)
		}
		return after
	}
}

// usesItsTime checks that the job which a scenario interrupts runs for its whole limit. The solver keeps back time to
// check its last plan, and keeps back too much if a busy machine paused the check before. So a scenario has three tries.
func usesItsTime(t *testing.T, scenario func() servertest.Job) {
	t.Helper()
	var used []float64
	for range 3 {
		seconds := scenario().Statistics.Seconds
		if seconds >= limit.Seconds() {
			return
		}
		used = append(used, seconds)
	}
	t.Errorf("jobs with a limit of %v ended after %v seconds", limit, used)
}

// The lease is an hour, so the job cannot be waiting for it to run out.
func TestRestartResumesAtOnce(t *testing.T) {
	t.Parallel()
	for kind, empty := range pgtest.Databases {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			usesItsTime(t, func() servertest.Job {
				flags := []string{"--database", empty(t), "--lease=1h", "--node=only"}
				first := servertest.Spawn(t, program, flags...)
				var orphans []int
				var fresh servertest.Job
				_, resumes := interrupt(first.Client, func() {
					orphans, fresh = children(first), first.Submit("", testkit.Town(5, 1))
					first.Signal(os.Kill)
				})
				second := servertest.Spawn(t, program, flags...)
				ended := resumes(second.Client)
				if second.Ended(fresh).Reason() != "optimal" {
					t.Error("the job accepted just before the kill was not solved")
				}
				testkit.Eventually(t, "the orphaned long stage to stop", func() bool {
					status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", orphans[0]))
					return err != nil || strings.Contains(string(status), "zombie")
				})
				return ended
			})
		})
	}
}

func TestAnotherWorkerTakesOver(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		signal syscall.Signal
		lease  string
	}{"killed": {syscall.SIGKILL, "2s"}, "frozen": {syscall.SIGSTOP, "2s"}, "stopped": {syscall.SIGTERM, "1h"}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			usesItsTime(t, func() servertest.Job {
				database := pgtest.New(t).URL
				node := func(role string) *servertest.Process {
					return servertest.Spawn(t, program, "--database", database, "--role", role, "--lease", c.lease)
				}
				api, workers := node("api"), []*servertest.Process{node("worker"), node("worker")}
				workers[0].Do("GET /readyz", nil).Want(http.StatusOK)
				var busy *servertest.Process
				_, resumes := interrupt(api.Client, func() {
					busy = workers[min(len(children(workers[1])), 1)]
					testkit.Must(t, busy.Cmd.Process.Signal(c.signal))
				})
				ended := resumes(api.Client)
				// A frozen worker wakes with a result of its own, which must go nowhere.
				_ = busy.Cmd.Process.Signal(syscall.SIGCONT)
				busy.Signal(syscall.SIGTERM)
				if again := api.Ended(ended); again.Statistics.Seconds != ended.Statistics.Seconds || c.signal != syscall.SIGKILL && !busy.Cmd.ProcessState.Success() {
					t.Errorf("the first worker ended with %v, and left %+v", busy.Cmd.ProcessState, again.Summary)
				}
				return ended
			})
		})
	}
}

func TestAnyNodeCancels(t *testing.T) {
	t.Parallel()
	database := pgtest.New(t).URL
	worker, api := servertest.Spawn(t, program, "--database", database), servertest.Spawn(t, program, "--database", database, "--role=api")
	api.Do("POST "+underWay(worker.Client, "time_limit=1h").Path()+"/cancel", nil).Want(http.StatusOK, `"routes"`)
	testkit.Eventually(t, "the long stage to stop", func() bool { return len(children(worker)) == 0 })
}

func TestLongStageCrashes(t *testing.T) {
	t.Parallel()
	server := servertest.Spawn(t, program)
	crash := func() {
		for _, pid := range children(server) {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
	}
	usesItsTime(t, func() servertest.Job {
		_, resumes := interrupt(server.Client, crash)
		ended := resumes(server.Client)
		if warnings := fmt.Sprint(ended.Warnings); !strings.Contains(warnings, "the long stage crashed") {
			t.Errorf("warnings: %s", warnings)
		}
		return ended
	})
	job := server.Until(server.Submit("time_limit=1h", testkit.Town(80, 1)), "the job to fail", func(j servertest.Job) bool { crash(); return j.FinishedAt != nil })
	if job.Status != "failed" || job.Plan == nil || !strings.Contains(job.Error, "keeps crashing") {
		t.Errorf("%s with %+v", job.Status, job.Summary)
	}
}

func TestMemoryOverrunKeepsThePlan(t *testing.T) {
	t.Parallel()
	job := servertest.Spawn(t, program, "--memory-limit=1").Submit("time_limit=2s&wait=1m", testkit.Town(80, 1))
	if job.Plan == nil || !strings.Contains(fmt.Sprint(job.Warnings), "went over its memory limit") {
		t.Errorf("%s with %+v", job.Status, job.Summary)
	}
}

func TestLostDatabase(t *testing.T) {
	t.Parallel()
	cluster := pgtest.New(t)
	server := servertest.Spawn(t, program, "--database", cluster.URL, "--lease=2s")
	usesItsTime(t, func() servertest.Job {
		job, resumes := interrupt(server.Client, cluster.Stop)
		for _, line := range []string{"GET /readyz", "GET " + job.Path(), "POST /v1/jobs"} {
			server.Do(line, testkit.Town(5, 1)).Want(http.StatusServiceUnavailable, "the database is unavailable")
		}
		server.Do("GET /healthz", nil).Want(http.StatusOK)
		server.Do("GET /metrics", nil).Want(http.StatusOK, "priori_database_up 0")
		cluster.Start()
		testkit.Eventually(t, "readiness", func() bool { return server.Do("GET /readyz", nil).StatusCode == http.StatusOK })
		return resumes(server.Client)
	})
	server.Ended(server.Submit("", testkit.Town(5, 1)))
}

func TestWithNoLPLibrary(t *testing.T) {
	t.Setenv("PRIORI_CLP_LIBRARY", "/none")
	t.Setenv("PRIORI_HIGHS_LIBRARY", "/none")
	server := servertest.Spawn(t, program)
	server.Do("POST /v1/jobs?wait=1m", testkit.Town(15, 1)).Want(http.StatusAccepted, `"optimal":true`)
	const advice = "install coinor-libclp1"
	job := server.Until(server.Submit("time_limit=1h&threads=1", testkit.Town(50, 1)), "the warning", func(j servertest.Job) bool {
		return strings.Contains(fmt.Sprint(j.Warnings), advice)
	})
	server.Do("POST "+job.Path()+"/cancel", nil).Want(http.StatusOK, `"routes"`, advice)
}

func TestRefusesToServeStrangers(t *testing.T) {
	t.Parallel()
	cmd := exec.CommandContext(t.Context(), program, "--database", filepath.Join(t.TempDir(), "db"))
	cmd.Env = append(os.Environ(), "PRIORI_ADDR=0.0.0.0:0")
	if output, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(output), "--allow-no-keys") {
		t.Errorf("%v: %s", err, output)
	}
}
