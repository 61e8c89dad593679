// Package idempotency tells a retry of a request from another request with the same Idempotency-Key.
package idempotency

import (
	"priori/internal/base/message"
)

// ErrKeyReused means that a request has the key of a different one.
var ErrKeyReused error = message.New("idempotency_key_reused", "this Idempotency-Key was used for a different request")

// Origin is who sent a request, and how to know the same request again.
type Origin struct {
	Owner string
	// Key is a hash of the Idempotency-Key, and Fingerprint one of the request. Both are empty if it has no key.
	Key, Fingerprint string
}

// Check returns [ErrKeyReused] unless the fingerprint that is stored under the key is this request's.
func (o Origin) Check(stored string) error {
	if stored != o.Fingerprint {
		return ErrKeyReused
	}
	return nil
}
