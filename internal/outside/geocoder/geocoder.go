// Package geocoder looks up addresses with Nominatim's search API, at the operator's rate, and remembers the answers.
package geocoder

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"golang.org/x/time/rate"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
)

// Config is the operator's choice of server. There is no default, and a request cannot change it.
type Config struct {
	URL        string        `name:"geocoder-url" help:"Nominatim server to look up addresses with, such as http://localhost:8088."`
	Rate       float64       `name:"geocoder-rate" default:"1" help:"Most requests a second to the geocoder."`
	Timeout    time.Duration `name:"geocoder-timeout" default:"20s" help:"Time allowed for one request to the geocoder."`
	MaxLookups int           `name:"geocoder-max-lookups" default:"500" help:"Most addresses of one instance that are not in the cache."`
	CacheFile  string        `name:"geocoder-cache" placeholder:"FILE" help:"A file that keeps the addresses found, from one run to the next."`
}

// Validate is called when the flags are parsed.
func (c *Config) Validate() error {
	u, err := url.Parse(c.URL)
	switch {
	case c.URL == "":
		return nil
	case err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https":
		return errors.New("--geocoder-url must be an http or https URL")
	case !(c.Rate > 0) || c.Timeout <= 0 || c.MaxLookups < 1:
		return errors.New("--geocoder-rate, --geocoder-timeout and --geocoder-max-lookups must be above zero")
	}
	return nil
}

// Client is safe for concurrent use. All its searches share one rate and one cache.
type Client struct {
	config  Config
	search  url.URL
	http    *http.Client
	limiter *rate.Limiter
	cache   *cache
}

// New returns a client, or nil if no server is set.
func New(config Config) (*Client, error) {
	if err := config.Validate(); err != nil || config.URL == "" {
		return nil, err
	}
	base, _ := url.Parse(config.URL) // Validate has parsed it.
	if path := strings.TrimSuffix(base.Path, "/"); !strings.HasSuffix(path, "/search") && !strings.HasSuffix(path, "/search.php") {
		base = base.JoinPath("search")
	}
	known, err := openCache(config.CacheFile)
	if err != nil {
		return nil, fmt.Errorf("--geocoder-cache: %w", err)
	}
	// Redirects are not followed, so that only the operator's server is asked.
	client := &http.Client{Timeout: config.Timeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	return &Client{config, *base, client, rate.NewLimiter(rate.Limit(config.Rate), 1), known}, nil
}

// Error is a failure of the geocoder. It wraps a [message.Message], which has neither the server's address nor its key.
type Error struct {
	cause   message.Message
	Timeout bool
}

func (e *Error) Error() string {
	return e.cause.Text + "; the addresses found so far are kept, so try again"
}

func (e *Error) Unwrap() error { return e.cause }

// Match is what was found for an address.
type Match struct {
	Found    bool
	Lat, Lon float64
	// Doubt, if it is not empty, says why this may be the wrong place. DoubtDetail says the same, with a code and values.
	Doubt       string
	DoubtDetail model.Fault `json:",omitzero"`
}

// Locate returns a match for each address. Its errors are [model.Faults] if there are too many, an [*Error], or ctx's.
func (c *Client) Locate(ctx context.Context, addresses []string) ([]Match, error) {
	// A longer text is no address, and could pass a server's limit on a URL.
	const longest = 300
	found, unknown := map[string]Match{}, map[string]bool{}
	for _, address := range addresses {
		if match, known := c.cache.get(keyOf(address)); known || len(address) > longest {
			found[keyOf(address)] = match
		} else {
			unknown[keyOf(address)] = true
		}
	}
	if len(unknown) > c.config.MaxLookups {
		return nil, model.Faults{fault.New("too_many_addresses", "{count} addresses are over the limit of {limit} to look up at once, at {rate} a second; "+
			"send the sheet in parts first, or give coordinates",
			len(unknown), c.config.MaxLookups, c.config.Rate)}
	}
	matches := make([]Match, len(addresses))
	for i, address := range addresses {
		key := keyOf(address)
		if _, done := found[key]; !done {
			match, err := c.lookUp(ctx, address)
			if err != nil {
				return nil, err
			}
			found[key] = match
		}
		matches[i] = found[key]
	}
	return matches, nil
}

func keyOf(address string) string { return strings.ToLower(strings.Join(strings.Fields(address), " ")) }

func (c *Client) lookUp(ctx context.Context, address string) (Match, error) {
	// Another request may have looked it up by now.
	if match, known := c.cache.get(keyOf(address)); known {
		return match, nil
	}
	if err := c.limiter.Wait(ctx); errors.Is(err, context.Canceled) {
		return Match{}, err
	} else if err != nil {
		return Match{}, &Error{message.New("geocoder_rate_too_low", "the geocoder cannot look up so many addresses in time, at {rate} a second", c.config.Rate), true}
	}
	places, err := c.ask(ctx, address)
	if err != nil {
		return Match{}, err
	}
	match := judge(address, places)
	return match, c.cache.put(keyOf(address), match)
}
