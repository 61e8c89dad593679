package page

import (
	"errors"
	"net/url"
	"regexp"
	"strings"
)

// Tiles is the operator's street map. Without one, the page asks nothing of any other host.
type Tiles struct {
	URL    string `json:"url"    name:"map-tiles"  placeholder:"URL"  help:"Raster tiles to draw under the routes, such as https://tiles.example.com/{z}/{x}/{y}.png."`
	Credit string `json:"credit" name:"map-credit" placeholder:"TEXT" help:"The attribution that the tiles' licence asks for, shown on the map."`
}

// plainHost is a host that a content policy can name.
var plainHost = regexp.MustCompile(`^[A-Za-z0-9.-]+(:[0-9]+)?$`)

// Validate is called when the flags are parsed.
func (t Tiles) Validate() error {
	if t.URL == "" {
		return nil
	}
	if t.origin() == "" {
		return errors.New("--map-tiles must be an http or https address on one host, with no user name")
	}
	for _, coordinate := range []string{"{z}", "{x}", "{y}"} {
		if !strings.Contains(t.URL, coordinate) {
			return errors.New("--map-tiles must have {z}, {x} and {y} in it, as in https://tiles.example.com/{z}/{x}/{y}.png")
		}
	}
	return nil
}

// origin returns the tiles' scheme and host, or "" if there are none that a policy can name.
func (t Tiles) origin() string {
	address, err := url.Parse(t.URL)
	if err != nil || address.Scheme != "http" && address.Scheme != "https" || address.User != nil || !plainHost.MatchString(address.Host) {
		return ""
	}
	return address.Scheme + "://" + address.Host
}
