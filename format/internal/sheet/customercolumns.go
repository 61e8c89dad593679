package sheet

import (
	"slices"

	"priori/internal/base/message"

	"priori/format/internal/header"
)

var (
	customerNames = []string{"customerid", "customerno", "customernumber", "customercode", "client", "clientid", "account", "accountid"}
	locationNames = []string{"locationid", "place", "site", "siteid", "deliverypoint"}

	// ownCode fits the column of a customer's own code.
	ownCode = []header.Pattern{"party code|number / delivery"}
	// customerRules find who a row is for: by a code if there is one, since names repeat.
	customerRules = []rule{
		newRule("customer", nil, ownCode...),
		newRule("customer", nil, "party / delivery").unless("flag"),
		newRule("customer", nil, "party name / delivery"),
		newRule("customer", nil, "code"),
		newRule("customer", nil, "name"),
		newRule("customer", nil, "party code|name / *"),
		newRule("customer", nil, "party number / *").unless("remark"),
		newRule("customer", nil, "stop|place|delivery code / number"),
		newRule("customer", nil, "stop|place|delivery name"),
	}

	addressParts = []header.Pattern{
		"address|street / party delivery stop place depot line name number house", "house / number", "postcode / code number party delivery ship",
		"city / name party delivery ship", "region / party delivery ship", "country / code party delivery ship",
	}
	// streetParts are those that an address cannot do without.
	streetParts = []header.Pattern{addressParts[0], addressParts[2], addressParts[3]}
)

const (
	ofStop    = " party place stop delivery coordinates"
	ofWindow  = " time window delivery party service plus"
	ofLoad    = " quantity demand gross order delivery number count parcels place"
	loadWords = "weight|volume|pallets|parcels|crates|cages"
)

var stopRules = slices.Concat([]rule{
	newRule("depot_lat", isDegrees, "lat depot|home / *"),
	newRule("depot_lon", isDegrees, "lon depot|home / *"),
	newRule("coordinates", isPosition, "lat lon / *", "x y / coordinates").withValues(),
	newRule("lat", isDegrees, "lat / stop delivery coordinates place"),
	newRule("lon", isDegrees, "lon / stop delivery coordinates place"),
	newRule("lat", isDegrees, "lat / y"+ofStop),
	newRule("lon", isDegrees, "lon / x"+ofStop),
	newRule("lat", isDegrees, "lat / *"),
	newRule("lon", isDegrees, "lon / *"),
	newRule("x", isFigure, "x /"+ofStop),
	newRule("y", isFigure, "y /"+ofStop),
	newRule("coordinates", isPosition, "coordinates|place|address / *").withValues(),
	newRule("is_depot", isFlag, "depot / flag"),
	newRule("pinned", isFlag, "pinned / flag route"),
	newRule("probability", isShare, "probability / *"),
	newRule("demand_spread", isFigure, "spread / demand quantity"),
	newRule("window#", isRange, "window|time|opens|delivery / *").withValues(),
	newRule("window#", isRange, "window /"+ofWindow),
	newRule("opens#", isMoment, "opens / time from place party", "place from / window time"),
	newRule("closes#", isMoment, "closes / time place party", "opens until / time place party", "place until / window time"),
	newRule("earliest#", isMoment, "from /"+ofWindow, "opens window / time"),
	newRule("latest#", isMoment, "until /"+ofWindow+" date", "closes window / time"),
	newRule("location_service_time", isDuration, "place service / time duration"),
	newRule("service_time", isDuration, "service / time duration stop party delivery", "stop time|duration", "duration / delivery", "time place"),
	newRule("skip_cost", isFigure, "skip / cost"),
	newRule("skills", nil, "skill / vehicle party"),
	newRule("pickup", isFigure, "pickup / up weight volume pallets crates cages"+ofLoad),
	newRule("demand", isFigure, "demand / *").unless("cost"),
	newRule("loads.", isFigure, loadWords+" /"+ofLoad, "demand|quantity / *").unless("cost"),
	newRule("demand", isFigure, "quantity /"+ofLoad),
}, customerRules, []rule{
	newRule("customer", nil, "order code|number"),
	newRule("location", nil, "place / code name number delivery"),
	newRule("customer", nil, "stop|order|number / number"),
	{role: "address"},
})

var stopsSchema = &schema{
	kind: "customers", what: "an instance",
	needs:  message.As([][]string{{"customer", "lat", "lon"}, {"customer", "x", "y"}, {"address"}}, "customer, lat, lon; or customer, x, y; or an address"),
	option: "columns", example: "customer:Store Code,lat:Y,lon:X",
	sheetNames: []header.Pattern{"party|stop|address|place / *"},
	pinWhen:    [][]string{{"customer", "lat", "lon"}, {"customer", "x", "y"}},
	synonyms: map[string][]string{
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
	fallbacks: map[string][]string{
		"customer":    {"id", "name", "customername", "clientname"},
		"location":    {"locationname"},
		"probability": {"p"},
		"demand":      {"size", "weight", "volume", "parcels"},
	},
	identities: []string{"customer", "location"},
	rules:      stopRules,
	suffices: func(l *layout) bool {
		return l.hasCoordinates() || l.has("address") || l.find(streetParts...) != nil || len(l.columns) > 0 && l.positionColumn() != nil ||
			l.hasAll("customer", "location") && !l.has("lat") && !l.has("lon")
	},
	ruleWords: []string{
		"time", "window", "service", "duration", "opens", "closes", "from", "until", "probability", "demand", "quantity", "weight", "volume", "pallets", "parcels",
		"crates", "cages", "pickup", "skill", "skip", "priority", "capacity", "vehicle", "max", "depot", "lat", "lon",
	},
	keepsOthers: true,
}

func (l *layout) hasCoordinates() bool {
	return l.hasAll("lat", "lon") || l.hasAll("x", "y") || l.has("coordinates")
}

// unplacedSchema is for customers whom a matrix places.
var unplacedSchema = derive(stopsSchema, func(s *schema) {
	s.needs = needsCustomer
	s.suffices = func(l *layout) bool { return l.has("customer") || l.has("location") || l.hasCoordinates() }
})

// derive returns a changed copy of a schema.
func derive(from *schema, change func(*schema)) *schema {
	s := *from
	change(&s)
	return &s
}

// asDepots returns the schema for a sheet of depots, given that for the customers. There, "Depot latitude" is the row's own.
func asDepots(customers *schema) *schema {
	return derive(customers, func(s *schema) {
		s.kind, s.what, s.option, s.sheetNames = "depots", "a list of depots", "", []header.Pattern{"depot / *"}
		s.rules = slices.DeleteFunc(slices.Clone(s.rules), func(r rule) bool { return slices.Contains([]string{"depot_lat", "depot_lon", "is_depot"}, r.role) })
		s.rules, s.ruleWords = slices.Insert(s.rules, 0, newRule("customer", nil, "depot / code name number")), nil
	})
}
