package page_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"priori/api/internal/page"
)

func TestTilesAreChecked(t *testing.T) {
	for address, valid := range map[string]bool{
		"": true,
		"https://tiles.example.com/{z}/{x}/{y}.png?key=k": true,
		"http://localhost:8081/{z}/{y}/{x}":               true,
		"https://tiles.example.com/{z}/{x}.png":           false,
		"https://{s}.example.com/{z}/{x}/{y}.png":         false,
		"https://example.com;script-src/{z}/{x}/{y}":      false,
		"https://me:secret@example.com/{z}/{x}/{y}":       false,
		"tiles/{z}/{x}/{y}.png":                           false,
	} {
		if err := (page.Tiles{URL: address}).Validate(); (err == nil) != valid {
			t.Errorf("%q: %v", address, err)
		}
	}
}

func TestPolicyAllowsImagesOnlyFromTheTilesHost(t *testing.T) {
	for address, want := range map[string]string{
		"": "img-src 'self';",
		"https://tiles.example.com/streets/{z}/{x}/{y}.png": "img-src 'self' https://tiles.example.com;",
	} {
		reply := httptest.NewRecorder()
		page.Handler(page.Tiles{URL: address}).ServeHTTP(reply, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/", nil))
		if got := reply.Header().Get("Content-Security-Policy"); !strings.Contains(got, want) {
			t.Errorf("with the tiles %q, the policy is %s", address, got)
		}
	}
}
