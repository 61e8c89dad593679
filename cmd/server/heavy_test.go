//go:build linux

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

// statusMB reads one of a process's figures for memory, or returns 0 if it is gone.
func statusMB(pid int, field string) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := regexp.MustCompile(field + `:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0
	}
	kilobytes, _ := strconv.ParseFloat(string(match[1]), 64)
	return kilobytes / 1024
}

// heavyLoad is the requests that cost a server most.
type heavyLoad struct {
	b       *testing.B
	url     string
	refused atomic.Int64
}

// post tries again after each 503, as Retry-After says, for at most five minutes.
func (h *heavyLoad) post(path string, body []byte, want int) {
	for deadline := time.Now().Add(5 * time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Second) {
		status, reply := call(http.MethodPost, h.url+path, "", body)
		if status == want {
			return
		}
		if status != http.StatusServiceUnavailable {
			h.b.Errorf("POST %s: status %d, want %d: %.300s", path, status, want, reply)
			return
		}
		h.refused.Add(1)
	}
	h.b.Errorf("POST %s was never served", path)
}

func asJSON(value any) []byte {
	body, _ := json.Marshal(value)
	return body
}

// evaluations sends a long id in many stops, and a route that takes many seconds to price, for which it does not wait.
func (h *heavyLoad) evaluations() {
	instance := "customer,x,y\ndepot,0,0\n" + strings.Repeat("x", 5000) + ",1,1\n"
	h.post("/v1/evaluations", asJSON(map[string]string{"instance": instance, "plan": "Route #1:" + strings.Repeat(" 1", 10_000)}), http.StatusRequestEntityTooLarge)

	ctx, cancel := context.WithTimeout(h.b.Context(), time.Second)
	defer cancel()
	request, _ := http.NewRequestWithContext(ctx, http.MethodPost, h.url+"/v1/evaluations?probability=0.0001", bytes.NewReader(servertest.LongRoute(45_000)))
	if response, err := client.Do(request); err == nil {
		response.Body.Close()
	}
}

// histories sends one with too many customers, and the largest that the limits allow.
func (h *heavyLoad) histories(tooMany, largest []byte) {
	h.post("/v1/probabilities", tooMany, http.StatusRequestEntityTooLarge)
	h.post("/v1/probabilities", largest, http.StatusOK)
}

// drivers asks for a day from a dozen clients at once, and returns how long each took.
func (h *heavyLoad) drivers(job servertest.Job) []time.Duration {
	times := make([]time.Duration, 12)
	inParallel(len(times), len(times), func(i int) {
		began := time.Now()
		h.post(job.Path()+"/day", []byte(`{"present":["c1"]}`), http.StatusOK)
		times[i] = time.Since(began)
	})
	return times
}

// BenchmarkHeavyTraffic sends 24 jobs of 63 MB at once, with the costliest evaluations and histories.
// Until all have been served it times small jobs, and days of an earlier job of 63 MB.
func BenchmarkHeavyTraffic(b *testing.B) {
	const uploads, options = 24, "time_limit=2s"
	matrix := servertest.MatrixJSON(3000)
	tooMany := asJSON(map[string]string{"history": string(servertest.History(3_000_000, 3_000_000))})
	largest := asJSON(map[string]string{"history": string(servertest.History(2_000_000, 50_000))})
	onEachDatabase(b, func(b *testing.B, flags ...string) {
		server := servertest.Spawn(b, program, flags...)
		h, pid := &heavyLoad{b: b, url: server.URL}, server.Cmd.Process.Pid
		planned := server.Submit(options+"&wait=1m", matrix)
		cold := h.drivers(planned)

		var heavy, timing sync.WaitGroup
		began := time.Now()
		for range uploads {
			heavy.Go(func() { h.post("/v1/jobs?"+options, matrix, http.StatusAccepted) })
		}
		heavy.Go(h.evaluations)
		heavy.Go(func() { h.histories(tooMany, largest) })
		loaded, served := context.WithCancel(b.Context())
		repeat := func(pause time.Duration, do func()) {
			timing.Go(func() {
				for ; loaded.Err() == nil; time.Sleep(pause) {
					do()
				}
			})
		}
		var firstPlans, days, dozens []time.Duration
		repeat(250*time.Millisecond, func() {
			id, took := timeFirstPlan(b, server.URL, testkit.Town(150, uint64(len(firstPlans))))
			firstPlans = append(firstPlans, took)
			call(http.MethodDelete, server.URL+"/v1/jobs/"+id, "", nil)
		})
		repeat(200*time.Millisecond, func() {
			began := time.Now()
			h.post(planned.Path()+"/day", []byte(`{"present":["c1"]}`), http.StatusOK)
			days = append(days, time.Since(began))
		})
		repeat(10*time.Second, func() { dozens = append(dozens, h.drivers(planned)...) })
		withStages := 0.0
		repeat(50*time.Millisecond, func() {
			total := statusMB(pid, "VmRSS")
			for _, child := range children(server) {
				// Until it has its own program, a child shows its parent's memory.
				if command, _ := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", child)); bytes.Contains(command, []byte("long-stage")) {
					total += statusMB(child, "RssAnon")
				}
			}
			withStages = max(withStages, total)
		})
		heavy.Wait()
		b.ReportMetric(time.Since(began).Seconds(), "s")
		served()
		timing.Wait()
		drain(b, server)

		b.ReportMetric(statusMB(pid, "VmHWM"), "peak-MB")
		b.ReportMetric(withStages, "with-long-stages-MB")
		b.ReportMetric(float64(h.refused.Load()), "503s")
		b.ReportMetric(percentile(firstPlans, 0.5), "plan-p50-ms")
		b.ReportMetric(percentile(firstPlans, 0.95), "plan-p95-ms")
		b.ReportMetric(percentile(days, 0.5), "day-p50-ms")
		b.ReportMetric(percentile(days, 0.95), "day-p95-ms")
		b.ReportMetric(percentile(dozens, 0.95), "dozen-p95-ms")
		b.ReportMetric(percentile(cold, 1), "cold-dozen-ms")
	})
}
