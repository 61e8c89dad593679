VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo development)
BUILD    = CGO_ENABLED=0 go build -trimpath -ldflags '-X priori/internal/base/version.Version=$(VERSION)'
RELEASE  = priori-$(VERSION)-$(shell go env GOOS)-$(shell go env GOARCH)
BENCH    = bin/priori bench --threads 2
PREFIX  ?= /usr/local

# The tests compile as BUILD does, so that the two share what is compiled. `make lint` does the vetting.
# More packages run at once than there are cores, because some of them mostly wait.
TEST = CGO_ENABLED=0 GOFLAGS="-trimpath -vet=off $$GOFLAGS" go test -p $$(($$(getconf _NPROCESSORS_ONLN) + 2))
# The packages that have tests which try more seeds without -short.
SEEDED = $(sort $(dir $(shell grep -rlwF --include='*_test.go' testkit.Seeds .)))

# SQLite's translated C keeps its data outside Go's heap, where the race detector sees nothing, and is slow to instrument.
RACE = go test -race -gcflags=modernc.org/sqlite/lib=-race=false

# The gate's tools, each in a folder named for its version.
TOOLS   = $(shell go env GOPATH)/priori-tools
APIDIFF = v0.0.0-20261121134650-e1094eeca1b5
OASDIFF = v1.39.0

.PHONY: run build lp install test test-long compat race lint fuzz bench bench-exact bench-days bench-scale bench-load dist

run: lp build ## Serve on 127.0.0.1:8080. Pass flags in ARGS.
	exec bin/server $(ARGS)

build:
	$(BUILD) -o bin/ ./cmd/...

lp:
	@scripts/install-lp.sh

install: build ## Put priori and priori-server in PREFIX/bin.
	install -d $(PREFIX)/bin
	install bin/priori $(PREFIX)/bin/priori
	install bin/server $(PREFIX)/bin/priori-server

test: lp ## All tests but those of compat. Slow enumerations try fewer seeds.
	$(TEST) -short $$(go list -e ./... | grep -v /internal/compat)

test-long: lp ## The packages with slow enumerations, on all their seeds.
	$(TEST) $(SEEDED)

race: ## The tests in which goroutines meet. The race detector needs a C compiler.
	$(RACE) ./store ./internal/service/... ./internal/outside/osrm
	$(RACE) ./api ./solver ./history -run 'ReplayRepairs|JobsLife|Events$$|OneOfTwoEdits|UploadsWait|RepeatableOverThreads|BoundRises|CancelInEachStage'

lint: ## Needs golangci-lint and Node.js.
	go vet ./...
	golangci-lint run
	npx --yes --package typescript@5.9.3 tsc --project api/internal/page

compat: ## Fail on any break against a release. Needs the git history, and installs its tools.
	test -x "$(TOOLS)/apidiff-$(APIDIFF)/apidiff" || GOBIN="$(TOOLS)/apidiff-$(APIDIFF)" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF)
	test -x "$(TOOLS)/oasdiff-$(OASDIFF)/oasdiff" || GOBIN="$(TOOLS)/oasdiff-$(OASDIFF)" go install github.com/oasdiff/oasdiff@$(OASDIFF)
	PATH="$(TOOLS)/apidiff-$(APIDIFF):$(TOOLS)/oasdiff-$(OASDIFF):$$PATH" CI=true go test -count=1 -timeout 30m ./internal/compat

fuzz:
	for target in $$(go test ./format -list '^Fuzz' | grep '^Fuzz'); do go test ./format -run '^$$' -fuzz "^$$target$$" -fuzzminimizetime 20x -fuzztime $(or $(FUZZTIME),30s) || exit; done

bench: build ## Plans per second; about five minutes.
	for set in table single fleet road; do $(BENCH) benchmarks/$$set --exact=false --seeds 3 --time-limit 0.5s --match 'c([1-4]?[0-9]|50)[-.]' || exit; done
	for set in table single fleet road; do $(BENCH) benchmarks/$$set --exact=false --seeds 3 --time-limit 3s --match 'c(80|[12][0-9][0-9])[-.]' || exit; done
	$(BENCH) benchmarks/fleet --exact=false --seeds 3 --time-limit 20s --match 'c(500|1000)-'

bench-exact: lp build ## Proven gaps; about twenty-five minutes.
	for set in table single fleet road; do $(BENCH) benchmarks/$$set --time-limit 60s $(ARGS) || exit; done

bench-days: build ## Stated risks against later days; about six minutes. Needs jq.
	scripts/bench-days.sh $(ARGS)
	go test ./history -run '^$$' -bench . -benchtime 1x -timeout 30m

bench-scale:
	go test ./solver -run '^$$' -bench . -benchtime 1x

bench-load:
	go test ./cmd/server -run '^$$' -bench . -benchtime 1x -timeout 30m

dist: ## A release archive for GOOS and GOARCH, in dist/.
	rm -rf dist/$(RELEASE)
	$(BUILD) -o dist/$(RELEASE)/ ./cmd/...
	cp -R README.md openapi.yaml codes.tsv docs examples deploy scripts dist/$(RELEASE)/
	tar -C dist -czf dist/$(RELEASE).tar.gz $(RELEASE)
	rm -rf dist/$(RELEASE)
