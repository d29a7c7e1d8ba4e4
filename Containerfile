# GO_IMAGE is any image with Go 1.26 or later and the certificates of Debian or Alpine.
ARG GO_IMAGE=golang:1.26
FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /out/nowcasthub ./cmd/nowcasthub && mkdir /out/state /out/tmp

# The program needs no other file: its assets and time zones are embedded.
FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/nowcasthub /nowcasthub
COPY --from=build --chown=65532:65532 /out/state /state
COPY --from=build --chown=65532:65532 /out/tmp /tmp
USER 65532:65532
VOLUME /state
EXPOSE 8080
ENTRYPOINT ["/nowcasthub"]
CMD ["serve", "--state", "/state", "--addr", "0.0.0.0:8080"]
