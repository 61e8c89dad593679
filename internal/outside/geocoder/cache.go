package geocoder

import (
	"bufio"
	"encoding/json"
	"errors"
	"os"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
)

const (
	// mostAddresses take about 30 MB at the most.
	mostAddresses = 50_000
	// Maps get corrected, so an answer is asked for again after a time: sooner if it was none, or a doubtful one.
	keepFound, keepDoubtful = 180 * 24 * time.Hour, 24 * time.Hour
)

// entry is an answer, and a line of the cache's file.
type entry struct {
	Address string
	At      time.Time
	Match
}

// cache holds answers in memory and, if it has a path, adds each to a file.
type cache struct {
	entries *lru.Cache[string, entry]
	path    string
}

func openCache(path string) (*cache, error) {
	entries, err := lru.New[string, entry](mostAddresses)
	c := &cache{entries, path}
	if err != nil || path == "" {
		return c, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	for lines.Scan() {
		// A crash may have cut a line short. An address whose doubt was stored without a code is looked up again.
		if e := (entry{}); json.Unmarshal(lines.Bytes(), &e) == nil && (e.Doubt == "" || e.DoubtDetail.Code != "") {
			entries.Add(e.Address, e)
		}
	}
	return c, lines.Err()
}

func (c *cache) get(address string) (Match, bool) {
	e, known := c.entries.Get(address)
	keep := keepFound
	if !e.Found || e.Doubt != "" {
		keep = keepDoubtful
	}
	return e.Match, known && time.Since(e.At) < keep
}

func (c *cache) put(address string, match Match) error {
	e := entry{address, time.Now(), match}
	c.entries.Add(address, e)
	if c.path == "" {
		return nil
	}
	file, err := os.OpenFile(c.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(file).Encode(e), file.Close())
}
