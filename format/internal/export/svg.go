package export

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"

	"priori/model"
)

var routeColours = []string{"#2563eb", "#ea580c", "#059669", "#c026d3", "#ca8a04", "#0891b2", "#dc2626", "#7c3aed", "#65a30d", "#db2777"}

const unservedColour = "#475569"

func routeColour(route int) string { return routeColours[route%len(routeColours)] }

// The drawing's size, in its own units.
const svgWidth, svgMargin, svgCaption = 900.0, 40.0, 60.0

// canvas maps locations onto the drawing.
type canvas struct {
	problem                  *model.Problem
	left, top, scale, height float64
}

func newCanvas(problem *model.Problem) canvas {
	left, right, bottom, top := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for l := range problem.Instance.Locations {
		x, y, _ := problem.Position(l)
		left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
	}
	span := cmp.Or(max(right-left, top-bottom), 1)
	scale := (svgWidth - 2*svgMargin) / span
	return canvas{problem, (left + right - span) / 2, top, scale, (top-bottom)*scale + 2*svgMargin + svgCaption}
}

func (c canvas) at(location int) (x, y float64) {
	x, y, _ = c.problem.Position(location)
	return svgMargin + (x-c.left)*c.scale, svgMargin + (c.top-y)*c.scale
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // A Builder does not fail.
	return out.String()
}

// SVG draws the routes. A stop's area grows with its probability, and locations not chosen are rings.
func SVG(w io.Writer, problem *model.Problem, plan *model.Plan) error {
	c, out := newCanvas(problem), bufio.NewWriter(w)
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %.0f %.0f" font-family="sans-serif" font-size="14">`+"\n", svgWidth, c.height)
	fmt.Fprintf(out, `<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`+"\n", escaped(cmp.Or(problem.Instance.Name, "Plan")))
	for l, location := range problem.Instance.Locations {
		x, y := c.at(l)
		fmt.Fprintf(out, `<circle cx="%.1f" cy="%.1f" r="2" fill="none" stroke="#94a3b8"><title>%s</title></circle>`+"\n", x, y, escaped(location.ID))
	}
	largest := max(2, min(6, 90/math.Sqrt(float64(len(problem.Instance.Customers)+1))))
	for r, route := range plan.Routes {
		stops := stopsOf(problem, route)
		c.drawLine(out, r, &route)
		for i, s := range stops {
			x, y := c.at(s.index)
			title := fmt.Sprintf("%d. %s at %s, probability %.2g", i+1, s.Customer, s.Location, s.probability)
			if usual := s.UsualArrival; usual != nil {
				title += ", usually " + timeCell(usual[0], s.location.Lat != nil) + " to " + timeCell(usual[1], s.location.Lat != nil)
			} else if s.Arrival != nil {
				title += ", arrival " + timeCell(*s.Arrival, s.location.Lat != nil)
			}
			fmt.Fprintf(out, `<circle cx="%.1f" cy="%.1f" r="%.1f"><title>%s</title></circle>`+"\n", x, y, 1.5+largest*math.Sqrt(s.probability), escaped(title))
		}
		fmt.Fprintln(out, "</g>")
	}
	c.drawOthers(out, plan)

	c.drawCaption(out, plan)
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

// drawCaption draws the plan's figures and the scale.
func (c canvas) drawCaption(out io.Writer, plan *model.Plan) {
	bar, base := math.Pow(10, math.Floor(math.Log10(svgWidth/4/c.scale))), c.height-svgCaption/2
	fmt.Fprintf(out, `<text x="%.0f" y="%.0f">%d routes, expected distance %s%s. Larger stops are likelier; rings are locations not chosen.</text>`+"\n",
		svgMargin, base+16, len(plan.Routes), c.distance(plan.ExpectedDistance), furtherFigures(plan))
	fmt.Fprintf(out, `<path d="M%.0f %.0fv5h%.1fv-5" fill="none" stroke="#0f172a"/><text x="%.0f" y="%.0f">%s</text>`+"\n",
		svgMargin, base-16, bar*c.scale, svgMargin+bar*c.scale+8, base-9, c.distance(bar))
	if c.problem.Instance.Distances == nil {
		fmt.Fprintf(out, `<text x="%.0f" y="%.0f" text-anchor="end">Distances are straight lines.</text>`+"\n", svgWidth-svgMargin, base-9)
	}
}

// distance is in kilometres on a real map.
func (c canvas) distance(value float64) string {
	if onMap(c.problem) {
		return fmt.Sprintf("%.5g km", value/1000)
	}
	return fmt.Sprintf("%.6g", value)
}

// drawLine opens a route's group with its line, which is closed if the route ends where it starts.
func (c canvas) drawLine(out io.Writer, r int, route *model.Route) {
	shape, path := "polyline", pathOf(c.problem, route)
	if v := vehicleOf(c.problem, route); v.From == v.To {
		shape, path = "polygon", path[:len(path)-1]
	}
	points := make([]string, len(path))
	for i, l := range path {
		x, y := c.at(l)
		points[i] = fmt.Sprintf("%.1f,%.1f", x, y)
	}
	title := "Route " + routeName(route, r+1)
	if route.VehicleType != "" {
		title += fmt.Sprintf(" (%s), cost %.6g", route.VehicleType, route.ExpectedCost)
	}
	fmt.Fprintf(out, `<g fill="%s"><%s fill="none" stroke="%[1]s" stroke-width="1.6" stroke-linejoin="round" points="%[3]s"><title>%s</title></%[2]s>`+"\n",
		routeColour(r), shape, strings.Join(points, " "), escaped(title))
}

// drawOthers draws a cross for each customer who is left out, and a square for each depot.
func (c canvas) drawOthers(out io.Writer, plan *model.Plan) {
	for _, left := range plan.Unserved {
		x, y := c.at(unserved(c.problem, left).index)
		fmt.Fprintf(out, `<path d="M%.1f %.1fl10 10m0-10l-10 10" stroke="%s" stroke-width="2"><title>%s</title></path>`+"\n",
			x-5, y-5, unservedColour, escaped(left.Customer+" is left out: "+left.Reason))
	}
	depots := terminals(c.problem)
	for _, l := range depots {
		x, y := c.at(l)
		title := "Depot"
		if len(depots) > 1 {
			title += " " + c.problem.Instance.Locations[l].ID
		}
		fmt.Fprintf(out, `<rect x="%.1f" y="%.1f" width="14" height="14" fill="#0f172a"><title>%s</title></rect>`+"\n", x-7, y-7, escaped(title))
	}
}

func furtherFigures(plan *model.Plan) string {
	text := ""
	if plan.ExpectedCost != plan.ExpectedDistance && plan.ExpectedCost > 0 {
		text += fmt.Sprintf(", cost %.6g", plan.ExpectedCost)
	}
	if plan.Unserved != nil {
		text += fmt.Sprintf(", %d left out (×)", len(plan.Unserved))
	}
	return text
}
