package api

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"strings"

	"priori/internal/service/memory"
)

const (
	// uploadFactor times its length is what a body reserves until it has been
	// read. It covers the work on a matrix, so that an upload is seldom refused once it is in.
	uploadFactor = 4
	// probeBytes is how much of a body of unknown length is read before the request reserves for the largest body.
	probeBytes = 512 << 10
)

// readBody returns the body, decompressed. It reserves memory before it reads.
func (s *server) readBody(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	limit := s.MaxBody << 20
	if r.ContentLength > limit {
		return nil, s.bodyTooLarge()
	}
	source := http.MaxBytesReader(w, r.Body, limit)
	body, err := readReserved(r.Context(), source, r.ContentLength, limit)
	if errors.Is(err, memory.ErrBusy) {
		// Many clients read no reply until they have sent all, and would see only a broken connection.
		if body != nil || r.Header.Get("Expect") == "" {
			_, _ = io.Copy(io.Discard, source) // The request is refused even if this fails.
		}
		return nil, err
	}
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, s.bodyTooLarge()
	}
	if err != nil {
		return nil, unreadable.because("body_unreadable", "the body cannot be read: {cause}", err)
	}
	switch encoding := strings.ToLower(r.Header.Get("Content-Encoding")); {
	case encoding == "gzip", encoding == "x-gzip", isGzip(body):
		return s.gunzip(r.Context(), body, limit)
	case encoding != "" && encoding != "identity":
		return nil, unsupportedEncoding.because("unsupported_content_encoding", "Content-Encoding must be gzip, or left out")
	}
	return body, nil
}

func (s *server) bodyTooLarge() error {
	return tooLarge.because("body_too_large", "the body is over the limit of {limit_mb} MB", s.MaxBody)
}

// readReserved reads a body of a length, which is −1 if it is unknown. With an error, it returns what it has read.
func readReserved(ctx context.Context, source io.Reader, length, limit int64) ([]byte, error) {
	if length >= 0 {
		if err := memory.Reserve(ctx, uploadFactor*length); err != nil {
			return nil, err
		}
		body := make([]byte, length)
		_, err := io.ReadFull(source, body)
		return body, err
	}
	if err := memory.Reserve(ctx, uploadFactor*probeBytes); err != nil {
		return nil, err
	}
	start, err := io.ReadAll(io.LimitReader(source, probeBytes))
	if err != nil || len(start) < probeBytes {
		return start, err
	}
	if err := memory.Resize(ctx, uploadFactor*limit); err != nil {
		return start, err
	}
	return io.ReadAll(io.MultiReader(bytes.NewReader(start), source))
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b")) }

// gunzip decompresses to at most limit bytes, on top of the body that the account holds.
func (s *server) gunzip(ctx context.Context, zipped []byte, limit int64) ([]byte, error) {
	// A first pass only counts, so that a small file that unpacks to a huge one gets no memory.
	size, err := gunzipTo(contextWriter{ctx, io.Discard}, zipped, limit+1)
	if size > limit {
		return nil, s.bodyTooLarge()
	}
	if err != nil {
		return nil, unreadable.because("gzip_unreadable", "gzip cannot be read: {cause}", err)
	}
	if err := memory.Reserve(ctx, uploadFactor*max(0, size-int64(len(zipped)))); err != nil {
		return nil, err
	}
	plain := bytes.NewBuffer(make([]byte, 0, size))
	_, err = gunzipTo(contextWriter{ctx, plain}, zipped, size)
	return plain.Bytes(), err
}

func gunzipTo(w io.Writer, zipped []byte, limit int64) (int64, error) {
	reader, err := gzip.NewReader(bytes.NewReader(zipped))
	if err != nil {
		return 0, err
	}
	return io.Copy(w, io.LimitReader(reader, limit))
}

// contextWriter fails once its context has ended, which stops whatever writes to it.
type contextWriter struct {
	ctx context.Context
	to  io.Writer
}

func (w contextWriter) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.to.Write(p)
}
