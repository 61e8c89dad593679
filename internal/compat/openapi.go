package compat

import (
	"context"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
)

// OpenAPI checks openapi.yaml, with oasdiff.
func OpenAPI(ctx context.Context, released, current Tree) ([]string, error) {
	report, err := current.run(ctx, "oasdiff", "changelog", released.path("openapi.yaml"), current.path("openapi.yaml"),
		"--format=json", "--flatten-allof", "--flatten-params", "--allow-external-refs=false")
	if err != nil {
		return nil, err
	}
	var changes []specChange
	if err := json.Unmarshal([]byte(report), &changes); err != nil {
		return nil, fmt.Errorf("oasdiff's report: %w", err)
	}
	var breaks []string
	for _, change := range changes {
		if change.breaks() {
			breaks = append(breaks, fmt.Sprintf("%s %s: %s [%s]", change.Operation, change.Path, change.Text, change.ID))
		}
	}
	return breaks, nil
}

// specChange is an entry in oasdiff's changelog.
type specChange struct {
	ID, Text        string
	Operation, Path string
	Level           int
}

// warningLevel is between oasdiff's information and its errors. A removed query option is only a warning.
const warningLevel = 2

// alsoBreaking are changes that oasdiff gives as mere information, though a client may depend on what they take away.
var alsoBreaking = []string{
	"response-optional-property-removed",
	"optional-response-header-removed",
	"response-non-success-status-removed",
	"request-parameter-default-value-changed",
	"request-property-default-value-changed",
	"api-operation-id-removed", // Generated clients name their methods by it.

	// To deprecate something does not allow its removal.
	"api-path-removed-with-deprecation",
	"api-removed-with-deprecation",
	"request-parameter-removed-with-deprecation",
	"request-property-removed-with-deprecation",
	"response-required-property-removed-with-deprecation",
}

// becameDouble matches a change that oasdiff takes for a narrower type, though every number has always been a double.
var becameDouble = regexp.MustCompile("`format` (was )?changed from `none` to `double`")

func (c specChange) breaks() bool {
	if becameDouble.MatchString(c.Text) {
		return false
	}
	return c.Level >= warningLevel || slices.Contains(alsoBreaking, c.ID)
}
