package geocoder

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/url"
	"regexp"
	"slices"

	"priori/internal/base/message"
	"priori/internal/base/version"
	"priori/internal/text/fault"
)

// place is one result in Nominatim's format jsonv2, which writes its coordinates as text.
type place struct {
	Lat, Lon json.Number
	Name     string `json:"display_name"`
	// Rank says how fine a place is: 16 is a city, 26 a street and 30 a house.
	Rank json.Number `json:"place_rank"`
}

func (c *Client) ask(ctx context.Context, address string) ([]place, error) {
	const mostBytes = 1 << 20
	target, query := c.search, c.search.Query()
	query.Set("q", address)
	query.Set("format", "jsonv2")
	query.Set("limit", "3")
	target.RawQuery = query.Encode()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, target.String(), nil)
	if err != nil {
		return nil, &Error{cause: message.New("geocoder_bad_url", "the geocoder has an address that cannot be used")}
	}
	// Nominatim's usage policy asks each application to name itself.
	request.Header.Set("User-Agent", "Priori/"+version.Version)
	response, err := c.http.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok && failure.Timeout() {
		return nil, &Error{message.New("geocoder_timed_out", "the geocoder did not answer in time"), true}
	}
	if errors.Is(err, context.Canceled) {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, &Error{cause: message.New("geocoder_unreachable", "the geocoder cannot be reached")}
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, &Error{cause: message.New("geocoder_refused", "the geocoder answered with status {status}", response.StatusCode)}
	}
	var places []place
	err = json.NewDecoder(io.LimitReader(response.Body, mostBytes)).Decode(&places)
	if err != nil || slices.ContainsFunc(places, func(p place) bool { _, _, ok := p.position(); return !ok }) {
		return nil, &Error{cause: message.New("geocoder_wrong_reply", "the geocoder did not answer as Nominatim's search does")}
	}
	return places, nil
}

func (p place) position() (lat, lon float64, ok bool) {
	lat, latErr := p.Lat.Float64()
	lon, lonErr := p.Lon.Float64()
	return lat, lon, latErr == nil && lonErr == nil && math.Abs(lat) <= 90 && math.Abs(lon) <= 180
}

// rank is that of a house if the server gives none.
func (p place) rank() int64 {
	if rank, err := p.Rank.Int64(); err == nil {
		return rank
	}
	return houseRank
}

const streetRank, houseRank = 26, 28

// houseNumber matches a number that is too short for a postcode.
var houseNumber = regexp.MustCompile(`\b\d{1,3}[a-zA-Z]?\b`)

// judge takes the first place, and doubts it if it is coarser than the address, or another as fine is far from it.
func judge(address string, places []place) Match {
	const farMetres, metresPerDegree = 1000, 111_195
	if len(places) == 0 {
		return Match{}
	}
	best := places[0]
	match := Match{Found: true}
	match.Lat, match.Lon, _ = best.position()
	for _, other := range places[1:] {
		lat, lon, _ := other.position()
		apart := metresPerDegree * math.Hypot(lat-match.Lat, math.Remainder(lon-match.Lon, 360)*math.Cos(lat*math.Pi/180))
		if apart > farMetres && other.rank() >= min(best.rank(), houseRank) {
			return match.doubted("address_ambiguous", "the geocoder has both {place:.120q} and, {distance} from there, {other_place:.120q}",
				best.Name, message.As(apart, fmt.Sprintf("%.0f km", apart/1000)), other.Name)
		}
	}
	switch {
	case best.rank() < streetRank:
		return match.doubted("address_only_area", "the geocoder has only the area {place:.120q}", best.Name)
	case best.rank() < houseRank && houseNumber.MatchString(address):
		return match.doubted("address_only_street", "the geocoder has the street {place:.120q}, but not the house", best.Name)
	}
	return match
}

func (m Match) doubted(code message.Code, template string, args ...any) Match {
	m.DoubtDetail = fault.New(code, template, args...)
	m.Doubt = m.DoubtDetail.Message
	return m
}
