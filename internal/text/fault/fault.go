// Package fault makes faults, questions and warnings. All three are a [model.Fault]:
// a place in the input, and a [message.Message].
package fault

import (
	"priori/internal/base/message"
	"priori/model"
)

// At returns a place with a message, made as by [message.New].
func At(place model.Fault, code message.Code, template string, args ...any) model.Fault {
	return With(place, message.New(code, template, args...))
}

// With returns a place with the message of an error.
func With(place model.Fault, cause error) model.Fault {
	m := message.Of(cause)
	place.Code, place.Values, place.Message = string(m.Code), model.Values(m.Values), m.Text
	return place
}

// New returns a fault or a warning that has no place.
func New(code message.Code, template string, args ...any) model.Fault {
	return At(model.Fault{}, code, template, args...)
}

// Pointer returns the error for one fault at a JSON pointer.
func Pointer(pointer string, code message.Code, template string, args ...any) model.Faults {
	return model.Faults{At(model.Fault{Pointer: pointer}, code, template, args...)}
}

// Parameter returns the error for one fault in an option.
func Parameter(name string, code message.Code, template string, args ...any) model.Faults {
	return model.Faults{At(model.Fault{Parameter: name}, code, template, args...)}
}

// Message returns what a fault says, with its place in the text, to be a value of another message.
func Message(f model.Fault) message.Message {
	return message.Message{Code: message.Code(f.Code), Values: string(f.Values), Text: f.String()}
}
