package gpu

import (
	"errors"

	"github.com/relief/relief/vk"
)

// enumerate runs Vulkan's two-call idiom for a list of unknown length.
func enumerate[T any](list func(count *uint32, items *T) error) ([]T, error) {
	for {
		var count uint32
		if err := list(&count, nil); err != nil || count == 0 {
			return nil, err
		}
		items := make([]T, count)
		if err := list(&count, &items[0]); !errors.Is(err, vk.Incomplete) {
			return items[:count], err
		}
	}
}

// first returns a pointer to a slice's elements, or nil if it has none.
func first[T any](s []T) *T {
	if len(s) == 0 {
		return nil
	}
	return &s[0]
}

func bool32[T ~uint32](b bool) T {
	if b {
		return 1
	}
	return 0
}
