package spelling

import (
	"strings"

	"github.com/agnivade/levenshtein"

	"priori/internal/base/message"
)

// Nearest returns the known word that a misspelt one is closest to, or "" if none is close.
func Nearest(word string, known []string) string {
	const longest = 40
	if len(word) > longest {
		return ""
	}
	best, nearest := "", 1+min(3, (len(word)+1)/3)
	for _, candidate := range known {
		if apart := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(candidate)); apart < nearest {
			best, nearest = candidate, apart
		}
	}
	return best
}

// Suggest returns the [Nearest] word as an argument of a message, where it reads "; did you mean …?". With no such word it is empty.
func Suggest(word string, known []string) message.Shown {
	best := Nearest(word, known)
	if best == "" {
		return message.Shown{}
	}
	return message.As(best, "; did you mean "+message.Short(best)+"?")
}
