package handout

import (
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"net/url"
	"regexp"
	"strings"

	"priori/model"
)

var (
	//go:embed pages.html
	pagesText string
	//go:embed style.css
	style string
)

// Policy is the pages' content policy. It allows their one style sheet, which is within them, and nothing else: no script, and no request.
var Policy = func() string {
	digest := sha256.Sum256([]byte(style))
	return "default-src 'none'; style-src 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'; base-uri 'none'; form-action 'none'"
}()

var pages = template.Must(template.New("").Funcs(template.FuncMap{
	"style":  func() template.CSS { return template.CSS(style) },
	"policy": func() string { return Policy },
	"dial":   dial,
	"next":   func(index int) int { return index + 1 },
}).Parse(pagesText))

func writePrint(w io.Writer, sheets []Sheet, _ []model.Unserved) error {
	return pages.ExecuteTemplate(w, "print", sheets)
}

// WritePhone writes the page that a driver follows on a phone. It links to its own address with ?format= for the formats of [Write].
func WritePhone(w io.Writer, sheet Sheet) error { return pages.ExecuteTemplate(w, "phone", sheet) }

// WriteGone writes the page of a link that opens nothing.
func WriteGone(w io.Writer) error { return pages.ExecuteTemplate(w, "gone", nil) }

// WriteUnavailable writes the page of a link that cannot be opened just now.
func WriteUnavailable(w io.Writer) error { return pages.ExecuteTemplate(w, "unavailable", nil) }

// Link is one way to navigate to a place.
type Link struct {
	Label string
	URL   template.URL
}

// Navigation returns links that start a phone's navigation to a place: by its position or, if it has none of its own, its address.
func (p Place) Navigation() []Link {
	const google = "https://www.google.com/maps/dir/?api=1&travelmode=driving&destination="
	position := p.Position()
	if p.ByAddress {
		position = ""
	}
	to := cmp.Or(position, url.QueryEscape(p.Address))
	if to == "" {
		return nil
	}
	links := []Link{
		{"Google Maps", template.URL(google + to)},
		{"Apple Maps", template.URL("https://maps.apple.com/?dirflg=d&daddr=" + to)},
		{"Other app", template.URL("geo:" + cmp.Or(position, "0,0") + "?q=" + to)},
	}
	if position != p.Position() {
		links = append(links, Link{"The usual place", template.URL(google + p.Position())})
	}
	return links
}

var (
	// A number ends at the first thing that is none of its marks, such as "ext.", a comma or a slash between spaces.
	phoneNumber = regexp.MustCompile(`\+?\(?\d(?:[\d ().-]|/\d){4,}`)
	notDialled  = regexp.MustCompile(`[^+\d]`)
)

// dial returns the link that calls the first number in a text, or "". Only digits and a leading + get into it.
func dial(text string) template.URL {
	number := phoneNumber.FindString(text)
	if number == "" {
		return ""
	}
	if number[0] == '+' {
		number = strings.Replace(number, "(0)", "", 1) // It is dialled only in place of the country's code.
	}
	return template.URL("tel:" + notDialled.ReplaceAllString(number, ""))
}
