//go:build !cgo

package window

import "fmt"

func openSystem(Options, *events) (system, error) {
	return nil, fmt.Errorf("%w: this program was built without cgo; build it with a C compiler and CGO_ENABLED=1", ErrNoDisplay)
}
