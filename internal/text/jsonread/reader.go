// Package jsonread walks a JSON text once, and lets its caller say what each field is. Unlike
// encoding/json, it lists every fault at once, each with its pointer, and keeps to limits as it goes.
package jsonread

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"priori/internal/base/message"
	"priori/internal/text/input"
	"priori/model"
)

// Dialect settles what JSON's users disagree about.
type Dialect int

const (
	// Files is for instances and plans. A number may stand in quotes. A name may not be given twice, and text must be UTF-8.
	Files Dialect = iota
	// Standard is for a day's orders, and accepts what encoding/json does. The last of two equal names
	// wins, invalid UTF-8 is replaced, a null in a window or among named numbers is 0, and a number in quotes is a fault.
	Standard
)

// Reader reads one text. A value of the wrong kind is a fault in its report, and the walk goes on. An error ends the walk.
type Reader struct {
	*input.Report
	dialect Dialect
	options input.Options
	text    []byte
	decoder *jsontext.Decoder
	err     error
	// small is the total of CountSmall.
	small int
}

// New returns a reader that adds its faults to a report.
func New(text []byte, dialect Dialect, options input.Options, r *input.Report) *Reader {
	options.MaxDepth = cmp.Or(options.MaxDepth, 64)
	decoder := jsontext.NewDecoder(bytes.NewBuffer(text), jsontext.AllowDuplicateNames(dialect == Standard), jsontext.AllowInvalidUTF8(dialect == Standard))
	return &Reader{Report: r, dialect: dialect, options: options, text: text, decoder: decoder}
}

// Stop ends the walk with an error, unless that is nil.
func (r *Reader) Stop(err error) { r.err = cmp.Or(r.err, err) }

// Stopped reports whether an error has ended the walk.
func (r *Reader) Stopped() bool { return r.err != nil }

// Finish returns the error that ended the walk, if any, or complains of text after the value.
func (r *Reader) Finish() error {
	end := int(r.decoder.InputOffset())
	if rest := bytes.TrimLeft(r.text[end:], " \t\r\n"); r.err == nil && len(rest) > 0 {
		line, column := input.Position(r.text, len(r.text)-len(rest))
		return input.Unreadable(line, column, "text_after_json", "invalid JSON: more text after the end of the value")
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](r.err); ok {
		line, column := input.Position(r.text, int(syntax.ByteOffset))
		if rest := r.text[min(int(syntax.ByteOffset), len(r.text)):]; bytes.HasPrefix(rest, []byte("//")) || bytes.HasPrefix(rest, []byte("/*")) {
			return input.Unreadable(line, column, "comment_in_json", "invalid JSON: it has no comments; remove this one")
		}
		return input.Unreadable(line, column, "invalid_json", "invalid JSON: {cause}", syntax.Err)
	}
	if errors.Is(r.err, io.EOF) {
		return input.Unreadable(0, 0, "json_ends_too_soon", "invalid JSON: the text ends too soon")
	}
	return r.err
}

// Here is the place of the value or name that was read last.
func (r *Reader) Here() model.Fault {
	return model.Fault{Pointer: string(r.decoder.StackPointer())}
}

// Peek returns the kind of the next value.
func (r *Reader) Peek() jsontext.Kind { return r.decoder.PeekKind() }

func (r *Reader) token() jsontext.Token {
	token, err := r.decoder.ReadToken()
	r.err = cmp.Or(r.err, err, r.options.Err())
	return token
}

// Value reads a whole value of any shape. Only such a value can nest too deeply.
func (r *Reader) Value() jsontext.Value {
	if kind := r.Peek(); kind != '{' && kind != '[' {
		value, err := r.decoder.ReadValue()
		r.Stop(err)
		return value
	}
	depth := r.decoder.StackDepth()
	r.token()
	start := r.decoder.InputOffset() - 1
	for r.err == nil && r.decoder.StackDepth() > depth {
		r.token()
		if r.decoder.StackDepth() > r.options.MaxDepth {
			line, column := input.Position(r.text, int(r.decoder.InputOffset())-1)
			r.err = input.OverLimit(model.Fault{Line: line, Column: column}, "json_too_deep", "JSON nests deeper than the limit of {limit} levels", r.options.MaxDepth)
		}
	}
	return r.text[start:r.decoder.InputOffset()]
}

// Skip passes over a value.
func (r *Reader) Skip() { r.Value() }

// What a fault says that a value is, or should be.
var (
	anObject     = message.As("object", "an object")
	aList        = message.As("list", "a list")
	aText        = message.As("text", "text")
	aNumber      = message.As("number", "a number")
	aWholeNumber = message.As("whole_number", "a whole number")
	aBoolean     = message.As("boolean", "true or false")
	aWindow      = message.As("window", "[earliest, latest]")
)

// Expect reports whether the next value is of one of the kinds. If not it skips
// the value, with a fault unless it is null, which stands for a field left out.
func (r *Reader) Expect(what message.Shown, kinds ...jsontext.Kind) bool {
	if r.err == nil && slices.Contains(kinds, r.Peek()) {
		return true
	}
	if got := r.Value(); r.err == nil && got.Kind() != 'n' {
		r.wrongType(what, got)
	}
	return false
}

func (r *Reader) wrongType(expected message.Shown, got jsontext.Value) {
	if len(r.Faults) >= input.MaxFaults {
		return
	}
	given := message.As(aBoolean.Value, string(got[:min(len(got), 40)]))
	switch got.Kind() {
	case '{':
		given = anObject
	case '[':
		given = aList
	case '"':
		given = aText
	case '0':
		given.Value = aNumber.Value
	default:
	}
	r.Fault(r.Here(), "wrong_json_type", "expected {expected}, not {given}", expected, given)
}
