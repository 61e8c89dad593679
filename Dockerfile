FROM golang:1.26-trixie AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=development
RUN make build VERSION="$VERSION"

# The programs load the LP library at run time, so they need a C library beside them.
FROM debian:trixie-slim
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates libhighs1 coinor-libclp1 \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home --home-dir /data priori
COPY --from=build /src/bin/server /src/bin/priori /usr/local/bin/
USER 10001
WORKDIR /data
VOLUME /data
# On this address the server starts only with PRIORI_API_KEYS, or PRIORI_ALLOW_NO_KEYS=true.
ENV PRIORI_ADDR=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=1m CMD ["server", "--health-check"]
ENTRYPOINT ["server"]
