package jsondoc

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"priori/format/internal/input"
	"priori/model"
)

// reader walks a JSON text once. A value of the wrong kind is a fault and
// the walk goes on, so that one reply can list them all; an error ends it.
type reader struct {
	*input.Report
	options input.Options
	text    []byte
	decoder *jsontext.Decoder
	err     error
	// noDemand lists the customers that have none.
	noDemand []string
	// named is the count of countNamed.
	named int
}

// fields maps the names that an object may have to what reads their values.
type fields map[string]func()

func newReader(text []byte, options input.Options, r *input.Report) *reader {
	options.MaxDepth = cmp.Or(options.MaxDepth, 64)
	return &reader{Report: r, options: options, text: text, decoder: jsontext.NewDecoder(bytes.NewBuffer(text))}
}

// finish returns the error that ended the walk, if any, or complains of text after the value.
func (r *reader) finish() error {
	end := int(r.decoder.InputOffset())
	if rest := bytes.TrimLeft(r.text[end:], " \t\n"); r.err == nil && len(rest) > 0 {
		line, column := input.Position(r.text, len(r.text)-len(rest))
		return input.Unreadable(line, column, "invalid JSON: more text after the end of the value")
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](r.err); ok {
		line, column := input.Position(r.text, int(syntax.ByteOffset))
		if rest := r.text[min(int(syntax.ByteOffset), len(r.text)):]; bytes.HasPrefix(rest, []byte("//")) || bytes.HasPrefix(rest, []byte("/*")) {
			return input.Unreadable(line, column, "invalid JSON: it has no comments; remove this one")
		}
		return input.Unreadable(line, column, "invalid JSON: %v", syntax.Err)
	}
	if errors.Is(r.err, io.EOF) {
		return input.Unreadable(0, 0, "invalid JSON: the text ends too soon")
	}
	return r.err
}

// here is the place of the value or name that was read last.
func (r *reader) here() model.Fault {
	return model.Fault{Pointer: string(r.decoder.StackPointer())}
}

func (r *reader) token() jsontext.Token {
	token, err := r.decoder.ReadToken()
	r.err = cmp.Or(r.err, err, r.options.Err())
	return token
}

// value reads a whole value of any shape. Only such a value can nest too deeply.
func (r *reader) value() jsontext.Value {
	if kind := r.decoder.PeekKind(); kind != '{' && kind != '[' {
		value, err := r.decoder.ReadValue()
		r.err = cmp.Or(r.err, err)
		return value
	}
	depth := r.decoder.StackDepth()
	r.token()
	start := r.decoder.InputOffset() - 1
	for r.err == nil && r.decoder.StackDepth() > depth {
		r.token()
		if r.decoder.StackDepth() > r.options.MaxDepth {
			line, column := input.Position(r.text, int(r.decoder.InputOffset())-1)
			r.err = &input.LimitError{Fault: model.Fault{Line: line, Column: column, Message: fmt.Sprintf("JSON nests deeper than the limit of %d levels", r.options.MaxDepth)}}
		}
	}
	return r.text[start:r.decoder.InputOffset()]
}

func (r *reader) skip() { r.value() }

// expect reports whether the next value is of one of the kinds. If not it skips
// the value, with a fault unless it is null, which stands for a field left out.
func (r *reader) expect(what string, kinds ...jsontext.Kind) bool {
	if r.err == nil && slices.Contains(kinds, r.decoder.PeekKind()) {
		return true
	}
	if got := r.value(); r.err == nil && got.Kind() != 'n' && len(r.Faults) < input.MaxFaults {
		shown := map[jsontext.Kind]string{'{': "an object", '[': "a list", '"': "text"}[got.Kind()]
		r.Fault(r.here(), "expected %s, not %s", what, cmp.Or(shown, string(got[:min(len(got), 40)])))
	}
	return false
}

func (r *reader) object(known fields) {
	if !r.expect("an object", '{') {
		return
	}
	r.token()
	for r.err == nil && r.decoder.PeekKind() != '}' {
		name := r.token()
		if r.err != nil {
			return
		}
		if read, ok := known[name.String()]; ok {
			read()
			continue
		}
		if word := name.String(); len(r.Faults) < input.MaxFaults {
			hint := cmp.Or(input.Suggest(word, slices.Sorted(maps.Keys(known))), "; keep data of your own under metadata")
			r.Fault(r.here(), "unknown field %s%s", input.Quote(word), hint)
		}
		r.skip()
	}
	r.token()
}

// countNamed counts a small thing of which a record can have many. Each takes
// some 50 bytes, so their total has a limit: so many for each location allowed.
func (r *reader) countNamed(what string) {
	const perLocation = 40
	r.named++
	r.err = cmp.Or(r.err, r.options.CheckCount(what+" and the like", r.named, perLocation, model.Fault{}))
}

// numbersByName reads an object whose names are the user's own.
func (r *reader) numbersByName(what string) map[string]float64 {
	if !r.expect("an object", '{') {
		return nil
	}
	numbers := map[string]float64{}
	r.token()
	for r.err == nil && r.decoder.PeekKind() != '}' {
		token := r.token()
		if r.err != nil {
			return nil
		}
		name, value := token.String(), 0.0
		r.countNamed(what)
		r.err = cmp.Or(r.err, r.options.CheckID(name, model.Fault{}))
		if r.number(&value) {
			numbers[name] = value
		}
	}
	r.token()
	return numbers
}

// list reads each element of a list. The limit on locations, times factor, caps its length.
func (r *reader) list(what string, factor int, element func()) {
	if !r.expect("a list", '[') {
		return
	}
	r.token()
	for count := 1; r.err == nil && r.decoder.PeekKind() != ']'; count++ {
		element()
		if r.options.MaxLocations > 0 && count > factor*r.options.MaxLocations {
			r.err = cmp.Or(r.err, r.options.CheckCount(what, count, factor, r.here()))
		}
	}
	r.token()
}

// id reads text. A number is read as its text.
func (r *reader) id(into *string) {
	if r.expect("text", '"', '0') {
		if token := r.token(); r.err == nil {
			*into = token.String()
		}
	}
}

// number reads a number, and reports whether there was one.
func (r *reader) number(into *float64) bool {
	if !r.expect("a number", '0', '"') {
		return false
	}
	text := r.value()
	// Programs that write every value as text put quotes around numbers too.
	if text.Kind() == '"' {
		text = bytes.TrimSpace(text[1 : len(text)-1])
		if text.Kind() != '0' || !text.IsValid() {
			r.Fault(r.here(), "expected a number, not the text %s", input.Quote(string(text)))
			return false
		}
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil && r.err == nil {
		r.Fault(r.here(), "the number %s is too large", input.Quote(string(text)))
	}
	if err == nil {
		*into = value
	}
	return err == nil
}

func (r *reader) optional(into **float64) {
	if value := 0.0; r.number(&value) {
		*into = &value
	}
}

// limit reads a number that may be left out, but not be zero.
func (r *reader) limit(into *float64) {
	if r.number(into) && *into == 0 {
		r.Fault(r.here(), "must be above zero; leave it out for the default")
	}
}

func (r *reader) count(into *int) {
	value := 0.0
	r.limit(&value)
	if value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
		r.Fault(r.here(), "expected a whole number up to %d, not %v", math.MaxInt32, value)
		return
	}
	*into = int(value)
}

func (r *reader) flag(into *bool) {
	if r.expect("true or false", 't', 'f') {
		*into = r.token().Kind() == 't'
	}
}

func (r *reader) raw(into *json.RawMessage) { *into = bytes.Clone(r.value()) }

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
		return input.Unreadable(line, 1, "the JSON is inside a Markdown code fence; send only what stands between the ``` lines")
	}
	return input.Unreadable(1, 1, "the JSON comes after a comment, and JSON has no comments; remove all before the first {")
}
