//go:build !purego

package texture

// UseAVX2 lets the tests outside the package choose the loops.
var UseAVX2 = &useAVX2
