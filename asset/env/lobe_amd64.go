//go:build !purego

package env

import "golang.org/x/sys/cpu"

func (l lobe) sum(row *lobeRow, patches []patch) {
	if cpu.X86.HasAVX2 {
		sumAVX2(row, patches, l.offset, l.slope)
		return
	}
	l.sumPortable(row, patches)
}

//go:noescape
func sumAVX2(row *lobeRow, patches []patch, offset, slope float32)
