package page_test

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

const (
	typesFile    = "static/base/openapi.d.ts"
	typesCommand = "go test ./api/internal/page -run TestTypes -update"
)

var updateTypes = flag.Bool("update", false, "write "+typesFile+" from openapi.yaml")

// TestTypesFollowTheSpec keeps the types that tsc checks the page against in step with openapi.yaml.
func TestTypesFollowTheSpec(t *testing.T) {
	t.Parallel()
	spec, err := servertest.Spec()
	testkit.Must(t, err)
	want := declarations(spec)
	if *updateTypes {
		testkit.Must(t, os.WriteFile(typesFile, []byte(want), 0o600))
	}
	if got, _ := os.ReadFile(typesFile); string(got) != want {
		t.Errorf("%s is out of date; run %s", typesFile, typesCommand)
	}
}

// declarations returns TypeScript for each named schema, and for each operation's reply in JSON.
func declarations(spec *openapi3.T) string {
	var text strings.Builder
	fmt.Fprintf(&text, "// Code generated from openapi.yaml by `%s`. DO NOT EDIT.\n", typesCommand)
	schemas := maps.Clone(spec.Components.Schemas)
	schemas["Problem"] = spec.Components.Responses["Problem"].Value.Content.Get("application/problem+json").Schema
	schemas["Replies"] = replies(spec).NewRef()
	for _, name := range slices.Sorted(maps.Keys(schemas)) {
		fmt.Fprintf(&text, "\nexport type %s = %s;\n", name, typeOf(schemas[name]))
	}
	return text.String()
}

// replies returns a schema with a property for each operation: its first success that is JSON.
func replies(spec *openapi3.T) *openapi3.Schema {
	all := openapi3.NewObjectSchema()
	for _, item := range spec.Paths.Map() {
		for _, operation := range item.Operations() {
			for _, status := range []string{"200", "201", "202"} {
				if response := operation.Responses.Value(status); response != nil && response.Value.Content["application/json"] != nil {
					all.Properties[operation.OperationID] = response.Value.Content["application/json"].Schema
					all.Required = append(all.Required, operation.OperationID)
					break
				}
			}
		}
	}
	return all
}

func typeOf(schema *openapi3.SchemaRef) string {
	switch {
	case schema.Ref != "":
		return path.Base(schema.Ref)
	case schema.Value.Nullable:
		return typeWithoutNull(schema.Value) + " | null"
	}
	return typeWithoutNull(schema.Value)
}

func typeWithoutNull(s *openapi3.Schema) string {
	switch {
	case s.AllOf != nil:
		return joinTypes(s.AllOf, " & ")
	case s.OneOf != nil:
		return "(" + joinTypes(s.OneOf, " | ") + ")"
	case s.Enum != nil:
		return enumType(s.Enum)
	case s.Type.Is("array") && s.MaxItems != nil && *s.MaxItems == s.MinItems:
		return "[" + joinTypes(slices.Repeat(openapi3.SchemaRefs{s.Items}, int(s.MinItems)), ", ") + "]"
	case s.Type.Is("array"):
		return "Array<" + typeOf(s.Items) + ">"
	case s.Type.Is("object"):
		return objectType(s)
	case s.Type.Is("integer"):
		return "number"
	}
	return cmp.Or(strings.Join(s.Type.Slice(), " | "), "unknown")
}

func joinTypes(schemas openapi3.SchemaRefs, separator string) string {
	types := make([]string, len(schemas))
	for i, schema := range schemas {
		types[i] = typeOf(schema)
	}
	return strings.Join(types, separator)
}

func enumType(values []any) string {
	var literals []string
	for _, value := range values {
		if literal, err := json.Marshal(value); err == nil && value != nil {
			literals = append(literals, string(literal))
		}
	}
	return strings.Join(literals, " | ")
}

func objectType(s *openapi3.Schema) string {
	switch {
	case s.AdditionalProperties.Schema != nil:
		return "Record<string, " + typeOf(s.AdditionalProperties.Schema) + ">"
	case len(s.Properties) == 0:
		return "Record<string, any>"
	}
	var fields strings.Builder
	for _, name := range slices.Sorted(maps.Keys(s.Properties)) {
		optional := "?"
		if slices.Contains(s.Required, name) {
			optional = ""
		}
		fmt.Fprintf(&fields, "\n%s%s: %s;", name, optional, typeOf(s.Properties[name]))
	}
	return "{" + strings.ReplaceAll(fields.String(), "\n", "\n  ") + "\n}"
}
