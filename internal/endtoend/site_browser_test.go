package endtoend

import (
	"context"
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

var everyTheme = flag.Bool("every-theme", false, "run axe-core on each page at both widths, in both themes and both languages")

// A browser is one tab of Chromium, on a site that a proxy serves below a prefix.
type browser struct {
	t    *testing.T
	ctx  context.Context
	home string
}

func openBrowser(t *testing.T, site http.Handler) browser {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if testing.Short() {
		t.Skip("-short leaves out the browser")
	} else if err != nil {
		sharedtest.Missing(t, "chromium")
	}
	server := httptest.NewServer(http.StripPrefix("/hub", site))
	t.Cleanup(server.Close)
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.WSURLReadTimeout(2*time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 9*time.Minute)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	messages, done := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(done)
		for message, err := range messages {
			if err == nil && (message.Type == chromedp.ConsoleError || message.IsException()) {
				t.Errorf("the console has: %s", message)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		closeBrowser()
		stop()
		<-done
	})
	return browser{t, ctx, server.URL + "/hub"}
}

func (b browser) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
	defer cancel()
	b.must(chromedp.Do(ctx, steps...))
}

func (b browser) evaluate(expression string) string {
	b.t.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](expression, chromedp.EvalAwaitPromise))
	b.must(err)
	return result
}

// until waits for an expression to be true of a page that has loaded. While a page is replaced, evaluating may fail.
func (b browser) until(expression string) {
	b.t.Helper()
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(40 * time.Millisecond) {
		if is, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`document.readyState == "complete" && Boolean(`+expression+`)`)); is {
			return
		}
	}
	b.t.Fatalf("never true: %s\n%.1500s", expression, b.evaluate("location.href + document.body.innerText"))
}

func (b browser) see(text string) {
	b.t.Helper()
	b.until(fmt.Sprintf("document.body.innerText.includes(%q)", text))
}

// click uses the mouse, at the middle of the first element that matches.
func (b browser) click(selector string) {
	b.t.Helper()
	at, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]float64](fmt.Sprintf(`{
		const element = document.querySelector(%q); element.scrollIntoView({block: "center"});
		const box = element.getBoundingClientRect(); [box.x + box.width/2, box.y + box.height/2] }`, selector)))
	b.must(err)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

func browseTheDemo(t *testing.T, site http.Handler) {
	t.Helper()
	b := openBrowser(t, site)
	for _, scripted := range []bool{false, true} {
		_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: !scripted})
		b.must(err)
		for name, path := range map[string]func(browser, bool){"reader": readersPath, "team": teamsPath, "evaluator": evaluatorsPath} {
			t.Run(fmt.Sprintf("%s, JavaScript %v", name, scripted), func(t *testing.T) {
				b := browser{t, b.ctx, b.home}
				b.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(b.home+"/"))
				b.until(fmt.Sprintf(`document.documentElement.classList.contains("scripted") == %v`, scripted))
				path(b, scripted)
			})
		}
	}
	t.Run("accessibility", func(t *testing.T) { auditPages(browser{t, b.ctx, b.home}) })
}

func readersPath(b browser, scripted bool) {
	apply := func() {
		if !scripted {
			b.click("button.apply")
		}
	}
	b.evaluate(`window.loaded = "once"`)
	b.evaluate(`document.querySelector("#choose-stratum").focus(); ""`)
	b.do(chromedp.KeyEvent(kb.ArrowDown))
	apply()
	b.see("Capital · data of today")
	b.click(`.tabs[data-name=unit] a:not([aria-current])`)
	b.see("per 100,000 people expected")
	b.click("#previous")
	b.see("Capital · data of yesterday, 29 March 2031")
	b.click("#choose-model summary")
	b.click("#model-sim-bold")
	apply()
	b.see("Median of sim-bold")
	if scripted {
		b.until(`window.loaded == "once" && document.activeElement.id == "model-sim-bold" && location.search.includes("unit=rate")`)
		b.do(chromedp.KeyEvent(kb.Escape))
		b.click(".chart")
		b.until(`/Mar 2031.*Known now/s.test(document.querySelector(".readout").innerText)`)
		b.do(chromedp.KeyEvent(kb.End), chromedp.KeyEvent(kb.ArrowLeft))
		b.until(`/^28 Mar 2031.*sim-bold, 95% interval\s+[\d.]+ to [\d.]+/s.test(document.querySelector(".readout").innerText)`)
		b.evaluate(`history.back(); ""`)
		b.until(`window.loaded == "once" && !document.body.innerText.includes("Median of sim-bold")`)
	}
	b.click("#nowcast summary")
	b.see("20 Mar 2031")
	b.click(".language")
	b.see("Hauptstadt · Daten von gestern")
	b.click(`.sections a[href*=overview]`)
	b.see("Die Schätzungen auf der Karte")
	b.click(`#strata th a[href*="sort=estimate"]`)
	b.until(`document.querySelector("#strata tbody th").innerText == "65+ Jahre"`)
	b.click(`#map a[data-format=embed]`)
	b.see("Diese Grafik einbetten")
}

func teamsPath(b browser, _ bool) {
	b.click(`.sections a[href$=submissions]`)
	b.until(`/sim-regional\s+invalid.*did you mean "highlands"/s.test(document.querySelector(".arrivals li").innerText)`)
	file := filepath.Join(b.t.TempDir(), "2031-03-30-sim-regional.csv")
	b.must(os.WriteFile(file, []byte("location,value\nhighlands,1\n"), 0o600))
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#upload"), []string{file}))
	b.click(".upload button")
	b.see("This file would not count")
	b.click(`main a[href$=submissions]`)
	b.see("4 files counted")
	b.click(".arrivals a")
	b.see("What sim-regional said, and what came")
}

func evaluatorsPath(b browser, _ bool) {
	b.click(`.sections a[href$=scores]`)
	b.until(`document.querySelector(".tabs[data-name=scale]")`)
	b.click(`.tabs[data-name=scale] a[href*=log]`)
	b.until(`document.querySelector("a[data-format=csv][href*='scale=log']")`)
	b.click(`.sections a[href$=reports]`)
	b.until(`document.querySelector("main a[href*='reports/']")`)
	b.click(`main a[href*='reports/']`)
	b.until(`document.querySelector("a[href*='report.zip']") && document.querySelector(".chart svg")`)
}

// audit returns axe-core's findings under WCAG 2.2 AA, and whether the page scrolls sideways.
const audit = `axe.run({runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], resultTypes: ["violations"], preload: false}).then((result) =>
	result.violations.map((v) => v.id + ": " + v.nodes.slice(0, 3).map((n) => n.html.slice(0, 150) + " " + n.failureSummary).join("\n")).join("\n") +
	(document.documentElement.scrollWidth > document.documentElement.clientWidth ? "it scrolls sideways" : ""))`

// auditPages has the pages take turns between a light desktop in English and a dark phone in German.
func auditPages(b browser) {
	axe, err := os.ReadFile("../../node_modules/axe-core/axe.min.js")
	if err != nil {
		sharedtest.Missing(b.t, "axe-core (run npm install)")
	}
	b.do(chromedp.Navigate(b.home + "/reports"))
	pages := strings.Fields(b.evaluate(`[...document.querySelectorAll(".sections a, main a[href*='reports/']")].map((a) => a.href).join(" ")`))
	for _, page := range []string{"/models/epinowcast", "/models/sim-bold", "/submissions/check", "/?format=embed"} {
		pages = append(pages, b.home+page)
	}
	for i, page := range pages {
		for variant := range 4 {
			if !*everyTheme && variant != 3*(i%2) {
				continue
			}
			width, theme, language := []int64{1280, 375}[variant/2], []string{"light", "dark"}[variant%2], []string{"en", "de", "en", "de"}[variant]
			_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
				Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: theme}},
			})
			b.must(err)
			path, query, _ := strings.Cut(page, "?")
			b.do(chromedp.EmulateViewport(width, 800), chromedp.Navigate(path+"?lang="+language+"&"+query))
			if findings := b.evaluate(string(axe) + ";" + audit); findings != "" {
				b.t.Errorf("%s at %d pixels, %s, %s:\n%s", page, width, theme, language, findings)
			}
		}
	}
}
