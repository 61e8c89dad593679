package main

import (
	"encoding/json"
	"fmt"
	"net/url"
	"reflect"
	"strings"

	"github.com/alecthomas/kong"

	"priori/internal/workflow/option"
)

// addOptions fills each field that has an options tag, at any depth of a struct, with the flags of that group.
// Kong reads flags only from the fields of structs, and embeds whatever struct such a field points to.
func addOptions(flags reflect.Value) {
	for field, value := range flags.Fields() {
		if group, ok := field.Tag.Lookup("options"); ok {
			value.Set(reflect.New(structOf(option.Table()[option.Group(group)])))
		} else if value.Kind() == reflect.Struct {
			addOptions(value)
		}
	}
}

// structOf declares a flag for each option. Its tag option tells [options] to pass its value on.
func structOf(group []option.Option) reflect.Type {
	fields := make([]reflect.StructField, len(group))
	for i, o := range group {
		kind := reflect.TypeFor[string]()
		switch {
		case o.IsSwitch():
			kind = reflect.TypeFor[bool]()
		case o.IsList():
			kind, o.Placeholder = reflect.TypeFor[[]string](), strings.TrimSuffix(o.Placeholder, ",...") // Kong adds the dots.
		}
		tag := fmt.Sprintf(`option:"" name:%q placeholder:%q help:%q`, strings.ReplaceAll(o.Name, "_", "-"), o.Placeholder, o.Help)
		fields[i] = reflect.StructField{Name: strings.ToUpper(o.Name), Type: kind, Tag: reflect.StructTag(tag)}
	}
	return reflect.StructOf(fields)
}

// options returns the query that the option flags on the command line amount to.
func options(parsed *kong.Context) url.Values {
	values := url.Values{}
	for _, step := range parsed.Path {
		if flag := step.Flag; flag != nil && flag.Tag.Has("option") {
			values.Set(strings.ReplaceAll(flag.Name, "-", "_"), queryValue(parsed.FlagValue(flag)))
		}
	}
	return values
}

func queryValue(value any) string {
	if names, ok := value.([]string); ok {
		list, _ := json.Marshal(append([]string{}, names...)) // Texts always marshal.
		return string(list)
	}
	return fmt.Sprint(value)
}

func newSettings(values url.Values) (*option.Settings, error) {
	set := option.Default()
	return &set, option.Apply(values, set.Solving(), set.Reading(), set.Estimating(), set.Replaying(), set.Dispatching())
}
