package deploy

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"priori/internal/service/longstage"
	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

func TestMain(m *testing.M) {
	longstage.Main()
	m.Run()
}

func read(t *testing.T, patterns ...string) string {
	t.Helper()
	var all strings.Builder
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("no %s", pattern)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			testkit.Must(t, err)
			all.Write(text)
		}
	}
	return all.String()
}

func promtool(t *testing.T, input string, args ...string) {
	t.Helper()
	if _, err := exec.LookPath("promtool"); err != nil {
		testkit.Lacking(t, "promtool (the prometheus package)")
	}
	cmd := exec.CommandContext(t.Context(), "promtool", args...)
	cmd.Stdin = strings.NewReader(input)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("promtool %v: %v\n%s", args, err, output)
	}
}

func TestPrometheusFiles(t *testing.T) {
	promtool(t, "", "check", "config", "prometheus/prometheus.yml")
	promtool(t, "", "test", "rules", "prometheus/alerts_test.yml")

	// The dashboard's queries are checked as rules.
	var dashboard struct {
		Panels []struct{ Targets []struct{ Expr string } }
	}
	testkit.Must(t, json.Unmarshal([]byte(read(t, "grafana/dashboard.json")), &dashboard))
	rules := "groups:\n- name: dashboard\n  rules:\n"
	for i, panel := range dashboard.Panels {
		for j, target := range panel.Targets {
			rules += fmt.Sprintf("  - {record: panel_%d_%d, expr: %q}\n", i, j, target.Expr)
		}
	}
	path := filepath.Join(t.TempDir(), "rules.yml")
	testkit.Must(t, os.WriteFile(path, []byte(rules), 0o600))
	promtool(t, "", "check", "rules", path)
}

func TestQueriesAndDocsNameRealMetrics(t *testing.T) {
	c := servertest.Start(t)
	c.Do("GET /healthz", nil)
	metrics := c.Do("GET /metrics", nil).Want(http.StatusOK).Text
	queries, docs := read(t, "grafana/dashboard.json", "prometheus/alerts.yml"), read(t, "../docs/operations.md")
	for _, name := range regexp.MustCompile(`\bpriori_\w+`).FindAllString(queries+docs, -1) {
		if !regexp.MustCompile(`(?m)^(# TYPE )?` + name + `[ {]`).MatchString(metrics) {
			t.Errorf("there is no metric %s", name)
		}
	}
	for _, match := range regexp.MustCompile(`by \((?:le, )?(\w+)|\{(\w+)=`).FindAllStringSubmatch(queries, -1) {
		// Prometheus itself gives a target the labels job and app.
		label := match[1] + match[2]
		if label != "job" && label != "app" && !strings.Contains(metrics, label+`="`) {
			t.Errorf("no metric has the label %s", label)
		}
	}
	for _, match := range regexp.MustCompile(`# TYPE (priori_\w+)`).FindAllStringSubmatch(metrics, -1) {
		if !strings.Contains(docs, match[1]) {
			t.Errorf("%s is not in the docs", match[1])
		}
	}
	promtool(t, metrics, "check", "metrics")
}

func TestManifestsSetRealFlags(t *testing.T) {
	program, err := servertest.Build(t.TempDir(), "server")
	testkit.Must(t, err)
	help, err := exec.CommandContext(t.Context(), program, "--help").Output()
	testkit.Must(t, err)
	for _, variable := range regexp.MustCompile(`PRIORI_\w+`).FindAllString(read(t, "compose.yaml", "kubernetes/*.yaml", "../Dockerfile"), -1) {
		if !strings.Contains(string(help), "$"+variable+")") {
			t.Errorf("the server has no setting %s", variable)
		}
	}
	for _, file := range []string{"compose.yaml", "../Dockerfile"} {
		check := regexp.MustCompile(`(?m)^.*CMD.*server"?, "?(--[a-z-]+)`).FindStringSubmatch(read(t, file))
		if check == nil || !strings.Contains(string(help), check[1]+" ") {
			t.Errorf("%s has no health check that the server knows: %v", file, check)
		}
	}
	docs := read(t, "../docs/operations.md")
	for _, flag := range regexp.MustCompile(`(?m)^ +(--[a-z-]+)[= ]`).FindAllStringSubmatch(string(help), -1) {
		if !strings.Contains(docs, "`"+flag[1]+"`") {
			t.Errorf("%s is not in the docs", flag[1])
		}
	}
}
