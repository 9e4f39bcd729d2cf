//go:build !amd64 || purego

package png

func vectorUnfilter(_ byte, _, _, _ []byte, _ int) bool { return false }
func vectorAddAlpha(_, _ []byte) int                    { return 0 }
