package page

import (
	"compress/gzip"
	"io"
	"mime"
	"net/http"
	"path"

	swaggerui "github.com/swaggest/swgui/v5/static"
)

// referencePolicy is as strict as Swagger UI allows: it sets styles on elements, and has its icons as data.
const referencePolicy = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// serveSwaggerUI serves one of its files, which the library has only compressed.
func serveSwaggerUI(w http.ResponseWriter, r *http.Request) {
	name := path.Base(r.URL.Path)
	file, err := swaggerui.FS.Open(name + ".gz")
	if err != nil {
		http.NotFound(w, r)
		return
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", mime.TypeByExtension(path.Ext(name)))
	_, _ = io.Copy(w, text) // The client has gone.
}
