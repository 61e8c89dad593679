package message

import (
	"fmt"
	"strconv"
	"strings"
)

// Short quotes a user's text, and shortens it if it is long.
func Short(text string) string {
	const most = 60
	return strconv.Quote(shortened(text, most))
}

// Some quotes the first few of a user's texts, and counts the rest.
func Some(texts []string) string {
	const shown = 5
	var quoted []string
	for _, text := range texts[:min(len(texts), shown)] {
		quoted = append(quoted, Short(text))
	}
	if len(texts) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(texts)-shown)
	}
	return strings.Join(quoted, ", ")
}

// shortened ends a text with … after so many characters.
func shortened(text string, most int) string {
	count := 0
	for at := range text {
		if count == most {
			return text[:at] + "…"
		}
		count++
	}
	return text
}
