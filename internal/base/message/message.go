// Package message makes what Priori says to its users. A message has a code and
// values for programs, and an English text that is made of those values for people.
//
// The text comes from a template, in which each {name} takes the next argument:
//
//	message.New("unknown_customer", "{customer:q} is not among the customers", id)
//
// After a colon comes one of package fmt's verbs, without its %, or one of these:
//
//	short  a user's text, in quotes, and shortened if it is long
//	some   the first few of a []string in that way, and a count of the rest
//
// Write {{ and }} for a brace. codes.tsv, at the root, lists every code with its values.
package message

import (
	"errors"
	"fmt"
	"strings"
)

// Code names a kind of message. Programs switch on it, so a released code keeps its meaning and its values.
type Code string

// Message is one thing that Priori says. It is an error, so that a function can return its complaint as one.
// It can be an argument of another, where the zero Message reads as nothing and has no value.
type Message struct {
	Code Code
	// Values is a JSON object, or empty if there are none.
	Values string
	Text   string
}

func (m Message) Error() string { return m.Text }

// New fills in a template.
func New(code Code, template string, args ...any) Message {
	var text strings.Builder
	var values object
	for part := range parts(template) {
		switch {
		case part.name == "":
			text.WriteString(part.literal)
		case len(args) == 0:
			text.WriteString("{" + part.name + "}") // The test of the codes refuses such a call.
		default:
			text.WriteString(show(args[0], part.verb))
			values.add(part.name, args[0])
			args = args[1:]
		}
	}
	return Message{code, values.String(), text.String()}
}

// Of returns the message that an error is or wraps. Any other error gets the code "error".
func Of(err error) Message {
	m, ok := errors.AsType[Message](err)
	if !ok {
		return New("error", "{cause}", err.Error())
	}
	m.Text = err.Error()
	return m
}

// List is an argument of several messages, such as the reasons for something.
type List []Message

// String joins their texts with semicolons.
func (l List) String() string {
	texts := make([]string, len(l))
	for i, m := range l {
		texts[i] = m.Text
	}
	return strings.Join(texts, "; ")
}

// Shown is an argument that reads otherwise than its value, such as 3900 that reads "1 h 5 min".
type Shown struct {
	Value any
	Text  string
}

// As returns an argument with this value and this text. A nil value is left out of the message's.
func As(value any, text string) Shown { return Shown{value, text} }

// String returns the text.
func (s Shown) String() string { return s.Text }

func show(arg any, verb string) string {
	switch verb {
	case "":
		return fmt.Sprint(arg)
	case "short":
		return Short(fmt.Sprint(arg))
	case "some":
		texts, _ := arg.([]string)
		return Some(texts)
	}
	return fmt.Sprintf("%"+verb, arg)
}
