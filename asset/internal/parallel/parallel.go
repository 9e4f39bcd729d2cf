// Package parallel runs loops on all cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls body for each i from 0 to n-1, on all cores, and waits. Once ctx is
// done it starts no more calls, and returns ctx's error. Calls may be nested.
func For(ctx context.Context, n int, body func(i int)) error {
	return Try(ctx, n, func(i int) error {
		body(i)
		return nil
	})
}

// Ranges splits 0..n into ranges of grain items, the last perhaps shorter, and
// calls body on them as For does. The ranges are the same on any machine.
func Ranges(ctx context.Context, n, grain int, body func(start, end int)) error {
	grain = max(grain, 1)
	return For(ctx, (n+grain-1)/grain, func(i int) { body(i*grain, min((i+1)*grain, n)) })
}

// Try is For with a body that can fail. It starts no more calls after a
// failure, and returns the error of the lowest i, as a plain loop would.
func Try(ctx context.Context, n int, body func(i int) error) error {
	var (
		next     atomic.Int64
		mu       sync.Mutex
		failure  error
		failedAt = n
	)
	work := func() {
		for ctx.Err() == nil {
			i := int(next.Add(1) - 1)
			if i >= n {
				return
			}
			if err := body(i); err != nil {
				next.Store(int64(n))
				mu.Lock()
				if i < failedAt {
					failure, failedAt = err, i
				}
				mu.Unlock()
			}
		}
	}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	if failure != nil {
		return failure
	}
	return ctx.Err()
}
