package plans

import (
	"strings"
	"testing"

	"priori/model"
)

// routesOf reads "north:ab :cd" as a route called north with the customers a and b, and one with no name.
func routesOf(text string) (routes []model.Route) {
	for field := range strings.FieldsSeq(text) {
		name, customers, _ := strings.Cut(field, ":")
		route := model.Route{Name: name}
		for _, c := range customers {
			route.Stops = append(route.Stops, model.Stop{Customer: string(c)})
		}
		routes = append(routes, route)
	}
	return routes
}

func TestRoutesKeepTheirNames(t *testing.T) {
	for _, k := range []struct{ what, earlier, given, want string }{
		{"a first version is numbered", "", ":ab : :cd", "1,,2"},
		{"a given name stays", "north:ab", "south:ab", "south"},
		{"a number is not used twice", "", ":a 1:b", "2,1"},
		{"names follow the customers", "north:abc south:de", ":dec :ab", "south,north"},
		{"the larger part of a split keeps the name", "north:abc", ":a :bc", "1,north"},
		{"a name that is given is not inherited too", "north:ab", ":ab north:c", "1,north"},
		{"a new route does not get a dropped one's number", "1:a 2:b", "2:ab :c", "2,3"},
	} {
		routes, err := nameRoutes(routesOf(k.given), routesOf(k.earlier))
		var names []string
		for _, route := range routes {
			names = append(names, route.Name)
		}
		if got := strings.Join(names, ","); err != nil || got != k.want {
			t.Errorf("%s: got %s, %v; want %s", k.what, got, err, k.want)
		}
	}
	if _, err := nameRoutes(routesOf("north:a north:b"), nil); err == nil {
		t.Error("two routes may have one name")
	}
}
