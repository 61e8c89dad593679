package memory

import (
	"context"

	"priori/model"
	"priori/store/instancejson"
)

// DatabaseCopies is how many copies of a value are in memory on its way to or from either database.
const DatabaseCopies = 3

// Problem decodes a stored instance. read returns it, and reserves for doing so.
func Problem(ctx context.Context, read func() ([]byte, error)) (*model.Problem, error) {
	before := Held(ctx)
	body, err := read()
	if err != nil {
		return nil, err
	}
	if err := Resize(ctx, before+int64(len(body))+ToDecode(body)); err != nil {
		return nil, err
	}
	return instancejson.Decode(body)
}

// CachedProblem is [Problem] through the cache, for an instance that the caller has just found to be the owner's.
func CachedProblem(ctx context.Context, id string, read func() ([]byte, error)) (*model.Problem, error) {
	return Cached(ctx, "problem "+id, func() (*model.Problem, int64, error) {
		problem, err := Problem(ctx, read)
		if err != nil {
			return nil, 0, err
		}
		return problem, ToKeep(problem.Instance), nil
	})
}
