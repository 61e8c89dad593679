package message

import (
	"iter"
	"strings"
)

// part is a piece of a template: a literal text, or else the name of a value and its verb.
type part struct{ literal, name, verb string }

func parts(template string) iter.Seq[part] {
	return func(yield func(part) bool) {
		for rest := template; rest != ""; {
			var next part
			next, rest = firstPart(rest)
			if !yield(next) {
				return
			}
		}
	}
}

func firstPart(template string) (first part, rest string) {
	switch brace := strings.IndexAny(template, "{}"); {
	case brace < 0:
		return part{literal: template}, ""
	case brace > 0:
		return part{literal: template[:brace]}, template[brace:]
	case template[0] == '}' || strings.HasPrefix(template, "{{"):
		return part{literal: template[:1]}, strings.TrimPrefix(template[1:], template[:1])
	}
	inner, rest, _ := strings.Cut(template[1:], "}")
	first.name, first.verb, _ = strings.Cut(inner, ":")
	return first, rest
}

// Names returns the names of a template's values, in order.
func Names(template string) (names []string) {
	for part := range parts(template) {
		if part.name != "" {
			names = append(names, part.name)
		}
	}
	return names
}
