package pages

import (
	"bytes"
	"testing"
)

func TestReleaseTouchesNothingBesideItsBlock(t *testing.T) {
	all := Allocate(large + 200)
	copy(all, bytes.Repeat([]byte{1}, len(all)))
	Release(all[100 : 100+large])
	if want := bytes.Repeat([]byte{1}, 100); !bytes.HasPrefix(all, want) || !bytes.HasSuffix(all, want) {
		t.Error("the bytes around the block have changed")
	}
}
