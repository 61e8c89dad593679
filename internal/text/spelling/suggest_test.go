package spelling

import (
	"testing"

	"priori/internal/base/message"
)

func TestOnlyANearWordIsSuggested(t *testing.T) {
	for word, want := range map[string]message.Shown{"Capasity": message.As("capacity", `; did you mean "capacity"?`), "colour": {}} {
		if got := Suggest(word, []string{"vehicles", "capacity"}); got != want {
			t.Errorf("%s: got %#v, want %#v", word, got, want)
		}
	}
}
