package jsondoc

import (
	"bytes"
	"regexp"

	"priori/internal/text/input"
)

// IsJSON reports whether a text starts as a JSON object or list does.
func IsJSON(text []byte) bool {
	text = bytes.TrimSpace(text)
	return len(text) > 0 && (text[0] == '{' || text[0] == '[')
}

// wrapped matches JSON that stands in a Markdown fence, or after comments.
var wrapped = regexp.MustCompile("^\\s*(?:((?s:.*?\\n)?(?:```|~~~))[a-zA-Z5]*\\s*|(?:(?://|#).*\\n\\s*|/\\*(?s:.*?)\\*/\\s*)+)[{\\[]\\s*[\"{]")

// Explain replaces the error or the faults of a text that was read as a sheet, if it is JSON in some wrapping.
func Explain(text []byte, report *input.Report, err error) error {
	const longestWrapping = 4096
	if err == nil && len(report.Faults) == 0 {
		return nil
	}
	switch m := wrapped.FindSubmatch(text[:min(len(text), longestWrapping)]); {
	case m == nil:
		return err
	case m[1] != nil:
		line, _ := input.Position(text, len(m[1]))
		return input.Unreadable(line, 1, "json_in_code_fence", "the JSON is inside a Markdown code fence; send only what stands between the ``` lines")
	}
	return input.Unreadable(1, 1, "json_after_comment", "the JSON comes after a comment, and JSON has no comments; remove all before the first {{")
}
