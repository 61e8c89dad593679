package compat

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Metrics checks the name, type and label names of each metric that a new
// server shows. An added label is a break too, as it splits a series in several.
func Metrics(ctx context.Context, released, current Tree) ([]string, error) {
	return lost(ctx, listMetrics, released, current)
}

var (
	typeLine  = regexp.MustCompile(`^# TYPE (\S+) (\w+)`)
	labelPair = regexp.MustCompile(`(\w+)="(?:[^"\\]|\\.)*"`)
)

func listMetrics(ctx context.Context, tree Tree) ([]string, error) {
	text, err := scrape(ctx, tree)
	if err != nil {
		return nil, err
	}
	var promises []string
	var metric string // whose samples are being read
	for line := range strings.Lines(text) {
		if match := typeLine.FindStringSubmatch(line); match != nil {
			metric = match[2] + " " + match[1]
		}
		if !strings.HasPrefix(line, "#") {
			promises = append(promises, metric+"{"+strings.Join(labelNames(line), ",")+"}")
		}
	}
	return promises, nil
}

// labelNames returns a sample's labels, less those that come with the metric's type.
func labelNames(sample string) []string {
	var names []string
	for _, match := range labelPair.FindAllStringSubmatch(sample, -1) {
		if name := match[1]; name != "le" && name != "quantile" {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// scrapeTimeout ends a server that hangs. A sound one needs under a second.
const scrapeTimeout = time.Minute

// scrape starts the tree's server on a free loopback port, and returns its /metrics.
func scrape(ctx context.Context, tree Tree) (string, error) {
	path, err := tree.build(ctx, "server")
	if err != nil {
		return "", err
	}
	ctx, stop := context.WithTimeout(ctx, scrapeTimeout)
	defer stop()
	server := tree.command(ctx, path, "--addr=127.0.0.1:0", "--database="+tree.path("metrics.db"), "--log-format=json")
	log, err := server.StderrPipe()
	if err != nil {
		return "", err
	}
	if err := server.Start(); err != nil {
		return "", err
	}
	defer func() {
		stop()
		_ = server.Wait() // It only says that the server was killed.
	}()
	url, err := announcedURL(log)
	if err != nil {
		return "", err
	}
	// The HTTP metrics have no series until there has been a request.
	if _, err := get(ctx, url+"/healthz"); err != nil {
		return "", err
	}
	return get(ctx, url+"/metrics")
}

// announcedURL reads a server's log until it says where it listens.
func announcedURL(log io.Reader) (string, error) {
	var said strings.Builder
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		var entry struct{ Msg, URL string }
		if json.Unmarshal(lines.Bytes(), &entry) == nil && entry.Msg == "listening" {
			return entry.URL, nil
		}
		fmt.Fprintln(&said, lines.Text())
	}
	return "", fmt.Errorf("the server did not start:\n%s", &said)
}

func get(ctx context.Context, url string) (string, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return "", err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return "", fmt.Errorf("GET %s: %s", url, response.Status)
	}
	body, err := io.ReadAll(response.Body)
	return string(body), err
}
