package api_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"priori/internal/service/plans"
	"priori/internal/testkit"
	"priori/internal/testkit/geocodertest"
	"priori/internal/testkit/servertest"
)

const everyone = `{"date":"2026-03-02","orders":[{"customer":"a","demand":2},{"customer":"b"},{"customer":"c"},{"customer":"d"}]}`

// makeDay returns a stored day, and its path.
func makeDay(c servertest.Client, plan string, body any) (day plans.Day, path string) {
	c.T.Helper()
	reply := c.Do("POST "+plan+"/days", body).Want(http.StatusCreated)
	reply.Into(&day)
	return day, reply.Header.Get("Location")
}

func TestADayIsKeptAsItWasMade(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api")
	plan := savePlan(c)
	c.Do("POST "+plan+"/days?preview=true", everyone).Want(http.StatusOK, `"load":3`)
	c.Do("GET "+plan+"/days", nil).Want(http.StatusOK, `"days":[]`)
	made := c.Do("POST "+plan+"/days", everyone).Want(http.StatusCreated, `"repair":"minimal"`, `"load":3`, `"plan_version":1`, `"orders":[{"customer":"a","demand":2}`)
	day := made.Header.Get("Location")
	c.With("If-Match", `"1"`).Do("PUT "+plan, `{"routes":[{"name":"all","stops":["a","b","c","d"]}]}`).Want(http.StatusOK)
	c.Do("GET "+day, nil).Want(http.StatusOK, made.Text)
	c.Do("GET "+plan+"/days", nil).Want(http.StatusOK, `"date":"2026-03-02"`, `"route_count":2,"stop_count":4`)
	c.Do("GET "+day+"/sheets?route=north", nil).Want(http.StatusOK, "1 Mill Lane", "Back door")
	c.Do("GET "+day+"/sheets?format=csv", nil).Want(http.StatusOK, "2026-03-02,south,2,")
	c.Do("GET "+day+"/sheets?format=xlsx", nil).Want(http.StatusOK, "PK")
	c.Do("GET "+day+"/sheets?route=east", nil).Want(http.StatusUnprocessableEntity, `"parameter":"route"`)
	c.Do("DELETE "+day, nil).Want(http.StatusNoContent)
	c.Do("GET "+day, nil).Want(http.StatusNotFound, "no-such-day")
}

func TestOrdersComeInAnyForm(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api")
	days := "POST " + savePlan(c) + "/days"
	const sheet = "customer,quantity,lat,lon\na,2.5,,\nc,1,,\nnew,1,52.03,5.00\n"
	want := []string{`"date":"2026-03-02"`, `"repair":"none"`, `"load":2.5`, `{"customer":"c","reason"`, `{"customer":"new","reason"`}
	c.Do(days+"?date=2026-03-02&repair=none&out=south", sheet).Want(http.StatusCreated, want...).Want(http.StatusCreated, `"kind":"orders"`)
	c.Do(days, map[string]any{"date": "2026-03-02", "repair": "none", "out": []int{2}, "orders": sheet}).Want(http.StatusCreated, want...)
	sender, body := form(t, c, map[string][]byte{"date": []byte("2026-03-02"), "repair": []byte("none"), "out": []byte("south"), "spares": nil, "orders": zipped(sheet)})
	sender.Do(days, body).Want(http.StatusCreated, want...)
	c.Do(days, `{"orders":[]}`).Want(http.StatusCreated, `"routes":[]`, `"links":[]`)
	for body, place := range map[string]string{
		``:                                    `"pointer":"/orders"`,
		`{"date":"2026-03-02"}`:               `"pointer":"/orders"`,
		`{"orders":[],"date":"Monday"}`:       `"pointer":"/date"`,
		`{"orders":[],"repair":"some"}`:       `"pointer":"/repair"`,
		`{"orders":[{"demnad":1}]}`:           `"pointer":"/orders/0/demnad"`,
		"customer,quantity\na,1\nunknown,1\n": `"line":3`,
		`{"orders":[],"spares":-1}`:           `"pointer":"/spares"`,
		`{"orders":[],"out":["east"]}`:        `"pointer":"/out/0"`,
		`{"orders":[{"customer":"unknown"}]}`: `"pointer":"/orders/0`,
	} {
		c.Do(days, body).Want(http.StatusUnprocessableEntity, place)
	}
}

func TestADayAddsOnlySoManyPlacesToAMatrix(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api")
	plan := c.Do("POST /v1/plans", `{"plan":{"routes":[{"stops":["a"]}]},"instance":{"depot":"d","distances":[[0,1500],[1500,0]],
		"locations":[{"id":"d","lat":52,"lon":5},{"id":"a","lat":52.01,"lon":5}],"customers":[{"id":"a","locations":["a"]}]}}`).Want(http.StatusCreated).Header.Get("Location")
	for places, want := range map[int]int{1000: http.StatusOK, 1001: http.StatusRequestEntityTooLarge} {
		sheet := []byte("customer,lat,lon\n")
		for i := range places {
			sheet = fmt.Appendf(sheet, "new%d,52.%04d,5.01\n", i, i)
		}
		c.Do("POST "+plan+"/days?preview=true&repair=none", sheet).Want(want)
	}
}

func TestANewCustomerIsPlacedByItsAddress(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api", "--geocoder-url="+geocodertest.Start(t).URL, "--geocoder-rate=1000")
	plan := savePlan(c)
	const sheet = "customer,quantity,address\na,1,\nAsh Cafe,1,\"Mill Lane 12, Ashton\"\n"
	c.Do("POST "+plan+"/orders", sheet+"Elm Deli,1,Nowhere\n").Want(http.StatusOK, `"lat":52.01,"lon":5.02`, `{"customer":"Elm Deli"`, "was not found")
	day, _ := makeDay(c, plan, sheet)
	c.Do("GET "+day.Links[0].URL, nil).Want(http.StatusOK, "Mill Lane 12, Ashton", "destination=52.01000,5.02000", "Not a regular stop")
}

func TestOrdersAreHeldToTheLimits(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api", "--max-locations=20", "--max-depth=8", "--max-id-length=10")
	days := "POST " + savePlan(c) + "/days"
	for body, limit := range map[string]string{
		`[{"customer":"a"}` + strings.Repeat(",1", 20) + "]":         "20 orders",
		`[{"customer":"a"}` + strings.Repeat(",1", 80) + "]":         "80 entries",
		`[{"customer":"a","metadata":[[[[[[[[]]]]]]]]}]`:             "8 levels",
		`[{"customer":"a very long name","lat":52.005,"lon":5.001}]`: "10 characters",
	} {
		c.Do(days, body).Want(http.StatusRequestEntityTooLarge, limit)
	}
}

func TestALinkShowsOneRouteWithNoKey(t *testing.T) {
	t.Parallel()
	driver := servertest.Start(t, "--role=api", "--api-keys=ann", "--log-level=debug")
	ann := driver.With("Authorization", "Bearer ann")
	plan := savePlan(ann)
	day, path := makeDay(ann, plan, everyone)
	north := day.Links[0].URL
	for _, query := range []string{"", "?format=html", "?format=csv", "?format=html&route=south", "?from=chat"} {
		page := driver.Do("GET "+north+query, nil).Want(http.StatusOK, "1 Mill Lane", "Back door")
		if strings.Contains(page.Text, "Dyke") || page.Header.Get("Cache-Control") != "no-store" || page.Header.Get("Referrer-Policy") != "no-referrer" {
			t.Errorf("%s gives %v\n%s", query, page.Header, page.Text)
		}
	}
	driver.Do("GET "+day.PrintLink, nil).Want(http.StatusOK, "Mill", "Dyke")
	token := strings.TrimPrefix(north, plans.LinkPath)
	driver.With("Authorization", "Bearer "+token).Do("GET "+path, nil).Want(http.StatusUnauthorized)

	for _, mistyped := range []string{north + "A", north[:len(north)-1], north + "%00", north + "/x", "/drivers/" + token} {
		driver.Do("GET "+mistyped, nil).Want(http.StatusNotFound)
	}
	driver.Do("POST "+north, nil).Want(http.StatusMethodNotAllowed)
	metrics := driver.Do("GET /metrics", nil).Want(http.StatusOK, `route="/driver/{token}"`, `priori_dispatches_total{repair="minimal"} 1`).Text
	if strings.Contains(metrics+driver.Log(), token[:20]) || !strings.Contains(driver.Log(), "/driver/{token}") {
		t.Errorf("the token is in the metrics or the log:\n%s", driver.Log())
	}

	next, _ := makeDay(ann, plan, everyone)
	ann.Do("DELETE "+path, nil).Want(http.StatusNoContent)
	driver.Do("GET "+north, nil).Want(http.StatusNotFound, "Ask your planner")
	driver.Do("GET "+next.Links[0].URL, nil).Want(http.StatusOK)
	ann.Do("DELETE "+plan, nil).Want(http.StatusNoContent)
	driver.Do("GET "+next.Links[0].URL, nil).Want(http.StatusNotFound)
}

func TestLinksAndDaysExpire(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--link-lifetime=1ms", "--day-retention=1s", "--retention=1s")
	plan := savePlan(c)
	past, pastPath := makeDay(c, plan, `{"date":"2020-03-02","orders":[{"customer":"a"}]}`)
	ahead, aheadPath := makeDay(c, plan, `{"date":"2920-03-04","orders":[{"customer":"a"}]}`)
	if days := ahead.LinksExpireAt.Sub(ahead.CreatedAt).Hours() / 24; days > 32 {
		t.Errorf("a mistyped year makes links for %v days", days)
	}
	c.Do("GET "+past.Links[0].URL, nil).Want(http.StatusNotFound)
	testkit.Eventually(t, "the day to go", func() bool { return c.Do("GET "+pastPath, nil).StatusCode == http.StatusNotFound })
	for _, path := range []string{plan, aheadPath, ahead.Links[0].URL} {
		c.Do("GET "+path, nil).Want(http.StatusOK)
	}
}

func TestARetryMakesNoSecondDay(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api", "--max-days=1")
	days, retrying := "POST "+savePlan(c)+"/days", c.With("Idempotency-Key", "monday")
	first := retrying.Do(days, everyone).Want(http.StatusCreated)
	retrying.Do(days, everyone).Want(http.StatusCreated, first.Text)
	retrying.Do(days, `{"orders":[]}`).Want(http.StatusConflict, "idempotency-key-reused")
	c.Do(days, everyone).Want(http.StatusConflict, "quota-reached")
}

func TestADayCannotMultiplyItsMetadata(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api")
	var customers, ids []string
	for i := range 70 {
		customers, ids = append(customers, fmt.Sprintf(`{"id":"%d","locations":["mall"]}`, i)), append(ids, fmt.Sprintf(`"%d"`, i))
	}
	plan := c.Do("POST /v1/plans", fmt.Sprintf(`{"routes":[{"stops":[%s]}],"instance":{"depot":"hub","customers":[%s],
		"locations":[{"id":"hub","x":0,"y":0},{"id":"mall","x":1,"y":0,"metadata":%q}]}}`, strings.Join(ids, ","), strings.Join(customers, ","), strings.Repeat("x", 1<<20)))
	c.Do("POST "+plan.Want(http.StatusCreated).Header.Get("Location")+"/days", "["+strings.Join(ids, ",")+"]").Want(http.StatusRequestEntityTooLarge, "metadata")
}
