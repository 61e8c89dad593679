package message

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"time"
)

// A reply can have a thousand messages about one hostile file, so a value has limits.
const mostCharacters, mostEntries = 500, 100

// object builds a message's values as JSON, in the order of its template.
type object struct {
	text  []byte
	names []string
}

// add gives a name its value, unless it has one. A list that is cut short gets its length too, as name_count.
func (o *object) add(name string, arg any) {
	if shown, ok := arg.(Shown); ok {
		arg = shown.Value
	}
	if m, ok := arg.(Message); arg == nil || ok && m.Code == "" || slices.Contains(o.names, name) {
		return
	}
	encoded, err := json.Marshal(valueOf(arg))
	if err != nil {
		encoded, _ = json.Marshal(fmt.Sprint(arg)) // Text always marshals.
	}
	o.names, o.text = append(o.names, name), append(append(o.text, `,"`+name+`":`...), encoded...)
	if list, ok := arg.([]string); ok && len(list) > mostEntries {
		o.add(name+"_count", len(list))
	}
}

func (o *object) String() string {
	if o.text == nil {
		return ""
	}
	return "{" + string(o.text[1:]) + "}"
}

// valueOf returns an argument as programs get it.
func valueOf(arg any) any {
	switch arg := arg.(type) {
	case []string:
		list := make([]string, min(len(arg), mostEntries))
		for i := range list {
			list[i] = shortened(arg[i], mostCharacters)
		}
		return list
	case float64:
		if math.IsNaN(arg) || math.IsInf(arg, 0) {
			return nil
		}
	case time.Duration:
		return arg.Seconds()
	case List:
		list := make([]any, min(len(arg), mostEntries))
		for i := range list {
			list[i] = valueOf(arg[i])
		}
		return list
	case error:
		if m, ok := errors.AsType[Message](arg); ok {
			return nested{m.Code, json.RawMessage(m.Values), arg.Error()}
		}
		return shortened(arg.Error(), mostCharacters)
	}
	if value := reflect.ValueOf(arg); value.Kind() == reflect.String {
		return shortened(value.String(), mostCharacters)
	}
	return arg
}

// nested is a message that is a value of another, such as its cause.
type nested struct {
	Code    Code            `json:"code"`
	Values  json.RawMessage `json:"values,omitempty"`
	Message string          `json:"message"`
}
