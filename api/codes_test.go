package api_test

import (
	"bytes"
	"fmt"
	"mime/multipart"
	"net/http"
	"strings"
	"testing"

	"priori/internal/testkit"
	"priori/internal/testkit/servertest"
)

func TestProblemsHaveCodesAndValues(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t, "--role=api", "--max-plans=1", "--max-time-limit=1m")
	plan := savePlan(c)
	editing := c.With("If-Match", `"1"`)
	c.Do("GET /v1/jobs/none", nil).Want(http.StatusNotFound, `"code":"no_such_job"`)
	c.Do("POST /v1/jobs?time_limit=2m", northSide).Want(http.StatusUnprocessableEntity, `"code":"option_over_server_limit","values":{"value":120,"limit":60}`)
	c.Do("POST /v1/plans", fmt.Sprintf(`{"instance":%q,"plan":%s}`, village, northAndSouth)).Want(http.StatusConflict, `"code":"too_many_plans","values":{"limit":1}`)
	c.Do("POST /v1/evaluations", "[]").Want(http.StatusBadRequest, `"code":"body_not_object_or_form"`, `"cause":{"code":"body_not_an_object"`)
	c.Do("POST "+plan+"/days", "{\n\"orders\":[x").Want(http.StatusBadRequest, `"line":2,"column":11`)
	c.With("If-Match", `"7"`).Do("PUT "+plan, `{"name":"x"}`).Want(http.StatusPreconditionFailed, `"code":"stale_version"`)
	editing.Do("PUT "+plan, `{"pinned":["a","z"]}`).Want(http.StatusUnprocessableEntity, `"pointer":"/pinned/1","code":"unknown_customer","values":{"customer":"z"}`)
	editing.Do("PUT "+plan, `{"depots":"x"}`).Want(http.StatusUnprocessableEntity, `"pointer":"/depots","code":"part_needs_instance"`)
}

func TestAFaultInAFilePointsAtItsPart(t *testing.T) {
	t.Parallel()
	var body bytes.Buffer
	writer := multipart.NewWriter(&body)
	for part, text := range map[string]string{"instance": village, "history": "date,customer\n"} {
		file, err := writer.CreateFormFile(part, "depots (old).csv")
		testkit.Must(t, err)
		fmt.Fprint(file, text)
	}
	testkit.Must(t, writer.Close())
	c := servertest.Start(t, "--role=api").With("Content-Type", writer.FormDataContentType())
	c.Do("POST /v1/instances", body.Bytes()).Want(http.StatusUnprocessableEntity, `"pointer":"/history"`, `"file":"history (depots (old).csv)"`)
}

// atZero is the village with a customer at lat 0, lon 0, which gets a warning.
var atZero = strings.Replace(village, "51.98,5.00,1,", "0,0,1,", 1)

func TestAWarningKeepsItsCodeFromAJobToItsPlans(t *testing.T) {
	t.Parallel()
	const warning, solvers = `"code":"locations_at_zero"`, `"code":"move_cost_without_initial_plan"`
	c := servertest.Start(t)
	instance := strings.Replace(atZero, "06:00-16:00", "", 1)
	c.Do("POST /v1/instances", instance).Want(http.StatusOK, warning)
	// A search on a count of iterations runs in the long stage's process.
	job := c.Submit("wait=1m&exact=false&iterations=10&move_cost=1", instance)
	c.Do("GET /metrics", nil).Want(http.StatusOK, `priori_queue_wait_seconds_count{queue="long"} 1`)
	c.Do("GET "+job.Path(), nil).Want(http.StatusOK, warning, solvers)
	c.Do("GET "+job.Path()+"/events", nil).Want(http.StatusOK, warning, solvers)
	c.Do("GET /v1/jobs", nil).Want(http.StatusOK, warning, solvers)
	saved := c.Do("POST /v1/plans", map[string]string{"job": job.ID}).Want(http.StatusCreated, warning)
	plan := saved.Header.Get("Location")
	// A reply can be sent back as it is.
	c.With("If-Match", `"1"`).Do("PUT "+plan, saved.Text).Want(http.StatusOK, warning)
	c.Do("GET "+plan+"?version=1", nil).Want(http.StatusOK, warning)
	day := c.Do("POST "+plan+"/days", `[{"customer":"a"},{"customer":"new","lat":0,"lon":0}]`).Want(http.StatusCreated, warning)
	c.Do("GET "+day.Header.Get("Location"), nil).Want(http.StatusOK, warning)
	c.Do("POST "+plan+"/jobs?wait=1m", nil).Want(http.StatusAccepted, warning)
}

func TestAJobWithNoPlanSaysWhyByCode(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t)
	const packing = "customer,x,y,demand\ndepot,0,0,\na,1,1,2\nb,2,1,2\nc,3,1,2\n"
	job := c.Submit("wait=1m&vehicles=2&capacity=3", packing)
	c.Do("GET "+job.Path(), nil).Want(http.StatusOK, `"reason_detail":{"code":"proved_infeasible","values":{"vehicles":2`)
	partial := c.Do("POST /v1/jobs?wait=1m&vehicles=2&capacity=3&partial=true", packing).Want(http.StatusAccepted, `"unserved":[`, `"code":"no_room"`)
	// A job with codes in it is still a plan that can be read.
	c.Do("POST /v1/evaluations", fmt.Sprintf(`{"instance":%q,"plan":%s}`, packing, partial.Text)).Want(http.StatusOK)
}
