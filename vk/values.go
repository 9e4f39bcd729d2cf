package vk

import (
	"bytes"
	"unsafe"
)

// Error returns the result's name in the specification, such as "VK_ERROR_DEVICE_LOST".
func (r Result) Error() string { return r.String() }

// Core versions, packed as [MakeVersion] does.
const (
	ApiVersion10 = 1<<22 | iota<<12
	ApiVersion11
	ApiVersion12
	ApiVersion13
)

// MakeVersion packs a version number. Packed versions compare as integers.
func MakeVersion(major, minor, patch uint32) uint32 { return major<<22 | minor<<12 | patch }

// SplitVersion unpacks a version number.
func SplitVersion(version uint32) (major, minor, patch uint32) {
	return version >> 22 & 0x7f, version >> 12 & 0x3ff, version & 0xfff
}

// CString returns a copy of s that ends with a zero byte. The garbage collector frees it.
func CString(s string) *byte {
	text := make([]byte, len(s)+1)
	copy(text, s)
	return &text[0]
}

// CStrings returns an array of the [CString] of each of list, or nil if there are none.
func CStrings(list []string) **byte {
	if len(list) == 0 {
		return nil
	}
	pointers := make([]*byte, len(list))
	for i, s := range list {
		pointers[i] = CString(s)
	}
	return &pointers[0]
}

// GoString copies the C string at p. It returns "" for nil.
func GoString(p *byte) string {
	if p == nil {
		return ""
	}
	n := 0
	for *(*byte)(unsafe.Add(unsafe.Pointer(p), n)) != 0 {
		n++
	}
	return string(unsafe.Slice(p, n))
}

// ToString copies the text in a field such as [PhysicalDeviceProperties.DeviceName], up to its zero byte.
func ToString(field []byte) string {
	text, _, _ := bytes.Cut(field, []byte{0})
	return string(text)
}
