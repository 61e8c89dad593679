package osrm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"priori/internal/base/message"
	"priori/internal/text/fault"
	"priori/model"
)

// Error is a failure of the OSRM server. It wraps a [message.Message], which never has the server's address.
type Error struct {
	// Code and reply are OSRM's own code and text, if it gave any.
	Code, reply string
	cause       message.Message
	Timeout     bool
	transient   bool // worth another try
}

func (e *Error) Error() string { return e.cause.Text }

func (e *Error) Unwrap() error { return e.cause }

var errLongURL = &Error{Code: "TooBig", cause: message.New("roads_url_too_long", "OSRM: TooBig (the URL is too long for it)")}

// table is a reply of the table service.
type table struct {
	Code, Message        string
	Distances, Durations model.Matrix
	Sources              []struct{ Distance float64 }
}

// ask requests one table. It tries three times if the server is unreachable, slow or overloaded.
func (f *fetch) ask(ctx context.Context, from, to span) (*table, error) {
	asked, address := f.address(from, to)
	if len(address) > maxURL {
		return nil, errLongURL
	}
	for pause := 200 * time.Millisecond; ; pause *= 4 {
		t, failure := f.get(ctx, address)
		switch {
		case failure == nil && (!shaped(t.Distances, from, to) || !shaped(t.Durations, from, to)):
			return nil, &Error{cause: message.New("roads_wrong_table", "OSRM: sent no table of distances and durations of the size asked for")}
		case failure == nil:
			return t, nil
		case failure.Code == "NoSegment":
			return nil, f.offRoad(asked, failure.reply)
		case failure.Code == "NoTable":
			return nil, fault.Pointer("/locations", "no_road_between_locations", "OSRM finds no route between these locations")
		case !failure.transient || pause > time.Second:
			return nil, failure
		}
		select {
		case <-ctx.Done():
			return nil, failure
		case <-time.After(pause):
		}
	}
}

func shaped(m model.Matrix, from, to span) bool {
	return len(m) == from.size() && !slices.ContainsFunc(m, func(row []float64) bool { return len(row) != to.size() })
}

// address returns a table's URL, and the location behind each of its coordinates.
func (f *fetch) address(from, to span) ([]int, string) {
	var asked []int
	var points []string
	list := func(s span) string {
		var indices []string
		for l := s.first; l < s.end; l++ {
			indices, asked = append(indices, strconv.Itoa(len(asked))), append(asked, l)
			points = append(points, fmt.Sprintf("%.6f,%.6f", *f.locations[l].Lon, *f.locations[l].Lat))
		}
		return strings.Join(indices, ";")
	}
	sources := list(from)
	destinations := sources
	// A request needs two coordinates, even for a single cell.
	if from != to || from.size() == 1 {
		destinations = list(to)
	}
	return asked, fmt.Sprintf("%s/table/v1/%s/%s?annotations=distance,duration&generate_hints=false&sources=%s&destinations=%s",
		strings.TrimRight(f.URL, "/"), f.Profile, strings.Join(points, ";"), sources, destinations)
}

func (f *fetch) get(ctx context.Context, address string) (*table, *Error) {
	// maxReply is several times the largest table whose coordinates fit in a URL.
	const maxReply = 4 << 20
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, &Error{cause: message.New("roads_bad_url", "OSRM: cannot be asked: check --osrm-url and --osrm-profile")}
	}
	response, err := f.client.Do(request)
	if err != nil {
		return nil, unreachable(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxReply))
	if err != nil {
		return nil, unreachable(err)
	}
	t := &table{}
	transient := response.StatusCode >= 500 || response.StatusCode == http.StatusTooManyRequests
	switch {
	case response.StatusCode == http.StatusRequestURITooLong:
		return nil, errLongURL
	case json.Unmarshal(body, t) != nil || t.Code == "":
		return nil, &Error{cause: message.New("roads_no_table", "OSRM: answered HTTP {status} with no table", response.StatusCode), transient: transient}
	case t.Code != "Ok":
		code, reply := fmt.Sprintf("%.40s", t.Code), fmt.Sprintf("%.200s", t.Message)
		return nil, &Error{Code: code, reply: reply, cause: message.New("roads_refused", "OSRM: {osrm_code} ({reply})", code, reply), transient: transient}
	}
	return t, nil
}

func unreachable(err error) *Error {
	if slow, ok := errors.AsType[net.Error](err); ok && slow.Timeout() {
		return &Error{cause: message.New("roads_timed_out", "OSRM: did not answer in time"), Timeout: true, transient: true}
	}
	return &Error{cause: message.New("roads_unreachable", "OSRM: cannot be reached"), transient: true}
}

// offRoad names the location that has no road near it, if OSRM's reply ends with its place in the request.
func (f *fetch) offRoad(asked []int, reply string) error {
	last := reply[strings.LastIndexByte(reply, ' ')+1:]
	if i, err := strconv.Atoi(last); err == nil && i >= 0 && i < len(asked) {
		return fault.Pointer(fmt.Sprintf("/locations/%d", asked[i]), "no_road_near_location", "OSRM finds no road near location {location:q}", f.locations[asked[i]].ID)
	}
	return fault.Pointer("/locations", "no_road_near_some_location", "OSRM finds no road near one of the locations ({reply})", reply)
}
