package api_test

import (
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"testing"
	"time"

	"priori/internal/testkit/geocodertest"
	"priori/internal/testkit/servertest"
	"priori/model"
)

// ordersFrom returns six weeks of working days. a always orders, b on Fridays, and c on every other day; and a stranger once.
func ordersFrom(first string, amount int) string {
	date, _ := time.Parse(time.DateOnly, first)
	text := "date,customer,quantity\n" + first + ",stranger,1\n"
	for day := range 42 {
		for customer, orders := range map[string]bool{"a": day%7 < 5, "b": day%7 == 4, "c": day%7 < 5 && day%2 == 0} {
			if orders {
				text += fmt.Sprintf("%s,%s,%d\n", date.AddDate(0, 0, day).Format(time.DateOnly), customer, amount)
			}
		}
	}
	return text
}

const threeShops = "customer,lat,lon,demand,window,service (min),Phone\na,52.01,5,,08:00-10:00,5,111\nb,52.02,5,,,10,222\nc,51.99,5,7,,5,333\n"

// saveFridays stores a plan for Fridays, with a typed depot and fleet.
func saveFridays(c servertest.Client) (path string, in model.Instance) {
	const options = "weekday=friday&depot=52,5&working_hours=7-17&capacity=100&vehicles=2&overload_risk=0.05&partial=true"
	path = c.Do("POST /v1/plans?"+options, map[string]any{"instance": threeShops, "history": ordersFrom("2026-01-05", 20), "plan": "route,customer\n1,a\n1,b\n1,c\n", "pinned": []string{"b"}}).
		Want(http.StatusCreated).Header.Get("Location")
	c.Do("GET "+path+"/instance", nil).Want(http.StatusOK, `"fitted_weekday":"friday"`, `"fitted_demands":["a","b"]`, `"window":[25200,61200]`).Into(&in)
	return path, in
}

func TestAllThatIsNotReplacedCarriesOver(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	plan, before := saveFridays(c)
	update := func(options string, parts map[string]any, texts ...string) model.Instance {
		var read struct{ Instance model.Instance }
		c.Do("POST "+plan+"/instances?carry_over=true&"+options, parts).Want(http.StatusOK, texts...).Into(&read)
		return read.Instance
	}
	if same := update("units=service_time:min", map[string]any{}); !reflect.DeepEqual(same, before) {
		t.Errorf("with nothing new, it is %+v", same)
	}

	bare := update("", map[string]any{"instance": "customer,lat,lon\nc,51.99,5\na,52.01,5\nnew,52.03,5\n"}, "carried_over", "newcomers_taken_as_typical")
	if !reflect.DeepEqual(bare.Customers[:2], []model.Customer{before.Customers[2], before.Customers[0]}) || bare.Customers[2].Demand != 20 {
		t.Errorf("the customers are %+v, and were %+v", bare.Customers, before.Customers)
	}
	if depot := bare.Locations[3]; bare.Fleet != before.Fleet || !bare.Partial || bare.FittedWeekday != "friday" || depot.ID != bare.Depot || *depot.Window != (model.Window{25200, 61200}) {
		t.Errorf("the rest is %+v", bare)
	}

	if bare.Customers[2].ServiceTime != 300 {
		t.Errorf("someone new has a service time of %v", bare.Customers[2].ServiceTime)
	}
	named := update("", map[string]any{"instance": "customer,lat,lon,Name\na,52.01,5,Ash\n"})
	if got := string(named.Customers[0].Metadata); got != `{"Name":"Ash","Phone":"111"}` {
		t.Errorf("the notes are %s", got)
	}

	// A column that is there replaces, even where it is empty. So does an option.
	stated := update("capacity=50&overload_risk=0", map[string]any{"instance": "customer,lat,lon,demand,window\ndepot,52.5,5,,\na,52.01,5,3,\n"})
	if a := stated.Customers[0]; a.Demand != 3 || a.Window != nil || a.ServiceTime != 300 || stated.Fleet != (model.Fleet{Vehicles: 2, Capacity: 50}) || *stated.Locations[0].Lat != 52.5 {
		t.Errorf("it is %+v", stated)
	}

	short := map[string]any{"history": ordersFrom("2026-03-02", 30)}
	c.Do("POST "+plan+"/instances?carry_over=true&strict=true", short).Want(http.StatusUnprocessableEntity, "history_replaces_earlier")
	update("strict=true&from=2026-03-02", short, `"fit":{"days":6`)

	// A newer history replaces the fitted demands and not c's own, and is read for the same weekday.
	for _, parts := range []map[string]any{{}, {"instance": "customer,lat,lon\na,52.01,5\nb,52.02,5\nc,51.99,5\n"}} {
		parts["history"] = ordersFrom("2026-03-02", 30)
		refit := update("", parts)
		if got := fmt.Sprint(refit.Customers[0].Demand, refit.Customers[2].Demand, refit.FittedWeekday, refit.FittedUntil); got != "30 7friday2026-04-10" || refit.Customers[1].Probability < 0.6 {
			t.Errorf("got %s and %+v", got, refit.Customers)
		}
		if all := update("weekday=all", parts); all.FittedWeekday != "" || len(all.DayTypes) != 5 {
			t.Errorf("for all days, it is %+v", all)
		}
	}
	update("weekday=monday", map[string]any{}, "weekday_needs_history")
	update("", map[string]any{"vehicles": "id,count,capacity\nlorry,1,500\n"}, `"id":"lorry"`, `"overload_risk":0.05`)

	c.With("If-Match", `"1"`).Do("PUT "+plan+"?carry_over=true", map[string]any{"instance": "customer,lat,lon\na,52.01,5\nb,52.02,5\nc,51.99,5\n"}).Want(http.StatusOK, `"broken_rules":0`)
	c.Do("GET "+plan+"/instance", nil).Want(http.StatusOK, `"pinned":true`)
	c.Do("POST "+plan+"/instances", map[string]any{"instance": threeShops}).Want(http.StatusUnprocessableEntity, "no_depot_row")
}

func TestAMatrixCarriesOverOnlyIfItHasEveryPlace(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	plan := c.Do("POST /v1/plans", map[string]any{
		"instance": "customer,x,y\ndepot,0,0\na,1,0\nb,2,0\n", "distances": ",depot,a,b\ndepot,0,1,2\na,3,0,4\nb,5,6,0\n", "routes": []any{},
	}).Want(http.StatusCreated).Header.Get("Location")
	update := func(options, customers string) servertest.Reply {
		return c.Do("POST "+plan+"/instances?carry_over=true"+options, map[string]any{"instance": "customer,x,y\n" + customers})
	}
	update("", "b,2,0\n").Want(http.StatusOK, `"distances":[[0,5],[2,0]]`)
	update("", "b,2,0\nnew,3,0\n").Want(http.StatusOK, "matrix_not_carried_over")
	update("&strict=true", "b,2,9\n").Want(http.StatusUnprocessableEntity, "matrix_not_carried_over", `"question":true`)
}

func TestAPlanForOneWeekdayIsReplayedOnThatWeekday(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	plan, in := saveFridays(c)
	parts := map[string]any{"instance": in, "plan": "route,customer\n1,a\n1,b\n1,c\n", "history": ordersFrom("2026-03-02", 20)}
	for options, want := range map[string]int{"": 6, "weekday=monday": 6, "weekday=all": 30} {
		var replay struct{ Days []struct{ Date string } }
		reply := c.Do("POST /v1/replays?"+options, parts).Want(http.StatusOK)
		if reply.Into(&replay); len(replay.Days) != want || (options == "") != strings.Contains(reply.Text, "replayed_on_one_weekday") || (options == "") != (replay.Days[0].Date == "2026-03-06") {
			t.Errorf("%q: %s", options, reply.Text)
		}
	}
	c.Do("POST "+plan+"/days?preview=true&date=2026-03-03", "a\n").Want(http.StatusOK, "plan_for_other_weekday")
	c.Do("POST /v1/probabilities?depot=52,5", map[string]any{"instance": threeShops, "history": ordersFrom("2026-03-02", 20)}).
		Want(http.StatusOK, `"unlisted":[{"id":"stranger","days_ordered":1,"last_order":"2026-03-02"}]`)
}

func TestADriversSheetAgreesWithItself(t *testing.T) {
	t.Parallel()
	const customers = "customer,lat,lon,demand,Address\ndepot,52,5,,\na,52.05,5,34.982945,\"Old Road 1, Ashton\"\nb,52.06,5,1,\"Old Road 2, Ashton\"\nc,52.07,5,1,\nd,52.08,5,1,\n"
	const orders = "customer,demand,Address\na,,old road 1\nb,1,\"Mill Lane 12, Ashton\"\nc,0,\nd,900,\n"
	for flag, destination := range map[string]string{"--geocoder-url=" + geocodertest.Start(t).URL: "52.01000,5.02000", "--threads=1": "Mill&#43;Lane&#43;12%2C&#43;Ashton"} {
		c := servertest.Start(t, flag)
		plan := c.Do("POST /v1/plans?capacity=100", map[string]any{"instance": customers, "plan": "route,customer\n1,a\n1,b\n1,c\n1,d\n"}).Want(http.StatusCreated).Header.Get("Location")
		var day struct {
			Links  []struct{ URL string }
			Routes []struct{ Stops []model.Stop }
		}
		made := c.Do("POST "+plan+"/days", orders).Want(http.StatusCreated, `"code":"empty_orders"`)
		if made.Into(&day); len(day.Routes[0].Stops) != 2 || strings.Contains(made.Text, "order_address_unplaced") == strings.Contains(flag, "geocoder") {
			t.Errorf("%s: %s", flag, made.Text)
		}
		c.Do("GET "+day.Links[0].URL, nil).Want(http.StatusOK, ">old road 1<", "daddr=52.05000,5.00000", ">Mill Lane 12, Ashton<", "daddr="+destination, "about 35<")
		c.Do("GET "+made.Header.Get("Location")+"/sheets?format=csv", nil).Want(http.StatusOK, ",35,0,", ",,,,,d,,,,", "Not served: ")
	}
}

func TestTheTemplatesEmptyWorksheetsAreNoContents(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	c.Do("POST /v1/contents?filename=template.xlsx", c.Do("GET /v1/template", nil).Text).
		Want(http.StatusOK, `{"contents":[{"sheet":"Customers","kind":"customers"},{"sheet":"Vehicles","kind":"vehicles"}]}`)
	c.Do("POST /v1/instances?depot=52,5", "Shop,Lat,Lng,Mins,From,To\na,52.01,5,12,600,900\n").Want(http.StatusOK, "column_has_minutes", `"other_unit":"min"`)
}

func TestANewerHistoryLeavesStatedDemands(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	const list = "customer,lat,lon,demand\ndepot,52,5,\na,52.01,5,7\n"
	plan := c.Do("POST /v1/plans", map[string]any{"instance": list, "history": ordersFrom("2026-01-05", 20), "plan": "route,customer\n1,a\n"}).Want(http.StatusCreated).Header.Get("Location")
	var read struct{ Instance model.Instance }
	c.Do("POST "+plan+"/instances?carry_over=true", map[string]any{"history": ordersFrom("2026-03-02", 30)}).Want(http.StatusOK).Into(&read)
	if got := read.Instance.Customers[0].Demand; got != 7 {
		t.Errorf("the stated demand of 7 is now %v", got)
	}
}

func TestAFleetWithSeveralCapacitiesCarriesOver(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	const list, capacities = "customer,lat,lon,weight,volume\ndepot,52,5,,\na,52.01,5,10,1\n", "capacities=weight:100,volume:8"
	plan := c.Do("POST /v1/plans?vehicles=3&max_duration=7h&"+capacities, map[string]any{"instance": list, "plan": "route,customer\n1,a\n"}).Want(http.StatusCreated).Header.Get("Location")
	c.Do("POST "+plan+"/instances?carry_over=true&"+capacities, map[string]any{"instance": list}).Want(http.StatusOK, `"count":3`, `"max_duration":25200`, `"volume":8`)
}
