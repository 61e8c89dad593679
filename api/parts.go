package api

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"mime"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"priori/format"
	"priori/internal/base/message"
	"priori/internal/service/memory"
	"priori/internal/text/fault"
	"priori/internal/text/input"
	"priori/internal/workflow"
	"priori/model"
)

// parts is a body of several inputs, by name. A file's Name is its part's name and then, if it has one, its filename in brackets.
type parts map[string]format.File

// costOfPart estimates the reading of each part that a route can take. Any other part costs only its own bytes.
var costOfPart = map[string]func([]byte, format.Options) int64{
	"instance":       memory.ToReadInstance,
	"plan":           memory.ToReadPlan,
	"routes":         memory.ToReadPlan,
	"current_routes": memory.ToReadPlan,
	"settings":       memory.ToReadPlan,
	"pinned":         memory.ToReadPlan,
	"present":        memory.ToReadOrders,
	"orders":         memory.ToReadOrders,
	"out":            memory.ToReadPlan,
	"history":        memory.ToReadHistory,
	"depots":         memory.ToReadInstance,
	"vehicles":       memory.ToReadInstance,
	"distances":      memory.ToReadMatrix,
	"durations":      memory.ToReadMatrix,
}

// sheetParts are the sheets that may be sent with an instance.
var sheetParts = []string{"depots", "vehicles", "distances", "durations"}

func (p parts) add(name, filename string, data []byte) {
	const maxFilename = 100
	p[name] = format.File{Name: name, Data: data}
	if filename != "" {
		p[name] = format.File{Name: fmt.Sprintf("%s (%.*s)", name, maxFilename, strings.ToValidUTF8(filename, "?")), Data: data}
	}
}

func (p parts) has(name string) bool { return p[name].Data != nil }

// text returns a part that is a word or a line, or "" if it is not there.
func (p parts) text(name string) string {
	return strings.TrimSpace(strings.ToValidUTF8(string(p[name].Data), "\ufffd"))
}

// inputs returns the parts that make a problem, except a history.
func (p parts) inputs() workflow.Inputs {
	return workflow.Inputs{Instance: p["instance"], Sheets: format.Sheets{Depots: p["depots"], Vehicles: p["vehicles"], Distances: p["distances"], Durations: p["durations"]}}
}

func (p parts) inputsWithHistory() workflow.Inputs {
	files := p.inputs()
	files.History = p["history"]
	return files
}

// maxParts is more than any route takes.
const maxParts = 32

var errTooManyParts error = message.New("too_many_parts", "it has too many fields")

// readParts reads a body that is a multipart form, or a JSON object whose fields are each a JSON input
// or a file's text. It refuses any name but those given, and reserves what it takes to read the parts.
func (s *server) readParts(w http.ResponseWriter, r *http.Request, required, optional []string, ignored ...string) (parts, error) {
	body, err := s.readBody(w, r)
	if err != nil {
		return nil, err
	}
	return s.splitParts(r, body, required, optional, ignored...)
}

func (s *server) splitParts(r *http.Request, body []byte, required, optional []string, ignored ...string) (_ parts, err error) {
	all := parts{}
	if form := formOf(r, body); form != nil {
		err = all.readForm(form, len(body))
	} else {
		err = all.readObject(body)
	}
	known := slices.Concat(required, optional)
	if err != nil {
		var at model.Fault
		if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
			at.Line, at.Column = input.Position(body, min(int(syntax.ByteOffset), len(body)))
			err = syntax.Err
		}
		return nil, unreadable.with(fault.At(at, "body_not_object_or_form", "the body must be a JSON object or a multipart form with {parts}: {cause}", listed(known), err))
	}
	for _, name := range ignored {
		delete(all, name)
	}
	if err := all.checkNames(required, known); err != nil {
		return nil, err
	}
	return all, s.unpackAndReserve(r, all)
}

// readInstance reads a body that is an instance, or a form with one: as its only part,
// by any name, or with a history and sheets beside it. It reserves as readParts does.
func (s *server) readInstance(w http.ResponseWriter, r *http.Request) (parts, error) {
	body, err := s.readBody(w, r)
	if err != nil {
		return nil, err
	}
	all, known := parts{}, append([]string{"instance", "history"}, sheetParts...)
	if form := formOf(r, body); form == nil {
		all.add("instance", "", body)
	} else if err := all.readForm(form, len(body)); err != nil || len(all) == 0 || len(all) > 1 && all.checkNames(known[:1], known) != nil {
		return nil, unreadable.because("form_parts_unclear", "send the instance as the body, as the only part of a form, or as the part instance beside {parts}; options go in the query", listed(known[1:]))
	}
	if len(all) == 1 {
		name := slices.Collect(maps.Keys(all))[0]
		all = parts{"instance": {Name: "instance" + strings.TrimPrefix(all[name].Name, name), Data: all[name].Data}}
	}
	return all, s.unpackAndReserve(r, all)
}

// unpackAndReserve decompresses the parts, and reserves the memory for them and for reading them.
func (s *server) unpackAndReserve(r *http.Request, all parts) error {
	if err := s.gunzipParts(r.Context(), all); err != nil {
		return err
	}
	limits, total := s.newSettings(r).Format, int64(0)
	unpacked := int64(0)
	for name, file := range all {
		size, cost := memory.ToReadWorkbook(file.Data, limits)
		if estimate := costOfPart[name]; size == 0 && estimate != nil {
			cost = estimate(file.Data, limits)
		}
		unpacked, total = unpacked+max(size, int64(len(file.Data))), total+int64(len(file.Data))+cost
	}
	if unpacked > limits.MaxUnpacked {
		return tooLarge.because("body_too_large_unpacked", "unpacked, the body is over the limit of {limit_mb} MB", s.MaxBody)
	}
	return memory.Resize(r.Context(), total)
}

// gunzipParts decompresses the parts that are gzip. Together, all parts must stay within the limit on a body.
func (s *server) gunzipParts(ctx context.Context, all parts) (err error) {
	left := s.MaxBody << 20
	for _, file := range all {
		left -= int64(len(file.Data))
	}
	for name, file := range all {
		if !isGzip(file.Data) {
			continue
		}
		left += int64(len(file.Data))
		if file.Data, err = s.gunzip(ctx, file.Data, left); err != nil {
			return workflow.InPart(name, err)
		}
		all[name], left = file, left-int64(len(file.Data))
	}
	return nil
}

func (p parts) checkNames(required, known []string) error {
	var faults model.Faults
	for _, name := range slices.Sorted(maps.Keys(p)) {
		if !slices.Contains(known, name) {
			faults = append(faults, fault.Pointer(pointerTo(name), "unknown_part", "unknown field; the body takes {parts}", listed(known))...)
		}
	}
	for _, name := range required {
		if p[name].Data == nil {
			faults = append(faults, fault.Pointer(pointerTo(name), "part_required", "{part} is required", name)...)
		}
	}
	if faults != nil {
		return faults
	}
	return nil
}

// listed returns names as a value of a message, which shows them with commas between them.
func listed(names []string) message.Shown { return message.As(names, strings.Join(names, ", ")) }

// pointerTo returns the JSON pointer to a field of the body, with its ~ and / escaped.
func pointerTo(name string) string { return string(jsontext.Pointer("").AppendToken(name)) }

// formOf returns a reader of the body if it is a multipart form, and else nil.
func formOf(r *http.Request, body []byte) *multipart.Reader {
	mediaType, params, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if mediaType != "multipart/form-data" || params["boundary"] == "" {
		return nil
	}
	return multipart.NewReader(bytes.NewReader(body), params["boundary"])
}

// readForm copies the parts of a form of a size into one buffer, which never has to grow.
func (p parts) readForm(form *multipart.Reader, size int) error {
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	for range maxParts + 1 {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		start := buffer.Len()
		if _, err := buffer.ReadFrom(part); err != nil {
			return err
		}
		p.add(part.FormName(), part.FileName(), slices.Clip(buffer.Bytes()[start:]))
	}
	return errTooManyParts
}

// readObject copies only a file's text. A JSON input stays where it is in the body, and its own reader checks it.
func (p parts) readObject(body []byte) (err error) {
	if !bytes.HasPrefix(body, []byte("{")) {
		if body, _, err = transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), body); err != nil {
			return err
		}
	}
	decoder := jsontext.NewDecoder(bytes.NewBuffer(body), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	if first, err := decoder.ReadToken(); err != nil || first.Kind() != '{' {
		return message.New("body_not_an_object", "it does not start with {{")
	}
	for range maxParts + 1 {
		token, err := decoder.ReadToken()
		if err != nil || token.Kind() == '}' {
			return err
		}
		name := token.String()
		value, err := decoder.ReadValue()
		if err != nil {
			return err
		}
		switch end := int(decoder.InputOffset()); value.Kind() {
		case 'n':
		case '"':
			text, _ := jsontext.AppendUnquote(make([]byte, 0, len(value)), value) // It replaces invalid UTF-8, its only possible complaint.
			p.add(name, "", text)
		default:
			p.add(name, "", body[end-len(value):end:end])
		}
	}
	return errTooManyParts
}
