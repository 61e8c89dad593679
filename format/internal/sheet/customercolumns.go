package sheet

import (
	"slices"

	"priori/format/internal/cells"
	"priori/format/internal/header"
	"priori/internal/base/message"
)

var (
	customerNames = []string{"customerid", "customerno", "customernumber", "customercode", "client", "clientid", "account", "accountid"}
	locationNames = []string{"locationid", "place", "site", "siteid", "deliverypoint"}

	// ownCode fits the column of a customer's own code.
	ownCode = []header.Pattern{"party code|number / delivery"}
	// customerRules find who a row is for: by a code if there is one, since names repeat.
	customerRules = []cells.Rule{
		cells.NewRule("customer", nil, ownCode...),
		cells.NewRule("customer", nil, "party / delivery").Unless("flag"),
		cells.NewRule("customer", nil, "party name / delivery"),
		cells.NewRule("customer", nil, "code"),
		cells.NewRule("customer", nil, "name"),
		cells.NewRule("customer", nil, "party code|name / *"),
		cells.NewRule("customer", nil, "party number / *").Unless("remark"),
		cells.NewRule("customer", nil, "stop|place|delivery code / number"),
		cells.NewRule("customer", nil, "stop|place|delivery name"),
	}

	// streetParts are those that an address cannot do without.
	streetParts = []header.Pattern{cells.AddressParts[0], cells.AddressParts[2], cells.AddressParts[3]}
)

const (
	ofStop    = " party place stop delivery coordinates"
	ofWindow  = " time window delivery party service plus"
	ofLoad    = " quantity demand gross order delivery number count parcels place"
	loadWords = "weight|volume|pallets|parcels|crates|cages"
)

var stopRules = slices.Concat([]cells.Rule{
	cells.NewRule("depot_lat", cells.IsDegrees, "lat depot|home / *"),
	cells.NewRule("depot_lon", cells.IsDegrees, "lon depot|home / *"),
	cells.NewRule("coordinates", cells.IsPosition, "lat lon / *", "x y / coordinates").WithValues(),
	cells.NewRule("lat", cells.IsDegrees, "lat / stop delivery coordinates place"),
	cells.NewRule("lon", cells.IsDegrees, "lon / stop delivery coordinates place"),
	cells.NewRule("lat", cells.IsDegrees, "lat / y"+ofStop),
	cells.NewRule("lon", cells.IsDegrees, "lon / x"+ofStop),
	cells.NewRule("lat", cells.IsDegrees, "lat / *"),
	cells.NewRule("lon", cells.IsDegrees, "lon / *"),
	cells.NewRule("x", cells.IsFigure, "x /"+ofStop),
	cells.NewRule("y", cells.IsFigure, "y /"+ofStop),
	cells.NewRule("coordinates", cells.IsPosition, "coordinates|place|address / *").WithValues(),
	cells.NewRule("is_depot", cells.IsFlag, "depot / flag"),
	cells.NewRule("pinned", cells.IsFlag, "pinned / flag route"),
	cells.NewRule("probability", cells.IsShare, "probability / *"),
	cells.NewRule("demand_spread", cells.IsFigure, "spread / demand quantity"),
	cells.NewRule("window#", cells.IsRange, "window|time|opens|delivery / *").WithValues(),
	cells.NewRule("window#", cells.IsRange, "window /"+ofWindow),
	cells.NewRule("opens#", cells.IsMoment, "opens / time from place party", "place from / window time"),
	cells.NewRule("closes#", cells.IsMoment, "closes / time place party", "opens until / time place party", "place until / window time"),
	cells.NewRule("earliest#", cells.IsMoment, "from /"+ofWindow, "opens window / time"),
	cells.NewRule("latest#", cells.IsMoment, "until /"+ofWindow+" date", "closes window / time"),
	cells.NewRule("location_service_time", cells.IsDuration, "place service / time duration"),
	cells.NewRule("service_time", cells.IsDuration, "service / time duration stop party delivery", "stop time|duration", "duration / delivery", "time place"),
	cells.NewRule("skip_cost", cells.IsFigure, "skip / cost"),
	cells.NewRule("skills", nil, "skill / vehicle party"),
	cells.NewRule("pickup", cells.IsFigure, "pickup / up weight volume pallets crates cages"+ofLoad),
	cells.NewRule("demand", cells.IsFigure, "demand / *").Unless("cost"),
	cells.NewRule("loads.", cells.IsFigure, loadWords+" /"+ofLoad, "demand|quantity / *").Unless("cost"),
	cells.NewRule("demand", cells.IsFigure, "quantity /"+ofLoad),
}, customerRules, []cells.Rule{
	cells.NewRule("customer", nil, "order code|number"),
	cells.NewRule("location", nil, "place / code name number delivery"),
	cells.NewRule("customer", nil, "stop|order|number / number"),
	{Role: "address"},
})

var stopsSchema = &cells.Schema{
	Kind: "customers", What: "an instance",
	Needs:  message.As([][]string{{"customer", "lat", "lon"}, {"customer", "x", "y"}, {"address"}}, "customer, lat, lon; or customer, x, y; or an address"),
	Option: "columns", Example: "customer:Store Code,lat:Y,lon:X",
	SheetNames:     []header.Pattern{"party|stop|address|place / *"},
	DocumentedWhen: [][]string{{"customer", "lat", "lon"}, {"customer", "x", "y"}},
	Synonyms: map[string][]string{
		"customer":      customerNames,
		"location":      locationNames,
		"lat":           {"latitude"},
		"lon":           {"longitude", "lng", "long"},
		"x":             {"xcoord", "xcoordinate", "easting"},
		"y":             {"ycoord", "ycoordinate", "northing"},
		"probability":   {"prob", "chance", "likelihood", "orderprobability"},
		"demand":        {"quantity", "qty", "load"},
		"demand_spread": nil,
		"service_time":  {"service", "serviceduration", "stoptime"},
		"window":        {"timewindow"},
		"earliest":      {"windowstart", "windowearliest", "windowfrom", "windowopen", "timewindowstart", "twstart", "ready", "readytime"},
		"latest":        {"windowend", "windowlatest", "windowto", "windowclose", "timewindowend", "twend", "due", "duedate", "duetime"},
		"opens":         {"open", "opening", "locationearliest", "locationwindowstart"},
		"closes":        {"close", "closing", "locationlatest", "locationwindowend"},
	},
	Fallbacks: map[string][]string{
		"customer":    {"id", "name", "customername", "clientname"},
		"location":    {"locationname"},
		"probability": {"p"},
		"demand":      {"size", "weight", "volume", "parcels"},
	},
	Identities: []string{"customer", "location"},
	Rules:      stopRules,
	IsEnough: func(l *cells.Layout) bool {
		return l.HasCoordinates() || l.Has("address") || l.Find(streetParts...) != nil || len(l.ByRole) > 0 && l.PositionColumn() != nil ||
			l.HasAll("customer", "location") && !l.Has("lat") && !l.Has("lon")
	},
	RuleWords: []string{
		"time", "window", "service", "duration", "opens", "closes", "from", "until", "probability", "demand", "quantity", "weight", "volume", "pallets", "parcels",
		"crates", "cages", "pickup", "skill", "skip", "priority", "capacity", "vehicle", "max", "depot", "lat", "lon",
	},
	KeepsOthers: true,
}

// unplacedSchema is for customers whom a matrix places.
var unplacedSchema = derive(stopsSchema, func(s *cells.Schema) {
	s.Needs = needsCustomer
	s.IsEnough = func(l *cells.Layout) bool { return l.Has("customer") || l.Has("location") || l.HasCoordinates() }
})

// derive returns a changed copy of a schema.
func derive(from *cells.Schema, change func(*cells.Schema)) *cells.Schema {
	s := *from
	change(&s)
	return &s
}

// asDepots returns the schema for a sheet of depots, given that for the customers. There, "Depot latitude" is the row's own.
func asDepots(customers *cells.Schema) *cells.Schema {
	return derive(customers, func(s *cells.Schema) {
		s.Kind, s.What, s.Option, s.SheetNames = "depots", "a list of depots", "", []header.Pattern{"depot / *"}
		s.Rules = slices.DeleteFunc(slices.Clone(s.Rules), func(r cells.Rule) bool {
			return slices.Contains([]string{"depot_lat", "depot_lon", "is_depot"}, r.Role)
		})
		s.Rules, s.RuleWords = slices.Insert(s.Rules, 0, cells.NewRule("customer", nil, "depot / code name number")), nil
	})
}
