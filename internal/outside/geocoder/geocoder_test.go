package geocoder_test

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"priori/internal/outside/geocoder"
	"priori/internal/testkit"
	"priori/internal/testkit/geocodertest"
)

// These tests run against a stand-in, not a real Nominatim.

func client(t *testing.T, url string, change func(*geocoder.Config)) *geocoder.Client {
	t.Helper()
	config := geocoder.Config{URL: url, Rate: 1000, Timeout: 10 * time.Second, MaxLookups: 10}
	change(&config)
	c, err := geocoder.New(config)
	testkit.Must(t, err)
	return c
}

func TestMatchesAreJudged(t *testing.T) {
	c := client(t, geocodertest.Start(t).URL+"/search", func(*geocoder.Config) {})
	for address, doubt := range map[string]string{
		"Mill Lane 12, Ashton": "", "Long Street 99, Ashton": "but not the house", "High Street 3": "Elmham", "Ashton": "only the area",
	} {
		matches, err := c.Locate(t.Context(), []string{address, "Nowhere 1"})
		testkit.Must(t, err)
		if m := matches[0]; !m.Found || m.Lat < 52 || m.Lat > 52.1 || (m.Doubt == "") != (doubt == "") || !strings.Contains(m.Doubt, doubt) || matches[1].Found {
			t.Errorf("%s: got %+v, want the doubt %q", address, matches, doubt)
		}
	}
}

func TestAnAddressIsAskedForOnce(t *testing.T) {
	server, path := geocodertest.Start(t), filepath.Join(t.TempDir(), "addresses")
	for range 2 {
		c := client(t, server.URL, func(c *geocoder.Config) { c.CacheFile = path })
		for range 2 {
			matches, err := c.Locate(t.Context(), []string{"Yard Road 1, Ashton", "yard road  1, ashton", "Nowhere 1"})
			if err != nil || matches[1].Lon != 5 {
				t.Fatalf("got %+v, %v", matches, err)
			}
		}
	}
	if got := server.Requests.Load(); got != 2 {
		t.Errorf("%d requests for 2 addresses", got)
	}
}

func TestTheRateHolds(t *testing.T) {
	server := geocodertest.Start(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	_, err := client(t, server.URL, func(c *geocoder.Config) { c.Rate = 0.001 }).Locate(ctx, []string{"a", "b"})
	if e, ok := errors.AsType[*geocoder.Error](err); !ok || !e.Timeout || server.Requests.Load() != 1 {
		t.Errorf("got %v after %d requests, want a timeout after 1", err, server.Requests.Load())
	}
}

func TestFailuresAndLimits(t *testing.T) {
	server := geocodertest.Start(t)
	c := client(t, server.URL+"?key=secret", func(c *geocoder.Config) { c.MaxLookups = 1 })
	if _, err := c.Locate(t.Context(), []string{"a", "b"}); err == nil || !strings.Contains(err.Error(), "over the limit of 1") || server.Requests.Load() > 0 {
		t.Errorf("got %v", err)
	}
	if _, err := c.Locate(t.Context(), []string{"fail"}); err == nil || !strings.Contains(err.Error(), "status 403") || strings.Contains(err.Error(), "secret") {
		t.Errorf("got %v", err)
	}
	if none, err := geocoder.New(geocoder.Config{}); none != nil || err != nil {
		t.Errorf("with no URL there is %v, %v", none, err)
	}
}
