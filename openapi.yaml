openapi: 3.0.3
info:
  title: Priori
  version: "1"
  description: |
    Plans fixed delivery routes when each customer needs a visit only on some days and can be served at any one of
    several locations, and proves how far the plan can be from the best.

    **Units.** With `lat` and `lon`, distances are metres and times are seconds. With `x` and `y` or a matrix, they are
    whatever you give. GeoJSON positions are `[lon, lat]`.

    **Messages.** Each fault, question and warning has a `code` that never changes, and the `values` that its English is
    made of. Switch on those, and not on the English. A reply with `warnings` has them again in `warning_details`.

    A request body, or a file in a form, may be gzip-compressed. Replies are compressed for clients that accept it.
security:
  - {}
  - key: []
paths:
  /v1/jobs:
    post:
      operationId: createJob
      summary: Start solving an instance
      description: The format is told from the content, not from Content-Type; a form with one file will do too. A history, in the form or in the instance's workbook, is fitted first. A job that got its 202 is never lost.
      parameters:
        - &time_limit {name: time_limit, in: query, schema: {type: string, default: 30s}, description: "Solving time over both stages, queueing not counted: `30s`, `2m` or plain seconds."}
        - &exact {name: exact, in: query, schema: {type: boolean, default: true}, description: "`false` gives all the time to the search."}
        - &gap {name: gap, in: query, schema: {type: number, format: double, minimum: 0, maximum: 1, default: 0}, description: Stop once (plan − bound) / plan is at most this.}
        - &method {name: method, in: query, schema: {type: string, enum: [search, min-min, max-min, savings, sweep], default: search}, description: "The search, or one construction. If that leaves customers out, the search runs until it has a plan."}
        - &bounds {name: bounds, in: query, schema: {type: string, enum: [legs, classic], default: legs}, description: The exact search's second stage. `classic` is a weak baseline.}
        - $ref: "#/components/parameters/seed"
        - &iterations {name: iterations, in: query, schema: {type: integer, minimum: 1}, description: "Steps of the search. With `exact=false`, the plan then depends only on the instance and `seed`, unless the time limit comes first."}
        - &threads {name: threads, in: query, schema: {type: integer, minimum: 1}, description: "By default, the server's setting."}
        - $ref: "#/components/parameters/wait"
        - &vehicles {name: vehicles, in: query, schema: {type: integer, minimum: 1}, description: Overrides the file.}
        - &capacity {name: capacity, in: query, schema: {type: number, format: double}, description: Overrides the file.}
        - &use_all {name: use_all, in: query, schema: {type: boolean}, description: Overrides the file.}
        - &speed {name: speed, in: query, schema: {type: number, format: double}, description: Overrides the file.}
        - &max_distance {name: max_distance, in: query, schema: {type: number, format: double}, description: Overrides the file.}
        - &max_duration {name: max_duration, in: query, schema: {type: string}, description: "Overrides the file: `8h` or plain seconds."}
        - &working_hours {name: working_hours, in: query, schema: {type: string}, description: "When vehicles may be out, such as `07:00-17:00`. It becomes the window of each depot."}
        - &overload_risk {name: overload_risk, in: query, schema: {type: number, format: double}, description: Overrides the file.}
        - &late_risk {name: late_risk, in: query, schema: {type: number, format: double}, description: Overrides the file.}
        - &day_spread {name: day_spread, in: query, schema: {type: number, format: double}, description: Overrides the file.}
        - &partial {name: partial, in: query, schema: {type: boolean}, description: "If not everyone fits, serve the most expected orders and name the rest."}
        - &drivers {name: drivers, in: query, schema: {type: integer, minimum: 1}, description: Overrides the file.}
        - &move_cost {name: move_cost, in: query, schema: {type: number, format: double, minimum: 0}, description: "With an `initial_plan`: what moving a customer to another route must save. Overrides the file."}
        - &probability {name: probability, in: query, schema: {type: number, format: double, minimum: 0, maximum: 1}, description: "Sets every customer's, on every type of day."}
        - &metric {name: metric, in: query, schema: {$ref: "#/components/schemas/Metric"}, description: Overrides the file.}
        - &name {name: name, in: query, schema: {type: string}, description: A name for an instance that has none.}
        - &roads {name: roads, in: query, schema: {type: boolean, default: false}, description: Fetch distances and durations from the operator's OSRM server. Needs `lat` and `lon`.}
        - &encoding {name: encoding, in: query, schema: {type: string}, description: "The character set of a file that is not Unicode. By default Windows-1252, with a warning."}
        - &decimal {name: decimal, in: query, schema: {type: string, enum: [point, comma]}, description: "A CSV file's decimal mark, where its numbers do not show it."}
        - &strict {name: strict, in: query, schema: {type: boolean, default: false}, description: "A doubt about how to read a file is a fault, not a warning."}
        - &columns {name: columns, in: query, schema: {type: string}, description: "Says which of the instance's columns is which, such as `customer:Store Code,demand:Kg`."}
        - &history_columns {name: history_columns, in: query, schema: {type: string}, description: The same for a history.}
        - &plan_columns {name: plan_columns, in: query, schema: {type: string}, description: The same for a plan.}
        - &vehicle_columns {name: vehicle_columns, in: query, schema: {type: string}, description: The same for a sheet of vehicles.}
        - &sheet {name: sheet, in: query, schema: {type: string}, description: "The instance's worksheet or, if the instance is no workbook, the other file's."}
        - &history_sheet {name: history_sheet, in: query, schema: {type: string}, description: The history's worksheet.}
        - &depot {name: depot, in: query, schema: {type: string}, description: "The depot: a row's name, or `LAT,LON`."}
        - &units {name: units, in: query, schema: {type: string}, description: "The units of plain numbers, such as `service_time:min,window:h,distances:km`."}
        - &capacities {name: capacities, in: query, schema: {type: string}, description: "What a vehicle holds of each kind of load, such as `weight:1000,volume:8`."}
        - &repeats {name: repeats, in: query, schema: {type: string, enum: [orders, places]}, description: What a customer's further rows are.}
        - &day_start {name: day_start, in: query, schema: {type: string}, description: "When the working day starts if the depot has no window, such as `22:00`."}
        - &date_order {name: date_order, in: query, schema: {type: string, enum: [dmy, mdy, ymd]}, description: Required where a history's dates read well both ways.}
        - &from {name: from, in: query, schema: {type: string, format: date}, description: Leaves out a history's days before this one.}
        - &until {name: until, in: query, schema: {type: string, format: date}, description: Leaves out a history's days after this one.}
        - &weekday {name: weekday, in: query, schema: {type: string}, description: "Fit or replay this day of the week alone, such as `monday`; or `all`. For a replay, and with `carry_over`, the default is the instance's `fitted_weekday`."}
        - &smoothing {name: smoothing, in: query, schema: {type: number, format: double, minimum: 0}, description: "Fits only the plain probability (days ordered + α) / (days + 2α), with this α. Without it, everything is fitted."}
        - &idempotency
          name: Idempotency-Key
          in: header
          schema: {type: string}
          description: A retry with the same key, body and options returns what the first try made. With others, it is a 409. A key lasts as long as what it made.
      requestBody: &instanceBody
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Instance"}
          multipart/form-data:
            schema:
              type: object
              properties:
                instance: &file {type: string, format: binary}
                history: *file
                depots: &depots {type: string, format: binary, description: A sheet of depots.}
                vehicles: &vehicleSheet {type: string, format: binary, description: A sheet of vehicle types.}
                distances: &matrixSheet {type: string, format: binary, description: "A matrix as a sheet, with the locations' names along the top and down the side."}
                durations: *matrixSheet
          "*/*":
            schema: {type: string, format: binary, description: "JSON, CSV, an Excel workbook, TSPLIB/VRPLIB, Solomon's format or a VROOM request."}
      responses:
        "202": &accepted
          description: The job is stored.
          headers:
            Location: {required: true, schema: {type: string}}
          content: &job
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        default: &problem {$ref: "#/components/responses/Problem"}
    get:
      operationId: listJobs
      summary: List jobs, newest first, without their plans
      parameters:
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
        - &limit {name: limit, in: query, schema: {type: integer, minimum: 1, default: 50}, description: More than 500 gives 500.}
        - &cursor {name: cursor, in: query, schema: {type: string}, description: The `next_cursor` of the page before.}
      responses:
        "200":
          description: A page. If there is another, the `Link` header has its address.
          content:
            application/json:
              schema:
                type: object
                required: [jobs, next_cursor]
                properties:
                  jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
                  next_cursor: {type: string, nullable: true}
        default: *problem
  /v1/jobs/{id}:
    parameters: &id [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getJob
      summary: Get a job
      parameters:
        - $ref: "#/components/parameters/wait"
        - {name: If-None-Match, in: header, schema: {type: string}}
      responses:
        "200":
          description: The job.
          headers:
            ETag: {required: true, schema: {type: string}}
          content: *job
        "304": {description: The job has not changed.}
        default: *problem
    delete:
      operationId: deleteJob
      summary: Stop a job and remove it
      responses:
        "204": {description: It is gone.}
        default: *problem
  /v1/jobs/{id}/cancel:
    parameters: *id
    post:
      operationId: cancelJob
      summary: Stop a job, and keep its best plan and bound
      description: Cancelling twice is no error. A job that has completed or failed gives a 409.
      responses:
        "200": {description: The cancelled job., content: *job}
        default: *problem
  /v1/jobs/{id}/instance:
    parameters: *id
    get:
      operationId: getInstance
      summary: Get the instance as it was understood
      responses:
        "200":
          description: The instance, with overrides applied, defaults filled in and missing roads repaired.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/UnderstoodInstance"}
        default: *problem
  /v1/jobs/{id}/events:
    parameters: *id
    get:
      operationId: streamJob
      summary: Follow a job by server-sent events
      description: |
        The first event is the job as it is now. Then come `plan` for a better plan, `bound` for a better bound,
        `status` for a new status or stage, and last `end`. Each event's data is the whole job, so a client that
        reconnects has missed nothing.
      parameters:
        - {name: Last-Event-ID, in: header, schema: {type: string}, description: The `id` of the last event received. That event is not sent again.}
      responses:
        "204": {description: "`Last-Event-ID` is that of the `end` event. An `EventSource` stops reconnecting on this."}
        "200":
          description: The stream.
          content:
            text/event-stream: &text {schema: {type: string}}
        default: *problem
  /v1/jobs/{id}/plan:
    parameters: *id
    get:
      operationId: exportPlan
      summary: Export the best plan so far
      description: A job with no plan gives a 409. `geojson` and `svg` need coordinates.
      parameters:
        - &exportFormat {name: format, in: query, schema: {type: string, enum: [json, csv, xlsx, geojson, svg, sol], default: json}}
      responses:
        "200": &export
          description: The plan.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Plan"}
            application/geo+json: {schema: {type: object}}
            text/csv: *text
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: &workbook {schema: {type: string, format: binary}}
            image/svg+xml: *text
            text/plain: *text
        default: *problem
  /v1/jobs/{id}/day:
    parameters: *id
    post:
      operationId: driveDay
      summary: Get one day's routes, with the absent customers skipped
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [present]
              properties:
                present: {type: array, items: {type: string}, description: Customers' ids.}
          multipart/form-data:
            schema:
              type: object
              required: [present]
              properties:
                present: {type: string, format: binary, description: "One id to a line, or a sheet with a customer column and, if they are known, today's amounts."}
      responses:
        "200":
          description: The day.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Day"}
        default: *problem
  /v1/evaluations:
    post:
      operationId: evaluatePlan
      summary: Price a plan, and list the rules that it breaks
      description: The first 1,000 violations are listed, and a warning counts any more. A plan with over 1,000 stops that repeat a customer is a 413.
      parameters: [{$ref: "#/components/parameters/seed"}, *vehicles, *capacity, *use_all, *speed, *max_distance, *max_duration, *working_hours, *overload_risk, *late_risk, *day_spread, *partial, *drivers, *move_cost, *probability, *metric, *name, *roads, *encoding, *decimal,
        *strict, *columns, *history_columns, *plan_columns, *vehicle_columns, *sheet, *history_sheet, *depot, *units, *capacities, *repeats, *day_start, *date_order]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [instance, plan]
              properties:
                instance: &instanceOrText
                  oneOf: [{$ref: "#/components/schemas/Instance"}, {type: string, description: The text of a file in any format.}]
                plan: &planOrText
                  oneOf: [{$ref: "#/components/schemas/GivenPlan"}, {type: string, description: "The text of a JSON, CSV or .sol file."}]
          multipart/form-data:
            schema:
              type: object
              required: [instance, plan]
              properties:
                instance: *file
                plan: *file
                depots: *depots
                vehicles: *vehicleSheet
                distances: *matrixSheet
                durations: *matrixSheet
      responses:
        "200":
          description: The evaluation. A plan that breaks rules is priced all the same, even if no plan could keep them.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [plan, violations, warnings, warning_details, variation]
                properties:
                  plan: {$ref: "#/components/schemas/Plan"}
                  violations: {type: array, items: {$ref: "#/components/schemas/Violation"}}
                  warnings: &warnings {type: array, items: {type: string}}
                  warning_details: &warning_details
                    type: array
                    description: The same warnings, in their order, each with its code and values.
                    items: {$ref: "#/components/schemas/Message"}
                  readings: {$ref: "#/components/schemas/Readings"}
                  variation: {$ref: "#/components/schemas/Variation"}
        default: *problem
  /v1/probabilities:
    post:
      operationId: estimateProbabilities
      summary: Fit probabilities, weekdays and amounts to an order history
      description: Only the dates on which anyone ordered count. Credit notes and cancellations are left out. A demand that the instance gives is kept.
      parameters: [*weekday, *smoothing, *from, *until, *vehicles, *capacity, *use_all, *speed, *max_distance, *max_duration, *working_hours, *overload_risk, *late_risk, *day_spread, *partial, *drivers, *move_cost, *probability, *metric, *name, *roads, *encoding, *decimal,
        *strict, *columns, *history_columns, *plan_columns, *vehicle_columns, *sheet, *history_sheet, *depot, *units, *capacities, *repeats, *day_start, *date_order]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [history]
              properties:
                history: &historyText {type: string, description: "The text of a CSV with columns date, customer and, if known, quantity."}
                instance: *instanceOrText
          multipart/form-data:
            schema:
              type: object
              required: [history]
              properties:
                history: *file
                instance: *file
                depots: *depots
                vehicles: *vehicleSheet
                distances: *matrixSheet
                durations: *matrixSheet
      responses:
        "200":
          description: The estimates and, if an instance was given, that instance with them merged in.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Fit"}
        default: *problem
  /v1/replays:
    post:
      operationId: replayPlan
      summary: Drive a plan through the days of an order history
      description: To test on days that a fit has not seen, fit with `until` and replay with `from`. An order with no quantity has the customer's demand.
      parameters: [{name: repair, in: query, schema: {$ref: "#/components/schemas/Repair"}, description: "How each day is repaired. By default, `none`."},
        *weekday, *from, *until, *vehicles, *capacity, *use_all, *speed, *max_distance, *max_duration, *working_hours, *overload_risk, *late_risk, *day_spread, *partial, *drivers, *move_cost, *probability, *metric, *name, *roads, *encoding, *decimal,
        *strict, *columns, *history_columns, *plan_columns, *vehicle_columns, *sheet, *history_sheet, *depot, *units, *capacities, *repeats, *day_start, *date_order]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [instance, plan, history]
              properties:
                instance: *instanceOrText
                plan: *planOrText
                history: *historyText
          multipart/form-data:
            schema:
              type: object
              required: [instance, plan, history]
              properties:
                instance: *file
                plan: *file
                history: *file
                depots: *depots
                vehicles: *vehicleSheet
                distances: *matrixSheet
                durations: *matrixSheet
      responses:
        "200":
          description: How the plan did.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Replay"}
        default: *problem
  /v1/key:
    get:
      operationId: getKey
      summary: Tell whose key this is
      responses:
        "200":
          description: Keys with the same `id` see the same jobs and plans.
          content:
            application/json:
              schema:
                type: object
                required: [id]
                properties:
                  id: {type: string, description: It is empty on a server with no keys.}
                  name: {type: string, description: "The key's name, if it has one."}
        default: *problem
  /v1/contents:
    post:
      operationId: identifyFile
      summary: Tell what a file holds
      parameters: [{name: filename, in: query, schema: {type: string}, description: "The file's name, which can tell a matrix of durations from one of distances."}, *encoding]
      requestBody: {required: true, content: {"*/*": {schema: *file}}}
      responses:
        "200":
          description: One entry for each thing in it. A file that is not known has none.
          content:
            application/json:
              schema:
                type: object
                required: [contents]
                properties:
                  contents:
                    type: array
                    items:
                      type: object
                      required: [kind]
                      properties:
                        kind: {type: string, description: "As in `readings`. A whole instance is `customers`."}
                        sheet: {type: string, description: "The worksheet, in a workbook."}
        default: *problem
  /v1/instances:
    post:
      operationId: readInstance
      summary: Read what a job would be given, and start none
      parameters: [*weekday, *smoothing, *from, *until, *vehicles, *capacity, *use_all, *speed, *max_distance, *max_duration, *working_hours, *overload_risk, *late_risk, *day_spread, *partial, *drivers, *move_cost, *probability, *metric, *name, *roads, *encoding, *decimal,
        *strict, *columns, *history_columns, *plan_columns, *vehicle_columns, *sheet, *history_sheet, *depot, *units, *capacities, *repeats, *day_start, *date_order]
      requestBody: *instanceBody
      responses:
        "200": &understood
          description: The instance, and how it was read.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [instance, obstacles, warnings, warning_details]
                properties:
                  fit: {allOf: [{$ref: "#/components/schemas/Fit"}], description: "The estimates that the instance has from a history, if one was fitted."}
                  instance: {$ref: "#/components/schemas/UnderstoodInstance"}
                  obstacles:
                    type: array
                    description: Why a job would be refused as infeasible.
                    items: {type: object, required: [code, message], properties: {message: {type: string}, pointer: {type: string}, code: {$ref: "#/components/schemas/Code"}, values: {$ref: "#/components/schemas/Values"}}}
                  warnings: *warnings
                  warning_details: *warning_details
                  readings: {$ref: "#/components/schemas/Readings"}
        default: *problem
  /v1/jobs/{id}/evaluations:
    parameters: *id
    post:
      operationId: priceOnJob
      summary: Price edited routes on a job's instance
      description: Nothing is stored, and no days are simulated. Empty routes are left out of the reply.
      requestBody: &editedRoutes
        required: true
        content:
          application/json:
            schema:
              type: object
              description: One of the two.
              properties:
                plan: *planOrText
                routes: &routeList {$ref: "#/components/schemas/GivenRoutes"}
          multipart/form-data:
            schema: {type: object, required: [plan], properties: {plan: *file}}
      responses:
        "200": &priced
          description: The plan with its figures, and the rules that it breaks.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [plan, violations, warnings, warning_details]
                properties:
                  plan: {$ref: "#/components/schemas/Plan"}
                  violations: &violations {type: array, items: {$ref: "#/components/schemas/Violation"}}
                  warnings: *warnings
                  warning_details: *warning_details
        default: *problem
  /v1/jobs/{id}/jobs:
    parameters: *id
    post:
      operationId: replanJob
      summary: Start a job from this one's instance and best plan
      description: The routes become its `initial_plan`. What the body gives takes the place of what is stored. A new `instance` with no pins keeps those of the stored one.
      parameters: [&carry_over {name: carry_over, in: query, schema: {type: boolean, default: false},
          description: "Keeps all of the stored instance that the new files leave out, such as its depot, vehicles, chances and windows. A history, vehicles or a matrix may then be sent with no `instance`."},
        *idempotency, *time_limit, *exact, *gap, *method, *bounds, {$ref: "#/components/parameters/seed"}, *iterations, *threads, {$ref: "#/components/parameters/wait"},
        *weekday, *smoothing, *from, *until, *vehicles, *capacity, *use_all, *speed, *max_distance, *max_duration, *working_hours, *overload_risk, *late_risk, *day_spread, *partial, *drivers, *move_cost, *probability, *metric, *name, *roads, *encoding, *decimal,
        *strict, *columns, *history_columns, *plan_columns, *vehicle_columns, *sheet, *history_sheet, *depot, *units, *capacities, *repeats, *day_start, *date_order]
      requestBody: &replanning
        content:
          application/json:
            schema:
              type: object
              properties:
                instance: *instanceOrText
                history: *historyText
                plan: *planOrText
                routes: *routeList
                pinned: &pinned {type: array, items: {type: string}, description: The ids of all the customers who are pinned. Any other is released.}
          multipart/form-data:
            schema:
              type: object
              properties:
                instance: *file
                plan: *file
                pinned: *file
                history: *file
                depots: *depots
                vehicles: *vehicleSheet
                distances: *matrixSheet
                durations: *matrixSheet
      responses:
        "202": *accepted
        default: *problem
  /v1/plans:
    post:
      operationId: createPlan
      summary: Save a plan
      description: From a `job`, or from an `instance` and a `plan`. It never expires, and outlives the job. A plan that breaks rules is saved with its `violations`.
      parameters: [*idempotency, *carry_over, *weekday, *smoothing, *from, *until, *vehicles, *capacity, *use_all, *speed, *max_distance, *max_duration, *working_hours, *overload_risk, *late_risk, *day_spread, *partial, *drivers, *move_cost, *probability, *metric, *name, *roads, *encoding, *decimal,
        *strict, *columns, *history_columns, *plan_columns, *vehicle_columns, *sheet, *history_sheet, *depot, *units, *capacities, *repeats, *day_start, *date_order]
      requestBody: &planEdit
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PlanEdit"}
          multipart/form-data:
            schema:
              type: object
              properties:
                name: {type: string}
                job: {type: string}
                from_version: {type: integer}
                settings: {type: string, description: A JSON object.}
                current_routes: *file
                instance: *file
                plan: *file
                history: *file
                depots: *depots
                vehicles: *vehicleSheet
                distances: *matrixSheet
                durations: *matrixSheet
      responses:
        "201":
          description: Its first version.
          headers:
            Location: {required: true, schema: {type: string}}
            ETag: {required: true, schema: {type: string}}
          content: &savedPlan
            application/json:
              schema: {$ref: "#/components/schemas/SavedPlan"}
        default: *problem
    get:
      operationId: listPlans
      summary: List plans, newest first, without their routes
      parameters: [*limit, *cursor]
      responses:
        "200":
          description: A page. If there is another, the `Link` header has its address.
          content:
            application/json:
              schema:
                type: object
                required: [plans, next_cursor]
                properties:
                  plans: {type: array, items: {$ref: "#/components/schemas/PlanSummary"}}
                  next_cursor: {type: string, nullable: true}
        default: *problem
  /v1/plans/{id}:
    parameters: *id
    get:
      operationId: getPlan
      summary: Get a plan
      parameters:
        - &version {name: version, in: query, schema: {type: integer, minimum: 1}, description: "By default, the latest."}
        - {name: If-None-Match, in: header, schema: {type: string}}
      responses:
        "200": &planVersion
          description: The version.
          headers:
            ETag: {required: true, schema: {type: string}, description: Its number in quotes.}
          content: *savedPlan
        "304": {description: The plan has not changed.}
        default: *problem
    put:
      operationId: revisePlan
      summary: Save a plan's next version
      description: What the body leaves out stays as it is, and the earlier versions are kept. A plan as `GET` gives it may be edited and sent back.
      parameters:
        [{name: If-Match, in: header, required: true, schema: {type: string}, description: "The `ETag` of the version that was edited. Without one, or with `*`, it is a 428. If that version is not the latest, it is a 412."},
        *idempotency, *carry_over, *weekday, *smoothing, *from, *until, *vehicles, *capacity, *use_all, *speed, *max_distance, *max_duration, *working_hours, *overload_risk, *late_risk, *day_spread, *partial, *drivers, *move_cost, *probability, *metric, *name, *roads, *encoding, *decimal,
        *strict, *columns, *history_columns, *plan_columns, *vehicle_columns, *sheet, *history_sheet, *depot, *units, *capacities, *repeats, *day_start, *date_order]
      requestBody: *planEdit
      responses:
        "200": *planVersion
        default: *problem
    delete:
      operationId: deletePlan
      summary: Remove a plan, with its versions, days and drivers' links
      parameters: [{name: If-Match, in: header, schema: {type: string}, description: Only if this version is the latest.}]
      responses:
        "204": {description: It is gone.}
        default: *problem
  /v1/plans/{id}/versions:
    parameters: *id
    get:
      operationId: listVersions
      summary: List a plan's versions, the latest first
      parameters: [*limit, *cursor]
      responses:
        "200":
          description: A page.
          content:
            application/json:
              schema:
                type: object
                required: [versions, next_cursor]
                properties:
                  versions: {type: array, items: {$ref: "#/components/schemas/PlanSummary"}}
                  next_cursor: {type: string, nullable: true}
        default: *problem
  /v1/plans/{id}/instance:
    parameters: *id
    get:
      operationId: getPlanInstance
      summary: Get a plan's instance
      parameters: [*version]
      responses:
        "200":
          description: The instance.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/UnderstoodInstance"}
        default: *problem
  /v1/plans/{id}/plan:
    parameters: *id
    get:
      operationId: exportSavedPlan
      summary: Export a plan's routes
      parameters: [*exportFormat, *version]
      responses:
        "200": *export
        default: *problem
  /v1/plans/{id}/evaluations:
    parameters: *id
    post:
      operationId: priceOnPlan
      summary: Price edited routes on a plan's instance
      description: As for a job.
      parameters: [*version]
      requestBody: *editedRoutes
      responses:
        "200": *priced
        default: *problem
  /v1/plans/{id}/jobs:
    parameters: *id
    post:
      operationId: replanPlan
      summary: Start a job from a plan's instance and routes
      description: As for a job. To keep the result, `PUT` the plan with the job's id.
      parameters: [*version, *carry_over, *idempotency, *time_limit, *exact, *gap, *method, *bounds, {$ref: "#/components/parameters/seed"}, *iterations, *threads, {$ref: "#/components/parameters/wait"},
        *weekday, *smoothing, *from, *until, *vehicles, *capacity, *use_all, *speed, *max_distance, *max_duration, *working_hours, *overload_risk, *late_risk, *day_spread, *partial, *drivers, *move_cost, *probability, *metric, *name, *roads, *encoding, *decimal,
        *strict, *columns, *history_columns, *plan_columns, *vehicle_columns, *sheet, *history_sheet, *depot, *units, *capacities, *repeats, *day_start, *date_order]
      requestBody: *replanning
      responses:
        "202": *accepted
        default: *problem
  /v1/plans/{id}/instances:
    parameters: *id
    post:
      operationId: readUpdate
      summary: Read what a job that starts from a plan would be given, and start none
      parameters: [*version, *carry_over, *weekday, *smoothing, *from, *until, *vehicles, *capacity, *use_all, *speed, *max_distance, *max_duration, *working_hours, *overload_risk, *late_risk, *day_spread, *partial, *drivers, *move_cost, *probability, *metric, *name, *roads, *encoding, *decimal,
        *strict, *columns, *history_columns, *plan_columns, *vehicle_columns, *sheet, *history_sheet, *depot, *units, *capacities, *repeats, *day_start, *date_order]
      requestBody: *replanning
      responses:
        "200": *understood
        default: *problem
  /v1/plans/{id}/days:
    parameters: *id
    post:
      operationId: createDay
      summary: Fit a day's orders into a plan
      description: The day is kept for 90 days, unless the operator says otherwise. Each field but `orders` may be in the query instead, so that the body can be a sheet alone.
      parameters:
        - {name: date, in: query, schema: &date {type: string, format: date, description: "It picks the day type, and a sheet's lines. By default, the sheet's."}}
        - {name: day_type, in: query, schema: {type: string}}
        - {name: repair, in: query, schema: {$ref: "#/components/schemas/Repair"}}
        - {name: out, in: query, schema: &outText {type: string, description: "As in the body, with commas between them."}}
        - {name: spares, in: query, schema: &spares {type: integer, minimum: 0, description: "The most vehicles that may go out besides the plan's. By default, all that the fleet has."}}
        - {name: preview, in: query, schema: {type: boolean, default: false}, description: "Stores nothing, and answers 200 with no id and no links."}
        - &orderColumns {name: columns, in: query, schema: {type: string}, description: Says which of the orders' columns is which.}
        - &orderSheet {name: sheet, in: query, schema: {type: string}, description: The orders' worksheet.}
        - *units
        - *day_start
        - *date_order
        - *strict
        - *encoding
        - *decimal
        - *version
        - *idempotency
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [orders]
              properties:
                date: *date
                day_type: {type: string, description: "By default, the one that is named for the date or its weekday."}
                repair: {$ref: "#/components/schemas/Repair"}
                out: {type: array, items: {type: string}, description: "What cannot go out: a route, by its name, or all the vehicles of a type."}
                spares: *spares
                orders: &orders {type: array, items: {$ref: "#/components/schemas/Order"}}
          multipart/form-data:
            schema:
              type: object
              required: [orders]
              properties:
                orders: *file
                date: *date
                day_type: {type: string}
                repair: {$ref: "#/components/schemas/Repair"}
                out: *outText
                spares: *spares
          "*/*":
            schema: {type: string, format: binary, description: "The orders, as CSV, an Excel workbook, or one id to a line."}
      responses:
        "201":
          description: The day is stored. Its `repair` is `minimal` by default.
          headers:
            Location: {required: true, schema: {type: string}}
          content: &planDay
            application/json:
              schema: {$ref: "#/components/schemas/PlanDay"}
        "200": {description: A preview., content: *planDay}
        default: *problem
    get:
      operationId: listDays
      summary: List a plan's days, the one made last first
      parameters: [*limit, *cursor]
      responses:
        "200":
          description: A page.
          content:
            application/json:
              schema:
                type: object
                required: [days, next_cursor]
                properties:
                  days: {type: array, items: {$ref: "#/components/schemas/DaySummary"}}
                  next_cursor: {type: string, nullable: true}
        default: *problem
  /v1/plans/{id}/orders:
    parameters: *id
    post:
      operationId: readOrders
      summary: Read a sheet of orders, and make no day
      description: Someone new who has no place is no fault here.
      parameters: [{name: date, in: query, schema: *date}, *orderColumns, *orderSheet, *units, *day_start, *date_order, *strict, *encoding, *decimal, *version]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: {type: object, required: [orders], properties: {orders: *file, date: *date}}
          "*/*": {schema: *file}
      responses:
        "200":
          description: The orders, as a day takes them in JSON.
          content:
            application/json:
              schema:
                type: object
                required: [orders, warnings, warning_details]
                properties:
                  date: {type: string, format: date}
                  orders: *orders
                  warnings: *warnings
                  warning_details: *warning_details
                  readings: {$ref: "#/components/schemas/Readings"}
        default: *problem
  /v1/plans/{id}/days/{day}:
    parameters: &dayID [{$ref: "#/components/parameters/id"}, {name: day, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getDay
      summary: Get a day
      description: It is as it was made, whatever has become of the plan since.
      responses:
        "200": {description: The day., content: *planDay}
        default: *problem
    delete:
      operationId: deleteDay
      summary: Remove a day, and end its links
      responses:
        "204": {description: It is gone.}
        default: *problem
  /v1/plans/{id}/days/{day}/sheets:
    parameters: *dayID
    get:
      operationId: exportSheets
      summary: Get the drivers' sheets
      parameters:
        - &sheetFormat {name: format, in: query, schema: {type: string, enum: [html, csv, xlsx]}, description: "`html` prints each van on a new page."}
        - {name: route, in: query, schema: {type: string}, description: "A route's name. By default, all."}
      responses:
        "200":
          description: The sheets, by default as `html`.
          content: &sheets
            text/html: *text
            text/csv: *text
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: *workbook
        default: *problem
  /driver/{token}:
    get:
      operationId: followLink
      summary: Open one of a day's links
      security: []
      parameters: [{name: token, in: path, required: true, schema: {type: string}}, *sheetFormat]
      responses:
        "200": {description: "With no `format`, a route's link gives its phone page, and `print_link` all the sheets.", content: *sheets}
        "404": {description: "The link is wrong or has expired, or its day is gone.", content: {text/html: *text}}
        "503": {description: "The route cannot be shown just now; see `Retry-After`.", content: {text/html: *text}}
        default: *problem
  /v1/template:
    get:
      operationId: getTemplate
      summary: Get a workbook to fill in with customers, vehicles, orders and matrices
      security: []
      responses:
        "200": {description: The workbook., content: {application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: *workbook}}
        default: *problem
  /healthz:
    get:
      operationId: health
      summary: Liveness
      security: []
      responses:
        "200": &ok
          description: All is well.
          content:
            application/json:
              schema: {type: object, properties: {status: {type: string, enum: [ok]}}}
  /readyz:
    get:
      operationId: ready
      summary: Readiness
      description: A 503 while the database does not take writes, or the server is shutting down.
      security: []
      responses:
        "200": *ok
        default: *problem
  /metrics:
    get:
      operationId: metrics
      summary: Prometheus metrics
      security: []
      responses:
        "200": {description: The metrics., content: {text/plain: *text}}
  /openapi.yaml:
    get:
      operationId: spec
      summary: This document
      security: []
      responses:
        "200": {description: The document., content: {application/yaml: {schema: {type: object}}}}
  /docs:
    get:
      operationId: reference
      summary: This document as a web page
      security: []
      responses:
        "200": {description: The page., content: {text/html: *text}}
  /problems/{kind}:
    get:
      operationId: explainProblem
      summary: What a problem's `type` means
      security: []
      parameters: [{name: kind, in: path, required: true, schema: {type: string}}]
      responses:
        "200": {description: Its status and its meaning., content: {text/plain: *text}}
        default: *problem
  /:
    get:
      operationId: page
      summary: The web page
      security: []
      responses:
        "200": {description: The page., content: {text/html: *text}}
components:
  securitySchemes:
    key: {type: http, scheme: bearer, description: Required if the server has keys. A key sees only its own jobs and plans.}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}}
    seed: {name: seed, in: query, schema: {type: integer, minimum: 0, default: 0}, description: Seeds the search and the simulated days.}
    wait: {name: wait, in: query, schema: {type: string, default: "0"}, description: "Hold the reply until the job ends or this time passes, at most an hour."}
  responses:
    Problem:
      description: |
        | Status | `type` | Cause |
        |---|---|---|
        | 400 | `/problems/unreadable` | The body or the query cannot be read |
        | 401 | `/problems/unauthorized` | A missing or wrong key |
        | 403 | `/problems/forbidden` | With no keys: another site's page, or an unknown host name |
        | 404 | `/problems/no-such-job` | No such job for this key |
        | 404 | `/problems/no-such-plan` | No such plan for this key, or no such version of it |
        | 404 | `/problems/no-such-day` | No such day of that plan |
        | 404 | `/problems/no-such-route` | The path is not in the API |
        | 405 | `/problems/wrong-method` | See `Allow` |
        | 409 | `/problems/job-ended` | The job has completed or failed |
        | 409 | `/problems/no-plan` | The job has no plan, or none yet |
        | 409 | `/problems/idempotency-key-reused` | The `Idempotency-Key` was used for a different request |
        | 409 | `/problems/quota-reached` | This key has as many plans, or this plan as many versions or days, as it may |
        | 412 | `/problems/stale-version` | The plan has been changed since the version in `If-Match` |
        | 413 | `/problems/too-large` | Over a limit on size |
        | 415 | `/problems/unsupported-encoding` | A `Content-Encoding` other than gzip |
        | 422 | `/problems/invalid` | Readable but wrong, or plainly infeasible |
        | 428 | `/problems/version-required` | An edit of a plan needs `If-Match` |
        | 429 | `/problems/queue-full` | This key has too many jobs waiting or running; see `Retry-After` |
        | 500 | `/problems/internal` | The server is at fault |
        | 502 | `/problems/roads-failed` | The OSRM server failed |
        | 502 | `/problems/geocoder-failed` | The geocoder failed |
        | 503 | `/problems/busy` | The server's memory is taken, and nothing was done; see `Retry-After` |
        | 503 | `/problems/database-unavailable` | The database fails or does not answer; see `Retry-After` |
        | 503 | `/problems/shutting-down` | From `/readyz`: this node is about to stop |
        | 504 | `/problems/roads-timeout` | The OSRM server timed out |
        | 504 | `/problems/geocoder-timeout` | The geocoder timed out; the addresses found so far are kept |
      content:
        application/problem+json:
          schema:
            type: object
            additionalProperties: false
            required: [type, title, status, detail, errors]
            properties:
              type: {type: string, description: "The kind of problem, such as `/problems/invalid`. More kinds may be added."}
              title: {type: string}
              status: {type: integer}
              detail: {type: string}
              readings: {$ref: "#/components/schemas/Readings"}
              errors:
                type: array
                minItems: 1
                items:
                  type: object
                  additionalProperties: false
                  required: [code, message]
                  properties: &fault_properties
                    code: {$ref: "#/components/schemas/Code"}
                    values: {$ref: "#/components/schemas/Values"}
                    message: {type: string}
                    pointer: {type: string, description: A JSON pointer into the input.}
                    line: {type: integer, description: From 1.}
                    column: {type: integer, description: "From 1. In CSV, the cell."}
                    parameter: {type: string, description: A query option.}
                    file: {type: string, description: "The file that the place is in: its part's name and then, if it has a filename, a space and that in brackets. In `errors`, `pointer` is then that part."}
                    sheet: {type: string, description: The worksheet that the place is in.}
                    question: {type: boolean, description: "It is a doubt about how to read the input. `parameter` is the option that answers it, if one does."}
  # Every number has `format: double`, or generated clients round it to 32 bits. No property has a `default`, or
  # generated TypeScript makes it required.
  schemas:
    Metric:
      type: string
      description: For `x` and `y`; `euclidean` by default. All but the first two exist for benchmark formats.
      enum: [euclidean, euclidean_rounded, euclidean_ceiled, euclidean_tenths, manhattan_rounded, maximum_rounded, tsplib_att, tsplib_geo]
    Window:
      type: array
      description: The earliest and latest start of service, in seconds from any zero.
      items: {type: number, format: double}
      minItems: 2
      maxItems: 2
    Matrix:
      type: array
      description: Square, row = from, in the order of `locations`. The diagonal is ignored, and `null` means that there is no road.
      items: {type: array, items: {type: number, format: double, nullable: true}}
    Windows:
      type: array
      description: In place of `window`. Any of them will do.
      maxItems: 16
      items: {$ref: "#/components/schemas/Window"}
    Loads:
      type: object
      description: Further kinds of load, by name.
      additionalProperties: {type: number, format: double, minimum: 0}
    VehicleType:
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {type: string}
        count: {type: integer, minimum: 1, description: "By default, as many as needed."}
        capacity: {type: number, format: double, description: "By default, none."}
        capacities: {$ref: "#/components/schemas/Loads"}
        start: {type: string, description: "A location's id. By default, the depot."}
        end: {type: string, description: "By default, the start."}
        open: {type: boolean, description: A route ends at its last stop.}
        shift: {allOf: [{$ref: "#/components/schemas/Window"}], description: "When a route may be out. By default, the start's window."}
        break:
          type: object
          description: Taken between stops, starting within the window, by a route that is out during all of it.
          additionalProperties: false
          required: [duration, window]
          properties:
            duration: {type: number, format: double, minimum: 0}
            window: {$ref: "#/components/schemas/Window"}
        max_duration: {type: number, format: double}
        max_distance: {type: number, format: double}
        speed: {type: number, format: double}
        skills: {type: array, items: {type: string}}
        fixed_cost: {type: number, format: double, minimum: 0, description: "For each route of the plan, and day. By default, 0."}
        distance_cost: {type: number, format: double, minimum: 0, description: "For a unit of expected distance. By default, 1."}
        time_cost: {type: number, format: double, minimum: 0, description: "For an expected second of driving and service. By default, 0."}
    DayTypes:
      type: array
      description: A day is of one type, and given the type, customers order independently. By default all days are alike.
      items:
        type: object
        additionalProperties: false
        required: [id, share]
        properties:
          id: {type: string}
          share: {type: number, format: double, description: Its share of all days. The shares add up to 1.}
          demand_factor: {type: number, format: double, description: "Multiplies every order. By default, 1."}
    Probabilities:
      type: object
      description: By the id of a day type. A type that is left out has `probability`.
      additionalProperties: {type: number, format: double, minimum: 0, maximum: 1}
    Traffic:
      type: object
      required: [stops, load]
      properties: {stops: {type: number, format: double}, load: {type: number, format: double}}
    Readings:
      type: array
      description: How each sheet was read. It is left out if no input was a sheet.
      items:
        type: object
        additionalProperties: false
        required: [kind, header_line, rows]
        properties:
          file: {type: string, description: "The part's name, and then the file's in brackets."}
          sheet: {type: string, description: "The worksheet, in a workbook."}
          kind: {type: string, x-extensible-enum: [customers, depots, vehicles, distances, durations, history, plan, orders]}
          header_line: {type: integer, description: "From 1, or 0 if there is no header."}
          rows: {type: integer, description: Those below the header that have anything in them.}
          columns:
            type: array
            items:
              type: object
              additionalProperties: false
              required: [column, header, as]
              properties:
                column: {type: integer, description: From 1.}
                header: {type: string}
                as: {type: string, description: "Its role, as in the option `columns`; or `metadata` or `unused`."}
                unit: {type: string, description: That of its plain numbers.}
                samples: {type: array, items: {type: string}, description: Its first few different values.}
          option: {type: string, description: "The option that says which column is which, such as `history_columns`."}
          roles: {type: array, items: {type: string}, description: What that option can make of a column.}
          notes: {type: array, items: {type: string}, description: "The other choices that were made, such as which row is the depot."}
    Metadata:
      description: Any JSON. It is returned untouched.
      nullable: true
    Instance:
      type: object
      description: An id may be given as a number, and is read as its text. By default it has at most 256 characters. No number may be over 1e15 in size.
      additionalProperties: false
      required: [locations, customers]
      properties: &instance_properties
        name: {type: string}
        depot: {type: string, description: A location's id. It is required unless every vehicle type has a `start`.}
        metric: {$ref: "#/components/schemas/Metric"}
        fleet:
          type: object
          additionalProperties: false
          properties:
            vehicles: {type: integer, minimum: 1, description: "By default, as many as needed."}
            capacity: {type: number, format: double, description: "By default, none."}
            use_all: {type: boolean, description: "Exactly `vehicles` routes, none empty. By default, false."}
            speed: {type: number, format: double, description: "Distance per second: by default 1, or 30 km/h for `lat` and `lon`."}
            max_distance: {type: number, format: double, description: "Per route, with everyone present."}
            max_duration: {type: number, format: double, description: "Travel, service and waiting per route."}
            overload_risk: {type: number, format: double, minimum: 0, maximum: 1, exclusiveMaximum: true, description: "The greatest allowed chance that a route's load on a day is over the capacity. By default, 0."}
            late_risk: {type: number, format: double, minimum: 0, maximum: 1, exclusiveMaximum: true, description: "The greatest allowed chance, for each route, of a day on which no departure time keeps its windows and `max_duration`. By default 0: they hold with everyone present."}
            drivers: {type: integer, minimum: 1, description: "The most routes over all `vehicle_types`."}
        vehicle_types: {type: array, maxItems: 256, items: {$ref: "#/components/schemas/VehicleType"}, description: "They take the place of the fleet's count, capacity, speed and limits."}
        partial: {type: boolean, description: As the option of that name.}
        clock: {type: boolean, description: "Messages show times as a clock does, as they always do with `lat` and `lon`. A sheet with clock times sets it."}
        day_types: {$ref: "#/components/schemas/DayTypes"}
        day_spread: {type: number, format: double, minimum: 0, description: "The standard deviation of one lognormal factor, with mean 1, on all of a day's orders. By default, 0."}
        fitted_until: {type: string, description: "The last date of the orders that a fit saw, such as `2026-03-31`. Only later days test a plan fairly. No plan depends on it."}
        fitted_weekday: {type: string, description: "The one day of the week that a fit was for, such as `friday`. A replay then drives only those days."}
        fitted_demands: {type: array, items: {type: string}, description: "The customers whose demand a fit gave. With `carry_over`, a newer history replaces those, and no other."}
        locations:
          type: array
          items:
            type: object
            description: "`x` and `y`, or `lat` and `lon`, or neither beside `distances`. The depot's window is the working day, which otherwise starts at 0."
            additionalProperties: false
            required: [id]
            properties:
              id: {type: string}
              x: {type: number, format: double}
              "y": {type: number, format: double}
              lat: {type: number, format: double, minimum: -90, maximum: 90}
              lon: {type: number, format: double, minimum: -180, maximum: 180}
              service_time: {type: number, format: double, minimum: 0, description: "Spent once on arriving, however many customers are served here."}
              windows: {$ref: "#/components/schemas/Windows"}
              window: {$ref: "#/components/schemas/Window"}
              metadata: {$ref: "#/components/schemas/Metadata"}
        customers:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [id, locations]
            properties:
              id: {type: string}
              locations: {type: array, minItems: 1, items: {type: string}, description: It is served at exactly one of them.}
              probability: {type: number, format: double, minimum: 0, maximum: 1, description: "By default, 1."}
              demand: {type: number, format: double, minimum: 0, description: "By default, 1."}
              probabilities: {$ref: "#/components/schemas/Probabilities"}
              loads: {$ref: "#/components/schemas/Loads"}
              pickup: {type: number, format: double, minimum: 0, description: "Load that is taken back, in the unit of `demand`. The capacity holds after every stop."}
              skills: {type: array, items: {type: string}, description: Its vehicle must have them all.}
              skip_cost: {type: number, format: double, minimum: 0, description: "It may be left off the plan, at this cost for each order."}
              pinned: {type: boolean, description: "It stays on its route: that of `initial_plan` or, on a single day, of the plan."}
              windows: {$ref: "#/components/schemas/Windows"}
              demand_spread: {type: number, format: double, minimum: 0, description: "The standard deviation of an order, which is lognormal, over its mean: `demand` times the day type's factor. By default, 0."}
              service_time: {type: number, format: double, minimum: 0, description: "By default, 0."}
              window: {$ref: "#/components/schemas/Window"}
              metadata: {$ref: "#/components/schemas/Metadata"}
        distances: {$ref: "#/components/schemas/Matrix"}
        durations: {$ref: "#/components/schemas/Matrix"}
        initial_plan: {$ref: "#/components/schemas/GivenPlan"}
        move_cost: {type: number, format: double, minimum: 0, description: "Charged for each customer who is on another route than in `initial_plan`. By default, 0."}
        metadata: {$ref: "#/components/schemas/Metadata"}
    UnderstoodInstance:
      type: object
      description: An instance as the server returns it, which always names its depot.
      additionalProperties: false
      required: [depot, locations, customers]
      properties: *instance_properties
    GivenPlan:
      type: object
      description: A plan as input. It may be partial or infeasible. A job's plan will do as it is; its figures are ignored.
      properties:
        routes: {$ref: "#/components/schemas/GivenRoutes"}
    GivenRoutes:
      type: array
      nullable: true
      items:
        type: object
        properties:
          name: {type: string, description: What messages and exports call it.}
          vehicle_type: {type: string, description: "By default, the one that suits the route best."}
          stops:
            type: array
            nullable: true
            items:
              oneOf:
                - {type: string, description: A customer's id.}
                - type: object
                  required: [customer]
                  properties:
                    customer: {type: string}
                    location: {type: string, description: "By default, the customer's first."}
    PlanEdit:
      type: object
      properties:
        name: {type: string, description: "By default, the earlier version's or the instance's."}
        job: {type: string, description: "A job's id. It brings its instance and its best plan so far, unless those are given too."}
        from_version: {type: integer, minimum: 1, description: "In a `PUT`: the version to start from, in place of the latest. By itself, it brings that version back as the next."}
        instance: *instanceOrText
        history: *historyText
        plan: *planOrText
        routes: *routeList
        pinned: *pinned
        settings: {$ref: "#/components/schemas/PlanSettings"}
        current_routes: {$ref: "#/components/schemas/GivenRoutes"}
    Fit:
      type: object
      additionalProperties: false
      required: [days, smoothing, customers, warnings, warning_details]
      properties:
        days: {type: integer}
        dates:
          type: array
          description: Each date on which anyone ordered.
          items: {type: object, required: [date, orders], properties: {date: {type: string, format: date}, orders: {type: integer}}}
        smoothing: {type: number, format: double, description: "The option's, or 0."}
        day_types: {$ref: "#/components/schemas/DayTypes"}
        day_spread: {type: number, format: double}
        weekdays:
          type: array
          description: Each weekday's mean day, as it was and by the fit. They differ where customers joined or left.
          items:
            type: object
            required: [id, days, observed, fitted]
            properties:
              id: {type: string}
              days: {type: integer}
              observed: {$ref: "#/components/schemas/Traffic"}
              fitted: {$ref: "#/components/schemas/Traffic"}
        customers:
          type: array
          items:
            type: object
            required: [id, days_ordered, probability]
            properties:
              id: {type: string}
              days_ordered: {type: integer}
              probability: {type: number, format: double}
              probabilities: {$ref: "#/components/schemas/Probabilities"}
              demand: {type: number, format: double, description: "The history's, even where the instance keeps its own."}
              demand_spread: {type: number, format: double}
              joined: {type: string, format: date, description: "Its first order, if it is a new customer."}
              left: {type: string, format: date, description: "Its last order, if it seems to have left."}
        unlisted:
          type: array
          description: Those who ordered, and are not among the instance's customers.
          items:
            type: object
            required: [id, days_ordered, last_order]
            properties: {id: {type: string}, days_ordered: {type: integer}, last_order: {type: string, format: date}}
        instance: {$ref: "#/components/schemas/UnderstoodInstance"}
        warnings: *warnings
        warning_details: *warning_details
        readings: {$ref: "#/components/schemas/Readings"}
    PlanSettings:
      type: object
      description: The client's own, up to 256 KB. They are kept with each version, and no figure depends on them.
      additionalProperties: true
    PlanSummary:
      type: object
      required: [id, name, version, route_count, stop_count, broken_rules, expected_cost, expected_distance, created_at, updated_at]
      properties:
        id: {type: string, format: uuid}
        name: {type: string}
        version: {type: integer, description: From 1.}
        route_count: {type: integer}
        stop_count: {type: integer}
        broken_rules: {type: integer, description: How many `violations` it has.}
        expected_cost: {type: number, format: double}
        expected_distance: {type: number, format: double}
        created_at: {type: string, format: date-time}
        updated_at: {type: string, format: date-time, description: When this version was saved.}
    SavedPlan:
      description: Each route has a name of its own. One that was given none has that of the earlier version's route with which it shares the most customers, or else a number.
      allOf:
        - $ref: "#/components/schemas/PlanSummary"
        - type: object
          required: [plan, violations, warnings, warning_details]
          properties:
            plan: {$ref: "#/components/schemas/Plan"}
            violations: *violations
            warnings: *warnings
            warning_details: *warning_details
            readings: {$ref: "#/components/schemas/Readings"}
            settings: {$ref: "#/components/schemas/PlanSettings"}
            current_routes:
              type: array
              description: The routes that the plan is to be compared with. A stop's `location` is empty if none was given and the customer has no single one.
              items:
                type: object
                required: [stops]
                properties:
                  name: {type: string}
                  vehicle_type: {type: string}
                  stops: {type: array, items: {$ref: "#/components/schemas/Stop"}}
    Plan:
      type: object
      additionalProperties: false
      required: [expected_distance, full_distance, routes]
      properties:
        expected_cost: {type: number, format: double, description: "What is minimised. With no costs it is `expected_distance`."}
        move_cost: {type: number, format: double, description: "The part of `expected_cost` that is charged for moves from the `initial_plan`."}
        unserved:
          type: array
          description: The customers whom the plan leaves out, under `skip_cost` or `partial`.
          items:
            type: object
            required: [customer, reason]
            properties: {customer: {type: string}, reason: {type: string}, code: {$ref: "#/components/schemas/Code"}, values: {$ref: "#/components/schemas/Values"}}
        expected_distance: {type: number, format: double, description: "The mean per day, without any returns to the depot for overload."}
        full_distance: {type: number, format: double, description: With everyone present.}
        overload_risk: {type: number, format: double, description: "The chance that any route is over capacity on a day. It is given once a job has ended, where the routes have theirs."}
        routes:
          type: array
          items:
            type: object
            description: Load and times are with everyone present. Risk and times are given if the instance has any time, length or overbooking rule.
            additionalProperties: false
            required: [expected_distance, full_distance, load, stops]
            properties:
              expected_distance: {type: number, format: double}
              full_distance: {type: number, format: double}
              name: {type: string, description: "Its name, if the plan that was given has one."}
              vehicle_type: {type: string}
              expected_cost: {type: number, format: double}
              loads: {$ref: "#/components/schemas/Loads"}
              pickup: {type: number, format: double}
              break: {type: number, format: double, description: "When the break starts, if the route takes one."}
              load: {type: number, format: double}
              overload_risk: {type: number, format: double, description: "With fixed amounts, exact, or a safe upper bound for a route with over 16,384 different loads. With spreads, accurate to about 0.001."}
              late_risk: {type: number, format: double, description: "Exact for up to 12 stops that may or may not order, and otherwise an upper limit of 99% confidence. Without `fleet.late_risk` it is given once a job has ended."}
              departure: {type: number, format: double, description: The earliest time to leave that waits no more than it must.}
              duration: {type: number, format: double}
              stops: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Stop"}}
    Stop:
      type: object
      additionalProperties: false
      required: [customer, location]
      properties:
        customer: {type: string}
        location: {type: string}
        arrival: {type: number, format: double}
        wait: {type: number, format: double, description: "From arrival until service starts: the location's own service time, and any wait for the window. Left out if 0."}
        usual_arrival: {allOf: [{$ref: "#/components/schemas/Window"}], description: "When its service starts on nine in ten of the days that it orders. It is given once a job has ended."}
        reload_before: {type: boolean, description: "Only in a day's routes: the vehicle comes here by way of the depot."}
    Status: {type: string, enum: [queued, running, completed, failed, cancelled]}
    Job:
      type: object
      additionalProperties: false
      required: [id, name, status, stage, stop_reason, expected_distance, lower_bound, gap, optimal, warnings, warning_details, statistics, created_at, started_at, finished_at]
      properties:
        id: {type: string, format: uuid}
        name: {type: string}
        status: {$ref: "#/components/schemas/Status"}
        based_on:
          type: object
          description: The version of a saved plan that it began from, if it did.
          required: [plan, version]
          properties: {plan: {type: string, format: uuid}, version: {type: integer}}
        stage: {type: string, enum: [heuristic, exact]}
        stop_reason:
          type: string
          nullable: true
          description: "`infeasible` is proven; `no_plan_found` is not. It is `null` until the job ends, and for a job that failed."
          enum: [optimal, gap, time_limit, iterations, constructed, cancelled, infeasible, no_plan_found, null]
        plan:
          description: The best so far. It is `null` until there is one, never gets worse, and is left out of lists.
          nullable: true
          allOf: [{$ref: "#/components/schemas/Plan"}]
        expected_distance: {type: number, format: double, nullable: true, description: "The plan's, for lists."}
        expected_cost: {type: number, format: double, nullable: true, description: "The plan's, for lists."}
        lower_bound: {type: number, format: double, description: "No plan costs less, of those that serve as many orders. It never falls."}
        gap: {type: number, format: double, nullable: true, description: (plan − bound) / plan.}
        optimal: {type: boolean, description: "The gap is at most 1e-6 and, under `partial`, no plan serves more."}
        reason: {type: string, description: Why there is no plan.}
        reason_detail: {allOf: [{$ref: "#/components/schemas/Message"}], description: "The same, with its code and values."}
        violations: {type: array, items: {$ref: "#/components/schemas/Violation"}, description: "With no plan, the rules that the closest attempt broke."}
        moved: {type: array, items: {$ref: "#/components/schemas/Move"}, description: "With an `initial_plan`, who is on another route now. It is left out of lists."}
        error: {type: string, description: Why the job failed.}
        error_detail: {allOf: [{$ref: "#/components/schemas/Message"}], description: "The same, with its code and values."}
        warnings: *warnings
        warning_details: *warning_details
        readings: {$ref: "#/components/schemas/Readings"}
        statistics:
          type: object
          additionalProperties: false
          required: [seconds, iterations, nodes]
          properties:
            seconds: {type: number, format: double, description: Solving time used.}
            iterations: {type: integer, description: Steps of the search.}
            nodes: {type: integer, description: Branch-and-cut nodes solved.}
            cuts: {type: object, additionalProperties: {type: integer}, description: "Cuts added, by family."}
            engine: {type: string, enum: [highs, clp], description: "The LP library, if one was used."}
        variation: {$ref: "#/components/schemas/Variation"}
        progress:
          type: array
          description: Up to 48 samples of [seconds, the plan's expected cost, the bound].
          items: {type: array, items: {type: number, format: double}, minItems: 3, maxItems: 3}
        created_at: {type: string, format: date-time}
        started_at: {type: string, format: date-time, nullable: true}
        finished_at: {type: string, format: date-time, nullable: true}
    Violation:
      type: object
      additionalProperties: false
      required: [rule, message]
      properties:
        rule: {type: string, enum: [unknown_customer, unserved, served_twice, location, vehicles, use_all, capacity, overload_risk, max_distance, max_duration, window]}
        cause: {type: string, description: "A narrower rule: `late_risk` under `window`, `break` under `max_duration`, and the others under `vehicles`.", x-extensible-enum: [late_risk, break, vehicle_type, skills, pinned]}
        route: {type: integer, description: An index into the plan's routes. Messages count from 1.}
        customers: {type: array, items: {type: string}}
        message: {type: string}
        code: {$ref: "#/components/schemas/Code"}
        values: {$ref: "#/components/schemas/Values"}
    Message:
      type: object
      description: A warning, a question or a fault, with its place in the input if it has one.
      additionalProperties: false
      required: [code, message]
      properties: *fault_properties
    Code:
      type: string
      description: "What kind of message it is. A code keeps its meaning, and more may be added; the English may change. `codes.tsv` lists them all. What a release without codes has stored has the code `stored_text` or, where `code` is optional, none."
    Values:
      type: object
      description: "What the message is made of, by the names that `codes.tsv` gives for its code. Times are seconds, and distances are in the instance's unit."
      additionalProperties: true
    Spread:
      type: object
      additionalProperties: false
      required: [mean, p5, p50, p95, p99]
      properties: {mean: {type: number, format: double}, p5: {type: number, format: double}, p50: {type: number, format: double}, p95: {type: number, format: double}, p99: {type: number, format: double}}
    Variation:
      type: object
      description: How days differ, by seeded simulation. A job has it once it has completed or been cancelled with a plan.
      additionalProperties: false
      required: [days, seed, distance, return_distance, overloaded, routes]
      properties:
        days: {type: integer}
        seed: {type: integer}
        distance: {$ref: "#/components/schemas/Spread"}
        return_distance: {type: number, format: double, description: The mean distance per day that returns to the depot add to `distance`.}
        overloaded: {type: number, format: double, description: The share of days on which any route is over capacity.}
        late: {type: number, format: double, description: The share of days on which any route is late.}
        routes:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [stops, load, overloaded]
            properties:
              stops: {$ref: "#/components/schemas/Spread"}
              load: {$ref: "#/components/schemas/Spread"}
              overloaded: {type: number, format: double}
              late: {type: number, format: double}
    Replay:
      type: object
      description: Its own figures are means over the days.
      required: [distance, return_distance, duration, vehicles, overloaded, late, unplanned, expected_distance, routes, days, contradictions, contradiction_details, warnings, warning_details]
      properties:
        cost: {type: number, format: double, description: "As a day's, with any returns to the depot."}
        expected_cost: {type: number, format: double}
        distance: {type: number, format: double, description: Without the returns to the depot on days over capacity.}
        return_distance: {type: number, format: double, description: What those add.}
        duration: {type: number, format: double, description: "The seconds that all vehicles are out, with those returns."}
        vehicles: {type: number, format: double, description: How many go out.}
        overloaded: {type: number, format: double, description: The share of days on which any route is over capacity.}
        late: {type: number, format: double, description: "The share on which any route is late, with those returns."}
        unplanned: {type: number, format: double, description: "Orders of customers who are on no route, and so in no other figure."}
        repair: {$ref: "#/components/schemas/Repair"}
        moved: {type: number, format: double, description: Orders that the repair gives to another driver.}
        kept_driver: {type: number, format: double, description: "The share of the orders of the plan's customers that their own route serves."}
        expected_distance: {type: number, format: double, description: What the instance forecasts for `distance`.}
        routes:
          type: array
          description: "Each route's shares of days, beside the risks that the instance gives it. As in the late risk, `late` leaves out the returns to the depot."
          items:
            type: object
            required: [overloaded, overload_risk, late, late_risk]
            properties:
              overloaded: {type: number, format: double}
              overload_risk: {type: number, format: double}
              late: {type: number, format: double}
              late_risk: {type: number, format: double}
        days:
          type: array
          items:
            type: object
            required: [date, distance, return_distance, duration, stops, load, overloaded, late, unplanned, routes]
            properties:
              date: {type: string, format: date}
              cost: {type: number, format: double}
              distance: {type: number, format: double}
              return_distance: {type: number, format: double}
              duration: {type: number, format: double}
              stops: {type: integer}
              load: {type: number, format: double}
              overloaded: {type: boolean}
              late: {type: boolean}
              unplanned: {type: integer}
              moved: {type: integer}
              routes:
                type: array
                description: Those that went out, each with the figures that a day gives it.
                items:
                  type: object
                  required: [route, stops, distance, load, departure, duration, overloaded, lateness]
                  properties:
                    route: {type: integer, description: An index into the plan's routes.}
                    stops: {type: integer}
                    distance: {type: number, format: double}
                    load: {type: number, format: double}
                    departure: {type: number, format: double}
                    duration: {type: number, format: double}
                    overloaded: {type: boolean}
                    lateness: {type: number, format: double, description: "The most by which a window or the shift is missed, in seconds."}
        contradictions: {type: array, items: {type: string}, description: The stated risks that these days show to be too low.}
        contradiction_details: {type: array, items: {$ref: "#/components/schemas/Message"}, description: "The same, each with its code and values."}
        warnings: *warnings
        warning_details: *warning_details
        readings: {$ref: "#/components/schemas/Readings"}
    Day:
      type: object
      additionalProperties: false
      required: [distance, routes, warnings, warning_details]
      properties: &day_properties
        date: {type: string, format: date}
        day_type: {type: string, description: The type whose factor scales the orders that give no amount.}
        repair: {$ref: "#/components/schemas/Repair"}
        distance: {type: number, format: double, description: With any returns to the depot.}
        return_distance: {type: number, format: double, description: What those returns add.}
        duration: {type: number, format: double, description: The seconds that all vehicles are out.}
        cost: {type: number, format: double, description: "The routes' costs, the fixed cost of each of the plan's vehicles that stays in, and the skip cost of each order left out."}
        routes: {type: array, description: Those with anyone present., items: {$ref: "#/components/schemas/DayRoute"}}
        moved: {type: array, description: The regular stops that have another driver today., items: {$ref: "#/components/schemas/Move"}}
        unserved:
          type: array
          description: The orders that are on no route.
          items:
            type: object
            additionalProperties: false
            required: [customer, reason]
            properties: {customer: {type: string}, reason: {type: string}, code: {$ref: "#/components/schemas/Code"}, values: {$ref: "#/components/schemas/Values"}}
        violations: {type: array, description: "The rules that today's amounts and times break. Only the repair `none` leaves any.", items: {$ref: "#/components/schemas/Violation"}}
        warnings: *warnings
        warning_details: *warning_details
        readings: {$ref: "#/components/schemas/Readings"}
    PlanDay:
      type: object
      description: A day that was made from a saved plan, with the `orders`, `out` and `spares` that it was asked for.
      additionalProperties: false
      required: [plan_id, plan_version, repair, distance, routes, moved, unserved, violations, warnings, warning_details, created_at]
      properties:
        <<: *day_properties
        id: {type: string, format: uuid}
        plan_id: {type: string, format: uuid}
        plan_version: {type: integer}
        orders: *orders
        out: {type: array, items: {type: string}}
        spares: {type: integer}
        links:
          type: array
          description: One for each of `routes`. It needs no key, and shows that route alone.
          items:
            type: object
            required: [route, url]
            properties:
              route: {type: string, description: The route's name.}
              url: {type: string, description: A path on this server.}
        print_link: {type: string, description: "The same for all the routes' sheets, to print."}
        links_expire_at: {type: string, format: date-time}
        created_at: {type: string, format: date-time}
    DaySummary:
      type: object
      required: [id, repair, plan_version, distance, route_count, stop_count, moved_count, unserved_count, broken_rules, created_at]
      properties:
        id: {type: string, format: uuid}
        date: {type: string, format: date}
        repair: {$ref: "#/components/schemas/Repair"}
        plan_version: {type: integer}
        distance: {type: number, format: double}
        route_count: {type: integer}
        stop_count: {type: integer}
        moved_count: {type: integer}
        unserved_count: {type: integer}
        broken_rules: {type: integer}
        created_at: {type: string, format: date-time}
    Order:
      type: object
      description: What a customer needs on one day. Several for one customer add up, unless their places differ or their windows do not meet. Someone new has `lat` and `lon`, `x` and `y`, or a `location`.
      additionalProperties: false
      required: [customer]
      properties:
        customer: {type: string}
        demand: {type: number, format: double, minimum: 0, description: "By default, the customer's usual one for the type of day. Orders that come to 0 get no stop, unless they give a `service_time`."}
        loads: {$ref: "#/components/schemas/Loads"}
        pickup: {type: number, format: double, minimum: 0}
        lat: {type: number, format: double}
        lon: {type: number, format: double}
        x: {type: number, format: double}
        "y": {type: number, format: double}
        location: {type: string, description: One of the instance's locations.}
        address: {type: string, description: "For the driver. If it is not a known customer's own, the order is served there. A geocoder, if the server has one, places it."}
        window: {$ref: "#/components/schemas/Window"}
        windows: {$ref: "#/components/schemas/Windows"}
        service_time: {type: number, format: double, minimum: 0}
        skills: {type: array, items: {type: string}}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Repair:
      type: string
      enum: [none, minimal, free]
      description: "`none` only skips. `minimal` moves as few regular stops to another route as keeps every rule. `free` plans the day afresh."
    Move:
      type: object
      additionalProperties: false
      required: [customer, from, to]
      properties:
        customer: {type: string}
        from: {type: string, description: "A route's name or, if it has none, its number from 1."}
        to: {type: string}
        reason: {type: string, description: Given for a day's moves.}
        code: {$ref: "#/components/schemas/Code"}
        values: {$ref: "#/components/schemas/Values"}
    DayRoute:
      type: object
      additionalProperties: false
      required: [route, distance, load, depot_returns, stops]
      properties:
        route: {type: integer, description: An index into the plan's routes. Those of spare vehicles follow the plan's.}
        name: {type: string, description: "Its name, if the plan that was given has one."}
        vehicle_type: {type: string}
        spare: {type: boolean, description: A vehicle that has no route in the plan.}
        distance: {type: number, format: double}
        return_distance: {type: number, format: double, description: The part of it that returns to the depot add.}
        cost: {type: number, format: double, description: "Its vehicle's fixed cost, and that of today's distance and time."}
        lateness: {type: number, format: double, description: "The most by which a window, the break or the shift is missed, in seconds."}
        load: {type: number, format: double, description: "Its stops' total. If some gave no amount and the type of day is not known, a warning says if a heavier type would not fit."}
        loads: {type: object, additionalProperties: {type: number, format: double}, description: The same for the further kinds of load.}
        pickup: {type: number, format: double}
        capacity: {type: number, format: double}
        depot_returns: {type: integer, description: Extra trips to the depot because the day's load is over capacity.}
        departure: {type: number, format: double, description: "Of the times to leave that wait least today, the nearest to the plan's. Times are given where the instance has a time rule."}
        return: {type: number, format: double}
        duration: {type: number, format: double}
        break: {type: number, format: double}
        start: {$ref: "#/components/schemas/Terminal"}
        end: {$ref: "#/components/schemas/Terminal"}
        stops: {type: array, items: {$ref: "#/components/schemas/DayStop"}}
    Terminal:
      type: object
      additionalProperties: false
      required: [location]
      description: Where a route starts or ends. An open route has no end.
      properties:
        location: {type: string}
        lat: {type: number, format: double}
        lon: {type: number, format: double}
        x: {type: number, format: double}
        "y": {type: number, format: double}
        location_metadata: {$ref: "#/components/schemas/Metadata"}
    DayStop:
      type: object
      additionalProperties: false
      required: [customer, location]
      properties:
        customer: {type: string}
        location: {type: string}
        lat: {type: number, format: double}
        lon: {type: number, format: double}
        x: {type: number, format: double}
        "y": {type: number, format: double}
        arrival: {type: number, format: double}
        wait: {type: number, format: double, description: "From arrival until service starts: the location's own service time, and any wait for the window. Left out if 0."}
        windows: {type: array, items: {$ref: "#/components/schemas/Window"}, description: "When service may start, if that is limited."}
        lateness: {type: number, format: double, description: By how much service misses the last window.}
        location_service_time: {type: number, format: double, description: "The part of `wait` that the location's own service time takes."}
        service_time: {type: number, format: double}
        demand: {type: number, format: double}
        loads: {type: object, additionalProperties: {type: number, format: double}}
        pickup: {type: number, format: double}
        estimated: {type: boolean, description: "The order gave no demand, so this is the usual one for the type of day."}
        new: {type: boolean, description: The plan has no place for it.}
        moved_from: {type: string, description: "Its regular route, if that is another."}
        reload_before: {type: boolean, description: The vehicle comes here by way of the depot.}
        round_trips: {type: integer, description: "Those to the depot and back here that follow, for an order that is larger than the vehicle."}
        address: {type: string, description: "The order's, unless that is known to be the customer's own."}
        unplaced: {type: boolean, description: "No order says where that address is. The stop has the usual place's coordinates, and the driver's links go by the address."}
        metadata: {$ref: "#/components/schemas/Metadata"}
        location_metadata: {$ref: "#/components/schemas/Metadata"}
