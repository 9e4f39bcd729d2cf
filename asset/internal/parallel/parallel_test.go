package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestRangesCoverEachItemOnce(t *testing.T) {
	for _, n := range []int{0, 1, 63, 64, 1000} {
		visits := make([]int, n)
		err := Ranges(t.Context(), n, 8, func(start, end int) {
			for i := start; i < end; i++ {
				visits[i]++
			}
		})
		if err != nil || !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
			t.Errorf("%d items: %v, %v", n, visits, err)
		}
	}
}

func TestTheLowestErrorWins(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	laterFailed := make(chan struct{})
	err := Try(t.Context(), 2, func(i int) error {
		if i == 0 {
			<-laterFailed
		} else {
			defer close(laterFailed)
		}
		return fmt.Errorf("item %d", i)
	})
	if fmt.Sprint(err) != "item 0" {
		t.Errorf("got %v", err)
	}
}

func TestCancellingStopsNewWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var calls atomic.Int64
	err := For(ctx, 1e6, func(int) {
		calls.Add(1)
		cancel()
	})
	if !errors.Is(err, context.Canceled) || calls.Load() > int64(runtime.GOMAXPROCS(0)) {
		t.Errorf("%v after %d calls", err, calls.Load())
	}
}
