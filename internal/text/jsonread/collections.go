package jsonread

import (
	"cmp"
	"maps"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"priori/internal/text/input"
	"priori/internal/text/spelling"
	"priori/model"
)

// Fields maps the names that an object may have to what reads their values.
type Fields map[string]func()

// Members calls read with each name of an object, to read that name's value.
func (r *Reader) Members(read func(name string)) {
	if !r.Expect(anObject, '{') {
		return
	}
	r.token()
	for r.err == nil && r.Peek() != '}' {
		name := r.token()
		if r.err != nil {
			return
		}
		read(name.String())
	}
	r.token()
}

// Object reads an object. A name that is not known is a fault.
func (r *Reader) Object(known Fields) {
	var faulty []string
	r.Members(func(name string) {
		read, ok := known[name]
		if !ok {
			r.unknownField(name, known)
			r.Skip()
			return
		}
		if slices.Contains(faulty, name) {
			r.dropFaultsHere()
		}
		before := len(r.Faults)
		if read(); len(r.Faults) > before && !slices.Contains(faulty, name) {
			faulty = append(faulty, name)
		}
	})
}

func (r *Reader) unknownField(name string, known Fields) {
	if len(r.Faults) >= input.MaxFaults {
		return
	}
	suggestion := spelling.Suggest(name, slices.Sorted(maps.Keys(known)))
	suggestion.Text = cmp.Or(suggestion.Text, "; keep data of your own under metadata")
	r.Fault(r.Here(), "unknown_field", "unknown field {field:short}{suggestion}", name, suggestion)
}

// dropFaultsHere forgets what was wrong with a field that is given again. A full report stays, since it may have missed other faults.
func (r *Reader) dropFaultsHere() {
	if len(r.Faults) < input.MaxFaults {
		field := r.decoder.StackPointer()
		r.Faults = slices.DeleteFunc(r.Faults, func(f model.Fault) bool { return field.Contains(jsontext.Pointer(f.Pointer)) })
	}
}

// List reads each element of a list. The limit on locations, times factor, caps its length. what is as for [input.CheckLimit].
func (r *Reader) List(what string, factor int, element func()) {
	if !r.Expect(aList, '[') {
		return
	}
	r.token()
	for count := 1; r.err == nil && r.Peek() != ']'; count++ {
		element()
		if r.options.MaxLocations > 0 && count > factor*r.options.MaxLocations {
			r.Stop(r.options.CheckCount(what, count, factor, r.Here()))
		}
	}
	r.token()
}

// CountSmall counts a small thing of which a record can have many, such as a skill. Each
// takes some 50 bytes, so their total has a limit: so many for each location allowed.
func (r *Reader) CountSmall(what string) {
	const perLocation = 40
	r.small++
	r.Stop(r.options.CheckCount(what+"_and_the_like", r.small, perLocation, model.Fault{}))
}

// NumbersByName reads an object whose names are the user's own.
func (r *Reader) NumbersByName(what string) map[string]float64 {
	if !r.Expect(anObject, '{') {
		return nil
	}
	numbers := map[string]float64{}
	r.Members(func(name string) {
		r.CountSmall(what)
		r.Stop(r.options.CheckID(name, model.Fault{}))
		if value, ok := r.element(); ok {
			numbers[name] = value
		}
	})
	return numbers
}

// element reads a number in a window or among named numbers.
func (r *Reader) element() (value float64, ok bool) {
	isZero := r.dialect == Standard && r.Peek() == 'n'
	ok = r.Number(&value) || isZero
	return value, ok
}

// Window reads [earliest, latest].
func (r *Reader) Window() *model.Window {
	if !r.Expect(aWindow, '[') {
		return nil
	}
	var w model.Window
	count, numbers := 0, 0
	r.List("ends_of_a_window", 2, func() {
		if value, ok := r.element(); ok {
			w[min(count, 1)] = value
			numbers++
		}
		count++
	})
	if count != 2 || numbers != 2 {
		r.notAWindow()
		return nil
	}
	return &w
}

func (r *Reader) notAWindow() {
	r.Fault(r.Here(), "not_a_window", "a window is two numbers of seconds: [earliest, latest]")
}

// Windows reads a list of windows.
func (r *Reader) Windows() []model.Window {
	var all []model.Window
	r.List("windows", 1, func() {
		r.CountSmall("windows")
		isNull := r.Peek() == 'n'
		if w := r.Window(); w != nil {
			all = append(all, *w)
		} else if isNull && r.dialect == Standard {
			r.notAWindow()
		}
	})
	return all
}
