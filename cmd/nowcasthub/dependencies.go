//go:build tools

package main

import (
	_ "github.com/chromedp/chromedp"
	_ "github.com/nicksnyder/go-i18n/v2/i18n"
	_ "github.com/parquet-go/parquet-go"
	_ "github.com/prometheus/client_golang/prometheus/promhttp"
	_ "github.com/prometheus/client_golang/prometheus/testutil"
	_ "github.com/santhosh-tekuri/jsonschema/v6"
	_ "github.com/yuin/goldmark"
	_ "go.yaml.in/yaml/v3"
	_ "golang.org/x/time/rate"
)
