package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"unicode/utf8"
)

// The verdicts. A figure without a target has none.
const (
	met         = "ok"
	missed      = "MISSED"
	notMeasured = "NOT MEASURED"
)

type row struct {
	work, measured, beside, figure, target, verdict string
}

// target is a bound on a figure. The zero value is no bound.
type target struct {
	relation string
	bound    float64
}

func atMost(bound float64) target  { return target{"≤", bound} }
func atLeast(bound float64) target { return target{"≥", bound} }
func under(bound float64) target   { return target{"<", bound} }

func (t target) judge(figure float64) string {
	switch {
	case t.relation == "":
		return ""
	case t.relation == "≤" && figure <= t.bound, t.relation == "≥" && figure >= t.bound, t.relation == "<" && figure < t.bound:
		return met
	}
	return missed
}

// quantity is a number with its unit, such as " s" or "×".
type quantity struct {
	value float64
	unit  string
}

func (q quantity) String() string {
	if q.value >= 100 {
		return fmt.Sprintf("%.0f%s", q.value, q.unit)
	}
	return fmt.Sprintf("%.3g%s", q.value, q.unit)
}

func times(ratio float64) quantity { return quantity{ratio, "×"} }

type table struct {
	rows []row
}

// add adds a figure that stands by itself.
func (t *table) add(work string, figure quantity, want target) {
	r := row{work: work, figure: figure.String(), verdict: want.judge(figure.value)}
	if want.relation != "" {
		r.target = want.relation + " " + quantity{want.bound, figure.unit}.String()
	}
	t.rows = append(t.rows, r)
}

// compare adds the ratio of our measurement to another, such as a peer's.
func (t *table) compare(work string, ours quantity, other string, theirs quantity, want target) {
	t.add(work, times(ours.value/theirs.value), want)
	r := &t.rows[len(t.rows)-1]
	r.measured, r.beside = ours.String(), other+": "+theirs.String()
}

func (t *table) missed() (count int) {
	for _, r := range t.rows {
		if r.verdict == missed {
			count++
		}
	}
	return count
}

// String returns the table in Markdown, with its columns lined up for a terminal.
func (t *table) String() string {
	lines := [][6]string{{"Work", "Relief", "Beside", "Figure", "Target", ""}, {}}
	for _, r := range t.rows {
		lines = append(lines, [6]string{r.work, r.measured, r.beside, r.figure, r.target, r.verdict})
	}
	var widths [6]int
	for _, cells := range lines {
		for i, cell := range cells {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell), 3)
		}
	}
	for i, width := range widths {
		lines[1][i] = strings.Repeat("-", width)
	}
	var text strings.Builder
	for _, cells := range lines {
		for i, cell := range cells {
			fmt.Fprintf(&text, "| %-*s ", widths[i], cell)
		}
		text.WriteString("|\n")
	}
	return text.String()
}

var cpuName = regexp.MustCompile(`model name\s*: (.*)`)

// machine says what the figures were measured on.
func machine() string {
	cpu := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if m := cpuName.FindSubmatch(info); m != nil {
		cpu = string(m[1])
	}
	return fmt.Sprintf("%d cores of %s, %s, %s", runtime.NumCPU(), cpu, runtime.GOOS, runtime.Version())
}
