// Package page serves the planner's page. It is plain files with no build step; static/main.js says what is where.
package page

import (
	"embed"
	"encoding/json"
	"net/http"

	"priori"
)

//go:embed static
var static embed.FS

// policy allows the page its own files, and images from the tiles' host. Requiring trusted types
// makes the browser refuse any string as markup, so users' text can only be text.
func policy(tiles Tiles) string {
	images := "'self'"
	if origin := tiles.origin(); origin != "" {
		images += " " + origin
	}
	return "default-src 'none'; script-src 'self'; style-src 'self'; img-src " + images + "; connect-src 'self'; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
}

// Handler serves the page at /, with /static/ and /examples/, and the API's reference at /docs.
func Handler(tiles Tiles) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("/{$}", func(w http.ResponseWriter, r *http.Request) {
		if tiles.URL != "" {
			// Tile servers ask to know the site that uses them. They learn its origin, and no more.
			w.Header().Set("Referrer-Policy", "strict-origin")
		}
		serveDocument(w, r, "static/index.html", policy(tiles))
	})
	mux.HandleFunc("/static/tiles.json", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(tiles) // The client has gone.
	})
	mux.HandleFunc("/docs", func(w http.ResponseWriter, r *http.Request) {
		serveDocument(w, r, "static/reference.html", referencePolicy)
	})
	mux.HandleFunc("/docs/", serveSwaggerUI)
	mux.Handle("/static/", http.FileServerFS(static))
	mux.Handle("/examples/", http.FileServerFS(priori.Examples))
	return mux
}

func serveDocument(w http.ResponseWriter, r *http.Request, file, policy string) {
	w.Header().Set("Content-Security-Policy", policy)
	http.ServeFileFS(w, r, static, file)
}
