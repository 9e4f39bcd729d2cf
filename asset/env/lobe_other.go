//go:build !amd64 || purego

package env

func (l lobe) sum(row *lobeRow, patches []patch) { l.sumPortable(row, patches) }
