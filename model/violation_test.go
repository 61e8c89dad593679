package model_test

import (
	"encoding/json"
	"testing"

	"priori/internal/testkit"
	"priori/model"
)

func TestANarrowerRuleIsACauseInJSON(t *testing.T) {
	for rule, want := range map[model.Rule]string{
		model.RuleWindow:   `{"rule":"window","message":"m"}`,
		model.RuleLateRisk: `{"rule":"window","message":"m","cause":"late_risk"}`,
	} {
		text, err := json.Marshal(model.Violation{Rule: rule, Message: "m"})
		testkit.Must(t, err)
		var back model.Violation
		testkit.Must(t, json.Unmarshal(text, &back))
		if string(text) != want || back.Rule != rule {
			t.Errorf("%s is %s, and comes back as %s", rule, text, back.Rule)
		}
	}
}
