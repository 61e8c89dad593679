// Package page serves the page. It is plain files, with no build step, and it asks nothing of any other host.
package page

import (
	"embed"
	"net/http"

	"priori"
)

//go:embed static
var static embed.FS

// policy allows the page its own files and nothing else. Requiring trusted types
// makes the browser refuse any string as markup, so users' text can only be text.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// Handler serves /, /static/ and /examples/.
func Handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("/{$}", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		http.ServeFileFS(w, r, static, "static/index.html")
	})
	mux.Handle("/static/", http.FileServerFS(static))
	mux.Handle("/examples/", http.FileServerFS(priori.Examples))
	return mux
}
