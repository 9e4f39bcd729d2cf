package main

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
)

// engine runs package engine's BenchmarkFrame. Its parts are named KIND/COUNT,
// as in moving/10000, and report the CPU time of a frame as cpu-ms.
func (b *bench) engine() error {
	r, err := b.run(command("go", "test", "-run", "^$", "-bench", "^BenchmarkFrame$", "-benchmem", "./engine"))
	if err != nil {
		return err
	}
	return b.addEngineRows(r, runtime.GOMAXPROCS(0))
}

func (t *table) addEngineRows(r result, procs int) error {
	suffix := ""
	if procs > 1 {
		suffix = fmt.Sprintf("-%d", procs)
	}
	lines, err := r.find(`^BenchmarkFrame/(\S+?)(?:[/=_-](\d+))?` + suffix + `\s.*\s# cpu-ms.*\s# allocs/op`)
	if err != nil {
		return err
	}
	const kind, count, milliseconds, allocations = 1, 2, 3, 4
	previous, judged := map[string]match{}, false
	for _, m := range lines {
		work := strings.TrimSuffix("CPU time of a frame: "+m[kind]+" × "+m[count], " × ")
		cost := quantity{m.number(milliseconds), " ms"}
		switch fewer := previous[m[kind]]; {
		case m[kind] == "moving" && m[count] == "10000":
			t.add(work, cost, atMost(1))
			judged = true
		case fewer != nil && fewer.number(count) < m.number(count):
			// Cost may grow as the count does; that of objects, which outgrow the caches, by a fifth more.
			growth := m.number(count) / fewer.number(count)
			if m[kind] == "moving" {
				growth *= 1.2
			}
			t.compare(work, cost, fewer[count], quantity{fewer.number(milliseconds), " ms"}, atMost(growth))
		default:
			t.add(work, cost, target{})
		}
		t.add("Its allocations", quantity{m.number(allocations), ""}, atMost(0))
		previous[m[kind]] = m
	}
	if !judged {
		return errors.New("BenchmarkFrame has no part named moving/10000")
	}
	return nil
}
