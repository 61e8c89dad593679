package api

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"errors"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// key is an API key. Digests have one length, so the time that a comparison takes says nothing of the secret's length.
type key struct {
	digest [sha256.Size]byte
	owner  string
}

func parseKeys(given []string) ([]key, error) {
	var keys []key
	for _, text := range given {
		name, secret, named := strings.Cut(strings.TrimSpace(text), ":")
		if !named {
			secret = name
		}
		k := key{digest: sha256.Sum256([]byte(secret)), owner: "name:" + name}
		if !named {
			k.owner = "key:" + hex.EncodeToString(k.digest[:])
		}
		if name == "" || secret == "" || slices.ContainsFunc(keys, func(other key) bool { return other.digest == k.digest }) {
			return nil, errors.New("--api-keys: each key is SECRET or NAME:SECRET, none empty and no secret twice")
		}
		keys = append(keys, k)
	}
	return keys, nil
}

type ownerKey struct{}

// ownerOf returns the owner whose jobs and plans a request may see. With no keys there is one owner, "".
func ownerOf(r *http.Request) string {
	owner, _ := r.Context().Value(ownerKey{}).(string)
	return owner
}

// describeKey says whose key a request has, so that a client can keep each owner's work apart.
func describeKey(w http.ResponseWriter, r *http.Request) error {
	var described struct {
		ID   string `json:"id"`
		Name string `json:"name,omitempty"`
	}
	if owner := ownerOf(r); owner != "" {
		digest := sha256.Sum256([]byte(owner))
		described.ID = hex.EncodeToString(digest[:8])
		if name, named := strings.CutPrefix(owner, "name:"); named {
			described.Name = name
		}
	}
	w.Header().Set("Cache-Control", "no-store")
	return reply(w, r, http.StatusOK, described)
}

func (s *server) authenticate(next http.Handler) http.Handler {
	crossOrigin := http.NewCrossOriginProtection()
	return s.handle(func(w http.ResponseWriter, r *http.Request) error {
		if len(s.keys) == 0 {
			// Only the network then limits access. A user's browser is inside it, so other sites' pages must not be able to call the API.
			if !s.knownHost(r.Host) {
				return forbidden.because("host_not_allowed", "with no API keys, this server answers only to localhost, IP addresses and --allowed-hosts")
			}
			site := r.Header.Get("Sec-Fetch-Site")
			foreign := crossOrigin.Check(r) != nil || site == "cross-site" || site == "same-site"
			if foreign && !s.listedOrigin(r.Header.Get("Origin")) {
				return forbidden.because("origin_not_allowed", "with no API keys, this server refuses requests from other sites' pages, unless they are in --cors-origins")
			}
			next.ServeHTTP(w, r)
			return nil
		}
		scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		digest, owner := sha256.Sum256([]byte(strings.TrimSpace(token))), ""
		for _, k := range s.keys {
			if subtle.ConstantTimeCompare(digest[:], k.digest[:]) == 1 {
				owner = k.owner
			}
		}
		if owner == "" || !strings.EqualFold(scheme, "Bearer") {
			w.Header().Set("WWW-Authenticate", "Bearer")
			return unauthorized.because("api_key_required", "send a valid API key as Authorization: Bearer KEY")
		}
		next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), ownerKey{}, owner)))
		return nil
	})
}

// knownHost refuses a name that a foreign page could have pointed at this server (DNS rebinding).
func (s *server) knownHost(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	host = strings.ToLower(strings.Trim(host, "[]"))
	_, err := netip.ParseAddr(host)
	return err == nil || host == "localhost" || slices.ContainsFunc(s.AllowedHosts, func(allowed string) bool { return strings.EqualFold(allowed, host) })
}
