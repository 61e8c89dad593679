package compat

import "testing"

func TestOpenAPI(t *testing.T) {
	t.Parallel()
	need(t, "oasdiff")
	released := firstRelease(t)
	for _, c := range []struct {
		name, pattern, replacement string
		want                       []string
	}{
		{"removed route", `  /readyz:\n(    .*\n)+`, "", []string{"GET /readyz: API path removed"}},
		{"removed optional response field", ` +reason: \{.*\n`, "", []string{"response-optional-property-removed"}},
		{"renamed optional response field", ` departure:`, " leaves:", []string{"response-optional-property-removed"}},
		{"renamed required response field", `lower_bound`, "bound", []string{"response-required-property-removed"}},
		{"response field of another type", `nodes: \{type: integer`, "nodes: {type: string", []string{"response-property-type-changed"}},
		{"new value of a response's enum", `max_duration, window\]`, "max_duration, window, skills]", []string{"response-property-enum-value-added"}},
		{"removed status", ` +"304":.*\n`, "", []string{"response-non-success-status-removed"}},
		{"removed query option", ` +- \{name: gap,.*\n`, "", []string{"request-parameter-removed"}},
		{"changed default", `default: 30s`, "default: 10s", []string{"request-parameter-default-value-changed"}},
		{"newly required request field", `required: \[history\]`, "required: [history, instance]", []string{"request-property-became-required"}},
		{"string option that becomes a double", `(name: cursor, in: query, schema: \{type:) string`, "$1 number, format: double", []string{"request-parameter-type-changed"}},
		{"string field that becomes a double", `history: \{type: string`, "history: {type: number, format: double", []string{"request-property-type-changed"}},
		{"numbers that become floats", `(name: gap, in: query, schema: \{type: number)`, "$1, format: float", []string{"request-parameter-type-changed"}},

		{"added route", `\npaths:\n`, "$0  /v1/plans: {get: {responses: {'200': {description: The plans.}}}}\n", nil},
		{"added optional field", `( +)demand: .*\n`, "$0${1}pickup: {type: number}\n", nil},
		{"added query option", `( +)- \{name: gap,.*\n`, "$0$1- {name: partial, in: query, schema: {type: boolean}}\n", nil},
		{"numbers that become doubles", `type: number([,}])`, "type: number, format: double$1", nil},
		{"defaults moved to descriptions", `, default: (\w+)\}`, ", description: By default $1.}", nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			changed := firstRelease(t, edit{"openapi.yaml", c.pattern, c.replacement})
			wantBreaks(t, OpenAPI, released, changed, c.want...)
		})
	}
}
