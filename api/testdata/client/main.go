// Command client runs a job on the server at the URL given, through the client
// that oapi-codegen generates from openapi.yaml, and prints what came back.
package main

//go:generate go tool oapi-codegen -package main -generate types,client -o generated.go openapi.yaml

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
)

// In 32 bits, the two ends of this window are the same number.
const instance = `{"depot": "hub", "locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "door", "x": 3, "y": 4}],
	"customers": [{"id": "shop", "locations": ["door"], "window": [1797742830, 1797742890]}]}`

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx, client := context.Background(), must(NewClientWithResponses(os.Args[1]))
	var body Instance
	if err := json.Unmarshal([]byte(instance), &body); err != nil {
		log.Fatal(err)
	}
	created := must(client.CreateJobWithResponse(ctx, &CreateJobParams{Wait: new("1m")}, body))
	if created.JSON202 == nil {
		log.Fatalf("%s: %s", created.Status(), created.Body)
	}
	id := created.JSON202.Id.String()
	job := must(client.GetJobWithResponse(ctx, id, nil)).JSON200
	stored := must(client.GetInstanceWithResponse(ctx, id)).JSON200
	day := must(client.DriveDayWithResponse(ctx, id, DriveDayJSONRequestBody{Present: []string{"shop"}})).JSON200
	refused := must(client.CancelJobWithResponse(ctx, id)).ApplicationproblemJSONDefault
	fmt.Printf("%s, window %.0f, arrival %.0f, distance %v, %s\n",
		job.Status, *stored.Customers[0].Window, *job.Plan.Routes[0].Stops[0].Arrival, day.Distance, refused.Type)
}
