package server

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"
)

// healthTimeout is a little more than /readyz gives the database.
const healthTimeout = 4 * time.Second

// checkHealth asks the server at an address whether it is ready. A container runs this, and so needs no HTTP client.
func checkHealth(ctx context.Context, addr string) error {
	address, err := net.ResolveTCPAddr("tcp", addr)
	if err != nil {
		return fmt.Errorf("--addr: %w", err)
	}
	if address.IP == nil || address.IP.IsUnspecified() {
		address.IP = net.IPv4(127, 0, 0, 1)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+address.String()+"/readyz", nil)
	if err != nil {
		return err
	}
	// A transport of its own uses no proxy from the environment.
	client := &http.Client{Transport: &http.Transport{DisableKeepAlives: true}, Timeout: healthTimeout}
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode == http.StatusOK {
		return nil
	}
	const maxShown = 500
	reason, _ := io.ReadAll(io.LimitReader(response.Body, maxShown)) // The status alone will do.
	return fmt.Errorf("/readyz answered %s: %s", response.Status, reason)
}
