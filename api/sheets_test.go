package api_test

import (
	"archive/zip"
	"bytes"
	"io"
	"mime/multipart"
	"net/http"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/geocodertest"
	"priori/internal/testkit/servertest"
)

// upload sends a form, given as names and contents in turn. Each part's file is called after it.
func upload(c servertest.Client, line string, parts ...string) servertest.Reply {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(parts); i += 2 {
		part, err := form.CreateFormFile(parts[i], parts[i]+".csv")
		testkit.Must(c.T, err)
		_, err = io.WriteString(part, parts[i+1])
		testkit.Must(c.T, err)
	}
	testkit.Must(c.T, form.Close())
	return c.With("Content-Type", form.FormDataContentType()).Do(line, body.Bytes())
}

const (
	shops     = "Shop,Phone\ndepot\nAsh,555\nElm\n"
	roadTable = ",depot,Ash,Elm\ndepot,0,3,4\nAsh,3,0,5\nElm,4,5,0\n"
	pastDays  = "Ship date,Shop,Qty\n2026-03-02,ash,4\n2026-03-02,Elm,6\n2026-03-02,,1\n"
)

func TestSheetsBesideAnInstance(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	const read = `{"file":"instance (instance.csv)","kind":"customers","header_line":1,"rows":3,"columns":[{"column":1,"header":"Shop","as":"customer","samples":[`
	job := upload(c, "POST /v1/jobs?wait=1m", "instance", shops, "distances", roadTable, "vehicles", "id,count,capacity\nvan,2,7\n", "history", pastDays).Want(http.StatusAccepted).Job()
	c.Do("GET "+job.Path(), nil).Want(http.StatusOK, `"expected_distance":14,`, read, `"kind":"history"`, `history (history.csv): left out because they have no customer`)
	c.Do("GET "+job.Path()+"/plan?format=csv", nil).Want(http.StatusOK, ",Phone\n", ",555\n")
	plan := c.Do("GET "+job.Path()+"/plan?format=xlsx", nil).Want(http.StatusOK).Text

	upload(c, "POST /v1/evaluations", "instance", shops, "distances", roadTable, "plan", plan).Want(http.StatusOK, `"expected_distance":14,`, read, `"sheet":"Stops","kind":"plan"`)
	upload(c, "POST /v1/probabilities", "instance", shops, "distances", roadTable, "history", pastDays).Want(http.StatusOK, read, `"header":"Ship date","as":"date"`)
	upload(c, "POST /v1/replays", "instance", shops, "distances", roadTable, "plan", plan, "history", pastDays).Want(http.StatusOK, `"distance":14,`, read)
	upload(c, "POST "+job.Path()+"/day", "present", "Shop name,Note\nELM,\n").Want(http.StatusOK, `"distance":8,`, `"header":"Shop name","as":"customer"`)

	upload(c, "POST /v1/jobs", "instance", shops, "distances", roadTable, "vehicles", "id,count\nvan,some\nbike,1\n").
		Want(http.StatusUnprocessableEntity, `"pointer":"/vehicles","line":2,"column":2`, read)
	upload(c, "POST /v1/jobs", "instance", shops, "distances", roadTable, "history", "date,customer\n2026-03-02,Oak\n").
		Want(http.StatusUnprocessableEntity, `"file":"history (history.csv)"`, "no one in the history")
}

func TestAnotherSheetIsAnotherRequest(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t).With("Idempotency-Key", "monday")
	upload(c, "POST /v1/jobs", "instance", shops, "distances", roadTable).Want(http.StatusAccepted)
	upload(c, "POST /v1/jobs", "instance", shops, "distances", roadTable).Want(http.StatusAccepted)
	upload(c, "POST /v1/jobs", "instance", shops, "distances", strings.ReplaceAll(roadTable, "5", "6")).Want(http.StatusConflict)
}

func TestStrictMakesAFaultOfAQuestion(t *testing.T) {
	t.Parallel()
	const sheet = "customer,lat,lon,service_time\ndepot,52,5\na,52.01,5,45\n"
	c := servertest.Start(t)
	c.Do("POST /v1/jobs", sheet).Want(http.StatusAccepted, `"warnings":["instance: line 1, column 4: is 45`)
	c.Do("POST /v1/jobs?strict=true", sheet).Want(http.StatusUnprocessableEntity, `"parameter":"units"`, `"question":true`)
	c.Do("POST /v1/jobs?strict=true&units=service_time:min", sheet).Want(http.StatusAccepted, `"as":"service_time","unit":"min"`)
}

func TestWorkbooks(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--max-body=1")
	template := c.Do("GET /v1/template", nil).Want(http.StatusOK).Text
	c.Do("POST /v1/jobs?strict=true&wait=1m", template).Want(http.StatusAccepted, `"stop_reason":"optimal"`, `"vehicle_type":"van"`)

	var large bytes.Buffer
	archive := zip.NewWriter(&large)
	part, err := archive.Create("xl/worksheets/sheet1.xml")
	testkit.Must(t, err)
	_, err = part.Write(make([]byte, 2<<20))
	testkit.Must(t, err)
	testkit.Must(t, archive.Close())
	c.Do("POST /v1/jobs", large.Bytes()).Want(http.StatusRequestEntityTooLarge, "unpacked")
}

// The geocoder here is a stand-in.
func TestAddressesAreLookedUp(t *testing.T) {
	t.Parallel()
	const sheet = "Name,Street,No.,Town\ndepot,Yard Road,1,Ashton\nAsh Cafe,Mill Lane,12,Ashton\n"
	servertest.Start(t).Do("POST /v1/jobs", sheet).Want(http.StatusUnprocessableEntity, "--geocoder-url")

	geocoder := geocodertest.Start(t)
	c := servertest.Start(t, "--geocoder-url="+geocoder.URL, "--geocoder-rate=1000")
	c.Do("POST /v1/jobs?wait=1m&strict=true", sheet).Want(http.StatusAccepted, `"expected_distance":3527.`)
	c.Do("POST /v1/jobs?wait=1m&depot=Yard+Road+1,+Ashton", "address\n\"Mill Lane 12, Ashton\"\n").Want(http.StatusAccepted, `"expected_distance":3527.`)
	if got := geocoder.Requests.Load(); got != 2 {
		t.Errorf("%d requests for 2 addresses", got)
	}
	c.Do("POST /v1/jobs", sheet+"Elm Deli,Long Street,99,Ashton\n").Want(http.StatusAccepted, `is \"Elm Deli\" at 52.02, 5.01?`)
	c.Do("POST /v1/jobs", sheet+"Elm Deli,Nowhere\n").Want(http.StatusUnprocessableEntity, `"line":4`, `\"Nowhere\" of \"Elm Deli\" was not found`)
	c.Do("POST /v1/jobs", sheet+"Elm Deli,fail\n").Want(http.StatusBadGateway, "geocoder-failed")
	c.Do("POST /v1/jobs?geocoder_url="+geocoder.URL, sheet).Want(http.StatusUnprocessableEntity, "unknown option")
}
