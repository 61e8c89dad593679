// Package geocodertest is a stand-in for Nominatim's search, made from its documentation.
package geocodertest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
)

// Server knows a few made-up addresses.
type Server struct {
	URL      string
	Requests atomic.Int64
}

func place(lat, lon float64, rank int, name string) string {
	return fmt.Sprintf(`{"place_id":1,"lat":"%v","lon":"%v","place_rank":%d,"importance":0.2,"display_name":%q}`, lat, lon, rank, name)
}

var answers = map[string][]string{
	"Yard Road 1, Ashton":    {place(52, 5, 30, "1, Yard Road, Ashton")},
	"Mill Lane 12, Ashton":   {place(52.01, 5.02, 30, "12, Mill Lane, Ashton"), place(52.0101, 5.02, 30, "Ash Cafe, 12, Mill Lane, Ashton")},
	"Long Street 99, Ashton": {place(52.02, 5.01, 26, "Long Street, Ashton")},
	"High Street 3":          {place(52.03, 5.01, 30, "3, High Street, Ashton"), place(53, 6, 30, "3, High Street, Elmham")},
	"Ashton":                 {place(52.02, 5, 16, "Ashton")},
}

// Start serves until the test ends. The address "fail" gets an error.
func Start(t testing.TB) *Server {
	s := &Server{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.Requests.Add(1)
		query := r.URL.Query()
		if r.URL.Path != "/search" || query.Get("format") != "jsonv2" || !strings.HasPrefix(r.UserAgent(), "Priori/") || query.Get("q") == "fail" {
			http.Error(w, "refused", http.StatusForbidden)
			return
		}
		fmt.Fprintf(w, "[%s]", strings.Join(answers[query.Get("q")], ","))
	}))
	t.Cleanup(server.Close)
	s.URL = server.URL
	return s
}
