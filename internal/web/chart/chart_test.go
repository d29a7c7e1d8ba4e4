package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/geography"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// everyKind returns a chart of each kind, of four values.
func everyKind(label string, values []float64, axis Axis, mark Mark) []Chart {
	labels := []string{label, "b", "c", "d"}
	series := []Series{
		{Label: label, Mark: mark, X: []float64{1, 2, 3, 4}, Y: values, Bands: []Band{{Label: label, Low: []float64{0, 0, 1, 1}, High: values}}},
		{Label: "other", Colour: Colour(label), X: []float64{1, 2, 3, 4}, Y: values[:2]},
	}
	rules := []Rule{{Label: label, At: values[0]}, {Diagonal: true}}
	axis.Title = label
	xy := XY{X: Axis{Unit: Dates}, Y: axis, Series: series, Rules: rules, Shades: []Shade{{label, 2, 3}}}
	in := Intervals{Heading: label, Labels: labels, Axis: axis, Series: series, Rules: rules[:1]}
	square := geography.Shape{{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 1, Y: 1}, {X: 0, Y: 1}}}
	return []Chart{
		xy, in, Bars(in), XY{}, Multiples{}, Heat{}, Map{}, Bars{},
		Multiples{Panels: []Panel{{label, label, label, xy}, {}}, SharedY: true},
		Heat{Rows: Axis{Names: labels[:1]}, Columns: Axis{Names: labels}, Values: [][]float64{values}, Text: [][]string{labels}, Matrix: true},
		Heat{Rows: Axis{Names: labels}, Columns: Counting(label, 4, 2), Values: [][]float64{values}, Scale: Scale{Diverging: true, Centre: 1}},
		Map{Regions: []Region{{label, label, square, values[0]}, {Value: values[1]}}, Scale: Scale{Title: label}},
	}
}

func TestAnyValuesAndLabelsGiveASoundDrawing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.SampledFrom([]float64{0, 1, 1, -3, 0.004, 1e-9, 250, 3e12, math.NaN(), math.Inf(1)})
		axis := Axis{Log: rapid.Bool().Draw(t, "log"), Fit: rapid.Bool().Draw(t, "fit"), Unit: rapid.SampledFrom([]Unit{Numbers, Whole, Shares}).Draw(t, "unit")}
		charts := everyKind("\"'><script>&\x00", rapid.SliceOfN(value, 4, 4).Draw(t, "values"), axis, Mark(rapid.IntRange(0, int(Columns)).Draw(t, "mark")))
		for _, chart := range charts {
			svg := Inline(chart, locale.German, 340, "<script>") + string(Standalone(chart, locale.English, Caption{Title: "<script>"}))
			for _, bad := range []string{"<script", "NaN", "+Inf", "⟦"} {
				if strings.Contains(svg, bad) {
					t.Fatalf("%T has %s: %s", chart, bad, svg)
				}
			}
			for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
				if _, err := decoder.Token(); errors.Is(err, io.EOF) {
					break
				} else if err != nil {
					t.Fatalf("%T: %v", chart, err)
				}
			}
		}
	})
}

func TestTicks(t *testing.T) {
	day := float64(calendar.New(2022, 3, 15))
	for want, r := range map[string]ruler{
		"0 500 1,000 1,500":         Axis{}.rounded(extent{300, 1520, true}, 5),
		"−0.2 0 0.2 0.4":            Axis{}.rounded(extent{-0.1, 0.5, true}, 5),
		"94% 95% 96% 97%":           Axis{Unit: Shares, Fit: true}.rounded(extent{0.941, 0.97, true}, 5),
		"1 10 100 1,000":            Axis{Log: true}.rounded(extent{0.9, 2000, true}, 5),
		"1 Feb 15 Feb 1 Mar 15 Mar": Axis{Unit: Dates}.span(extent{day - 49, day, true}),
		"Apr 2021 Jul Oct Jan 2022": Axis{Unit: Dates}.span(extent{day - 365, day, true}),
		"2014 2016 2018 2020 2022":  Axis{Unit: Dates}.span(extent{day - 3300, day, true}),
		"1980 1990 2000 2010 2020":  Axis{Unit: Years}.span(extent{1975, 2021, true}),
	} {
		var labels []string
		for _, tick := range r.ticks(locale.English, 5) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAGapBreaksTheLineAndValuesLandOnTheirTicks(t *testing.T) {
	c := &canvas{locale: locale.English, width: 100}
	x, y := ruler{low: 0, high: 4, from: 0, to: 40}, ruler{Axis: Axis{Log: true}, low: 1, high: 100, from: 20, to: 0}
	Series{X: []float64{0, 1, 2, 3, 4}, Y: []float64{1, 10, math.NaN(), 100, 10}}.drawValues(c, x, y, 1, 0, 0)
	if want := `d="M0 20L10 10M30 0L40 10"`; !strings.Contains(string(c.svg), want) {
		t.Errorf("got %s, want %s", c.svg, want)
	}
}

func TestLabelsMoveApartAsLittleAsTheyCan(t *testing.T) {
	if got, want := spread([]float64{0, 100, 104, 300}, 5, 290), []float64{5, 94, 110, 290}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheFileHasExactValuesAndNoFormula(t *testing.T) {
	table := XY{X: Axis{Unit: Dates}, Series: []Series{
		{Label: "=1+1", X: []float64{0, 1}, Y: []float64{-1234.5678, math.NaN()}},
		{Key: "b", X: []float64{1}, Bands: []Band{{Key: "b_95", Low: []float64{0.1 + 0.2}, High: []float64{2}}}},
	}}.Table(locale.German)
	want := "date,'=1+1,b_95_lower,b_95_upper,note\n1970-01-01,-1234.5678,,,simulated\n1970-01-02,,0.3,2,simulated\n"
	if got := string(table.CSV("simulated")); got != want || table.Rows[0][1].Text != "−1.235" {
		t.Errorf("got %s and %s, want %s", got, table.Rows[0][1].Text, want)
	}
}

func TestLongNamesStayApart(t *testing.T) {
	names := []string{"CFA_Pyrenew-Pyrenew_E_RSV", "CFA_Pyrenew-Pyrenew_HE_RSV", "NowcastHub-MeanEnsemble", "NowcastHub-MedianEnsemble"}
	const room = 125
	var short []string
	for _, name := range names {
		label := axisFont.shortenAmong(name, names, room)
		if slices.Contains(short, label) || axisFont.measure(label) > room {
			t.Errorf("%s became %s, after %v", name, label, short)
		}
		short = append(short, label)
	}
	if got := axisFont.twoLines("Mecklenburg-Vorpommern", room); !slices.Equal(got, []string{"Mecklenburg-", "Vorpommern"}) {
		t.Errorf("got the lines %q", got)
	}
}

func TestAFileHasTheColoursOfTheLightTheme(t *testing.T) {
	var css []byte
	for _, name := range []string{"base.css", "figure.css"} {
		content, err := os.ReadFile("../ui/css/" + name)
		if err != nil {
			t.Fatal(err)
		}
		css = append(css, bytes.ReplaceAll(content, []byte("#fff,"), []byte("#ffffff,"))...)
	}
	for colour, hex := range light {
		if !regexp.MustCompile(`(--` + string(colour) + `|\.c-` + string(colour) + ` \{ color): light-dark\(` + hex + `,`).Match(css) {
			t.Errorf("the style sheet does not give %s as %s", colour, hex)
		}
	}
}
