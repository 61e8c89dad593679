//go:build linux

package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"priori/internal/service/plans"
	"priori/internal/testkit"
	"priori/internal/testkit/pgtest"
	"priori/internal/testkit/servertest"
)

var newFormat = flag.Int("new-format", 0, "write this build's databases to testdata, as the store format of this number")

const (
	fixtureCustomers = `customer,lat,lon,demand,window,probability,Name,Address,Phone,Notes
depot,52.00,5.00,,06:00-16:00,,,,,
a,52.01,5.00,1,08:00-10:00,0.5,Café Noord,1 Mill Lane,0123 456789,Back door
b,52.02,5.00,1,,0.9,,2 Mill Lane,,
c,51.99,5.00,1,09:00-12:00,0.7,,3 Dyke Road,,
d,51.98,5.00,1,,1,,4 Dyke Road,,
`
	fixtureOrders = `{"date":"2026-03-02","repair":%q,"orders":[{"customer":"a","demand":2.5},{"customer":"b"},{"customer":"c"},
		{"customer":"new","demand":0.5,"lat":51.97,"lon":5,"metadata":{"phone":"0123 987654"}}]}`
)

func TestWriteNewFormat(t *testing.T) {
	if *newFormat == 0 {
		t.Skip("it runs once, with -new-format, for a release that changes the store")
	}
	for kind, empty := range pgtest.Databases {
		database, name := empty(t), fmt.Sprintf("testdata/format-%d.%s", *newFormat, kind)
		// The links must still open when later releases are tested.
		flags := []string{"--database", database, "--api-keys=ann:secret", "--node=node", "--lease=1s", "--link-lifetime=876000h"}
		whole := servertest.Spawn(t, program, flags...)
		c := whole.With("Authorization", "Bearer secret")
		completed := c.With("Idempotency-Key", "first").Submit("wait=1m&capacity=3", fixtureCustomers)
		cancelled := underWay(c, "time_limit=1m")
		c.Do("POST "+cancelled.Path()+"/cancel", nil).Want(http.StatusOK)
		running := underWay(c, "time_limit=4s")
		whole.Signal(os.Kill)

		api := servertest.Spawn(t, program, append(flags, "--role=api")...)
		c = api.With("Authorization", "Bearer secret")
		// SQLite keeps an instance of this size in chunks.
		large := testkit.Town(8, 1)
		large.Metadata = fmt.Appendf(nil, "%q", strings.Repeat(".", 1<<20))
		paths := savePlans(c, completed, large)
		for _, job := range []servertest.Job{completed, cancelled, running, c.Submit("time_limit=1s", large)} {
			paths = append(paths, job.Path(), job.Path()+"/instance")
		}
		writeReplies(c, name+".replies.json", paths)
		api.Signal(syscall.SIGTERM)
		writeDatabase(t, name, database)
	}
}

// savePlans stores a plan with versions and days, and one with a large instance. It returns the paths that show them.
func savePlans(c servertest.Client, job servertest.Job, large any) []string {
	create := func(path string, body any) servertest.Reply { return c.Do("POST "+path, body).Want(http.StatusCreated) }
	plan := create("/v1/plans", map[string]string{"name": "Spring", "job": job.ID}).Header.Get("Location")
	c.With("If-Match", `"1"`).Do("PUT "+plan, `{"routes":[{"name":"all","stops":["a","b","c","d"]}]}`).Want(http.StatusOK, `"rule":"capacity"`)
	c.With("If-Match", `"2"`, "Idempotency-Key", "third").Do("PUT "+plan, `{"pinned":["a"],"routes":[{"name":"north","stops":["a","b"]},{"name":"south","stops":["c","d"]}],
		"settings":{"page":{"rates":{"km":"0,4"}}},"current_routes":[{"name":"old","stops":["d","a"]}]}`).Want(http.StatusOK)
	other := create("/v1/plans", map[string]any{"instance": large, "routes": []any{}}).Header.Get("Location")
	paths := []string{"/v1/plans", other, other + "/instance", plan, plan + "/versions", plan + "/instance", plan + "/days", plan + "?version=1", plan + "?version=2", plan + "/instance?version=1"}
	for _, repair := range []string{"none", "minimal"} {
		var day plans.Day
		create(plan+"/days", fmt.Sprintf(fixtureOrders, repair)).Into(&day)
		paths = append(paths, plan+"/days/"+day.ID, day.Links[0].URL+"?format=csv", day.PrintLink+"?format=csv")
	}
	return paths
}

func writeReplies(c servertest.Client, file string, paths []string) {
	var lines []string
	for _, path := range paths {
		reply := c.Do("GET "+path, nil).Want(http.StatusOK)
		var value any = reply.Text
		if !strings.HasSuffix(path, "csv") {
			var object map[string]any
			reply.Into(&object)
			delete(object, "metadata") // That is the large instance's padding.
			value = object
		}
		text, err := json.Marshal(value)
		testkit.Must(c.T, err)
		lines = append(lines, fmt.Sprintf("%q: %s", path, text))
	}
	testkit.Must(c.T, os.WriteFile(file, []byte("{\n"+strings.Join(lines, ",\n")+"\n}\n"), 0o600))
}

// notSQL matches a dump's comments, and its commands to psql.
var notSQL = regexp.MustCompile(`(?m)^(--|\\).*\n`)

func writeDatabase(t *testing.T, name, database string) {
	data, err := os.ReadFile(database)
	suffix := ".db.gz"
	if strings.HasPrefix(database, "postgres://") {
		data, err = exec.CommandContext(t.Context(), "pg_dump", "--inserts", "--no-owner", database).Output()
		data, suffix = notSQL.ReplaceAll(data, nil), ".sql.gz"
	}
	testkit.Must(t, err)
	var zipped bytes.Buffer
	writer := gzip.NewWriter(&zipped)
	_, err = writer.Write(data)
	testkit.Must(t, err)
	testkit.Must(t, writer.Close())
	testkit.Must(t, os.WriteFile(name+suffix, zipped.Bytes(), 0o600))
}
