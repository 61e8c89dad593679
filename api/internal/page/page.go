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

// Handler serves the page at /, with /static/ and /examples/, and the API's reference at /docs.
func Handler() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("/{$}", document("static/index.html", policy))
	mux.Handle("/docs", document("static/reference.html", referencePolicy))
	mux.HandleFunc("/docs/", serveSwaggerUI)
	mux.Handle("/static/", http.FileServerFS(static))
	mux.Handle("/examples/", http.FileServerFS(priori.Examples))
	return mux
}

func document(file, policy string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		http.ServeFileFS(w, r, static, file)
	}
}
