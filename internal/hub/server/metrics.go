package server

import (
	"math"
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
	"github.com/nowcasthub/nowcasthub/internal/hub"
)

type metrics struct {
	handler                       http.Handler
	cycles, refused, stageSum     *prometheus.CounterVec
	stages                        *prometheus.GaugeVec
	rejected, failedFits, repairs prometheus.Counter
}

func newMetrics(daemon *hub.Daemon) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	add := promauto.With(prometheus.WrapRegistererWithPrefix("nowcasthub_", registry))
	gauge := func(name, help string, value func(hub.Health) float64) {
		add.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return value(daemon.Health()) })
	}
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return add.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	gauge("last_good_cycle_age_seconds", "Time since the fetch of the last good cycle; +Inf before the first.", func(h hub.Health) float64 {
		if h.LastGood.IsZero() {
			return math.Inf(1)
		}
		return daemon.Now().Sub(h.LastGood).Seconds()
	})
	gauge("stale", "1 if the last cycle failed or the next is overdue.", func(h hub.Health) float64 { return map[bool]float64{true: 1}[h.Stale] })
	gauge("invalid_files", "Submissions whose newest version is invalid.", func(h hub.Health) float64 { return float64(countsOf(h).InvalidFiles) })
	gauge("failed_fits", "Built-in models that failed for the current round.", func(h hub.Health) float64 { return float64(countsOf(h).FailedFits) })
	gauge("data_alerts", "Alerts on the newest report.", func(h hub.Health) float64 { return float64(len(h.Alerts)) })
	gauge("problems", "Faults of the hub's own files.", func(h hub.Health) float64 { return float64(len(h.Problems)) })
	gauge("record_failures", "Cycles in a row after which the record was not written or not pushed.",
		func(h hub.Health) float64 { return float64(h.RecordFailures) })
	add.NewGauge(prometheus.GaugeOpts{Name: "build_info", Help: "Always 1.", ConstLabels: prometheus.Labels{"version": buildinfo.Version()}}).Set(1)
	m := &metrics{
		handler:    promhttp.HandlerFor(registry, promhttp.HandlerOpts{}),
		cycles:     counter("cycles_total", "Cycles by their result.", "result"),
		refused:    counter("refused_requests_total", "Requests that were refused for their rate, size or signature.", "reason"),
		stages:     add.NewGaugeVec(prometheus.GaugeOpts{Name: "stage_seconds", Help: "Time of each stage of the last good cycle."}, []string{"stage"}),
		stageSum:   counter("stage_time_seconds_total", "Time of each stage over all good cycles.", "stage"),
		rejected:   counter("rejected_files_total", "Versions of submissions that were rejected.").WithLabelValues(),
		failedFits: counter("fit_failures_total", "Runs of built-in models that failed.").WithLabelValues(),
		repairs:    counter("repairs_total", "Times that damage to the state was found.").WithLabelValues(),
	}
	// A series that starts at 0 shows its first increase.
	m.cycles.WithLabelValues("good")
	m.cycles.WithLabelValues("failed")
	return m
}

func countsOf(h hub.Health) hub.Counts {
	if h.Counts == nil {
		return hub.Counts{}
	}
	return *h.Counts
}

// Count adds a cycle to the metrics.
func (s *Server) Count(summary hub.Summary, err error) {
	m := s.metrics
	m.repairs.Add(float64(len(summary.Repairs)))
	if err != nil {
		m.cycles.WithLabelValues("failed").Inc()
		return
	}
	m.rejected.Add(float64(len(summary.Rejected)))
	m.failedFits.Add(float64(len(summary.Failed)))
	for _, stage := range summary.Stages {
		m.stages.WithLabelValues(stage.Name).Set(stage.Took.Seconds())
		m.stageSum.WithLabelValues(stage.Name).Add(stage.Took.Seconds())
	}
	m.cycles.WithLabelValues("good").Inc()
}
