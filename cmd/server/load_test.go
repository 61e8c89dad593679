//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/internal/testkit/pgtest"
	"priori/internal/testkit/servertest"
)

// The load benchmarks run a real server on loopback. Each is a fixed amount of
// work, so run them with -benchtime 1x.

func onEachDatabase(b *testing.B, run func(b *testing.B, flags ...string)) {
	b.Helper()
	for _, kind := range []string{"sqlite", "postgres"} {
		b.Run(kind, func(b *testing.B) {
			run(b, "--log-level=info", "--database", pgtest.Databases[kind](b), fmt.Sprint("--addr=127.0.0.1:", pgtest.FreePort(b)))
		})
	}
}

var client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 100, DisableCompression: true}, Timeout: time.Minute}

// call is a request without the check against the spec, which would cost more than the request.
func call(method, url, key string, body []byte) (status int, reply []byte) {
	request, _ := http.NewRequest(method, url, bytes.NewReader(body))
	request.Header.Set("Idempotency-Key", key)
	response, err := client.Do(request)
	if err != nil {
		return 0, nil
	}
	defer response.Body.Close()
	if reply, err = io.ReadAll(response.Body); err != nil {
		return 0, nil
	}
	return response.StatusCode, reply
}

// submit retries until a job is accepted, for at most a minute, and returns its id.
func submit(b *testing.B, url, key string, instance any) string {
	body, _ := json.Marshal(instance)
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		var job struct{ ID string }
		if status, reply := call(http.MethodPost, url, key, body); status == http.StatusAccepted && json.Unmarshal(reply, &job) == nil {
			return job.ID
		}
	}
	b.Error("a job was never accepted")
	return ""
}

// inParallel calls do for each number below count, from so many clients.
func inParallel(clients, count int, do func(int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for range clients {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	group.Wait()
}

func percentile(times []time.Duration, share float64) float64 {
	slices.Sort(times)
	return times[int(share*float64(len(times)-1))].Seconds() * 1000
}

func residentMB(p *servertest.Process) float64 { return statusMB(p.Cmd.Process.Pid, "VmRSS") }

func drain(b *testing.B, p *servertest.Process) {
	b.Helper()
	for deadline := time.Now().Add(5 * time.Minute); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		if strings.Contains(p.Do("GET /v1/jobs?limit=1&status=queued", nil).Text, "[]") && strings.Contains(p.Do("GET /v1/jobs?limit=1&status=running", nil).Text, `"jobs":[]`) {
			return
		}
	}
	b.Fatal("some jobs never ended")
}

// timeFirstPlan posts a job and polls it until it has a plan.
func timeFirstPlan(b *testing.B, url string, instance any) (id string, took time.Duration) {
	began := time.Now()
	id = submit(b, url+"/v1/jobs", "", instance)
	for ; time.Since(began) < time.Minute; time.Sleep(5 * time.Millisecond) {
		if _, reply := call(http.MethodGet, url+"/v1/jobs/"+id, "", nil); bytes.Contains(reply, []byte(`"stops"`)) {
			break
		}
	}
	return id, time.Since(began)
}

// BenchmarkFirstPlan posts 300-location jobs while every long worker is busy.
func BenchmarkFirstPlan(b *testing.B) {
	onEachDatabase(b, func(b *testing.B, flags ...string) {
		server := servertest.Spawn(b, program, append(flags, "--long-workers=2")...)
		for seed := range uint64(2) {
			server.Proving(server.Submit("time_limit=5m", testkit.Town(150, seed)))
		}
		var times []time.Duration
		for seed := range uint64(60) {
			_, took := timeFirstPlan(b, server.URL, testkit.Town(150, seed))
			times = append(times, took)
			time.Sleep(100 * time.Millisecond)
		}
		b.ReportMetric(percentile(times, 0.5), "p50-ms")
		b.ReportMetric(percentile(times, 0.95), "p95-ms")
	})
}

// BenchmarkPolling stores 10,000 jobs and gets random ones, whole, at 3,000 a
// second. A request's time counts from when it was due, so falling behind shows.
func BenchmarkPolling(b *testing.B) {
	const stored, rate, seconds = 10_000, 3000, 10
	onEachDatabase(b, func(b *testing.B, flags ...string) {
		server := servertest.Spawn(b, program, flags...)
		idle, ids := residentMB(server), make([]string, stored)
		memory := make([]float64, 2)
		for half := range memory {
			inParallel(16, stored/2, func(i int) {
				ids[2*i+half] = submit(b, server.URL+"/v1/jobs?exact=false&method=savings&wait=1m", "", testkit.Town(20, uint64(i)))
			})
			memory[half] = residentMB(server)
		}
		times, began := make([]time.Duration, rate*seconds), time.Now()
		inParallel(50, len(times), func(i int) {
			due := began.Add(time.Duration(i) * time.Second / rate)
			time.Sleep(time.Until(due))
			if status, _ := call(http.MethodGet, server.URL+"/v1/jobs/"+ids[rand.IntN(stored)], "", nil); status != http.StatusOK {
				b.Errorf("status %d", status)
			}
			times[i] = time.Since(due)
		})
		b.ReportMetric(float64(len(times))/time.Since(began).Seconds(), "requests/s")
		b.ReportMetric(percentile(times, 0.99), "p99-ms")
		b.ReportMetric(idle, "idle-MB")
		b.ReportMetric(memory[0], "MB-after-5000")
		b.ReportMetric(memory[1], "MB-after-10000")
		b.ReportMetric(residentMB(server), "MB-after-polling")
	})
}

// BenchmarkKills posts 1,000 small jobs from 50 clients while the server is killed 20 times.
func BenchmarkKills(b *testing.B) {
	const jobs, kills = 1000, 20
	onEachDatabase(b, func(b *testing.B, flags ...string) {
		server := servertest.Spawn(b, program, flags...)
		url, ids, began := server.URL, make([]string, jobs), time.Now()
		var posting sync.WaitGroup
		posting.Go(func() {
			inParallel(50, jobs, func(i int) {
				// The posts are spread over the kills, and the largest jobs need the long stage.
				time.Sleep(rand.N(time.Second))
				ids[i] = submit(b, url+"/v1/jobs", fmt.Sprint(i), testkit.Town(5+i%10, uint64(i)))
			})
		})
		for range kills {
			time.Sleep(100*time.Millisecond + rand.N(800*time.Millisecond))
			server.Signal(os.Kill)
			server = servertest.Spawn(b, program, flags...)
		}
		posting.Wait()
		drain(b, server)
		var solved []string
		for cursor := ""; ; {
			var page struct{ Jobs []servertest.Job }
			server.Do("GET /v1/jobs?limit=500"+cursor, nil).Into(&page)
			if len(page.Jobs) == 0 {
				break
			}
			for _, job := range page.Jobs {
				solved, cursor = append(solved, job.ID), "&cursor="+job.ID
				if !job.Optimal {
					b.Errorf("job %s is %s: %s", job.ID, job.Status, job.Error)
				}
			}
		}
		slices.Sort(ids)
		if !slices.Equal(ids, slices.Sorted(slices.Values(solved))) {
			b.Errorf("%d jobs are stored, and they are not the %d accepted", len(solved), len(ids))
		}
		b.ReportMetric(time.Since(began).Seconds(), "s")
		b.ReportMetric(residentMB(server), "MB-after")
	})
}
