package jsontree

import (
	"math"
	"strconv"
	"strings"

	"github.com/relief/relief/asset/internal/text"
)

func (v *Value) expect(ok bool, wanted string) {
	if !ok {
		v.Failf("must be %s, not %s", wanted, text.Quote(string(v.text[:min(len(v.text), 40)])))
	}
}

// Members returns the members of an object.
func (v *Value) Members() []*Value {
	v.expect(v == nil || v.IsObject(), "an object")
	return v.Children()
}

// Items returns the elements of an array.
func (v *Value) Items() []*Value {
	v.expect(v == nil || v.text[0] == '[', "an array")
	return v.Children()
}

// Get returns the value that the keys lead to, through objects within objects.
// A null counts as absent.
func (v *Value) Get(keys ...string) *Value {
	for _, key := range keys {
		if v = v.member(key); v == nil || v.text[0] == 'n' {
			return nil
		}
	}
	return v
}

// member returns the last member with the key, as JavaScript does.
func (v *Value) member(key string) *Value {
	members := v.Members()
	for i := len(members) - 1; i >= 0; i-- {
		if string(members[i].key) == key {
			return members[i]
		}
	}
	return nil
}

// Need is Get for a member that must be there.
func (v *Value) Need(key string) *Value {
	member := v.Get(key)
	if member == nil {
		v.Failf("%q is missing", key)
	}
	return member
}

// Find returns the values that match a pattern of keys, such as
// "meshes/*/name", in which "*" is any member or element. It never fails.
func (v *Value) Find(pattern string) []*Value {
	found := []*Value{v}
	for key := range strings.SplitSeq(pattern, "/") {
		var next []*Value
		for _, parent := range found {
			for _, child := range parent.Children() {
				if (key == "*" || key == string(child.key)) && child.text[0] != 'n' {
					next = append(next, child)
				}
			}
		}
		found = next
	}
	return found
}

// Float returns a number, or absent if v is nil.
func (v *Value) Float(absent float64) float64 {
	if v == nil {
		return absent
	}
	x, err := strconv.ParseFloat(string(v.text), 64)
	v.expect(err == nil && math.Abs(x) < 0x1.ffffffp127, "a number that fits in 32 bits")
	return x
}

// Int returns a whole number that is not negative, or absent if v is nil.
func (v *Value) Int(absent int) int {
	if v == nil {
		return absent
	}
	x, err := strconv.ParseFloat(string(v.text), 64)
	v.expect(err == nil && x >= 0 && x <= 1<<40 && x == math.Trunc(x), "a whole number from 0 to 2^40")
	return int(x)
}

// Floats reads an array of len(into) numbers. If v is nil, into stays as it is.
func (v *Value) Floats(into []float32) {
	if v == nil {
		return
	}
	kept := v.children
	items := v.Items()
	if len(items) != len(into) {
		v.Failf("must hold %d numbers, not %d", len(into), len(items))
	}
	for i, item := range items {
		into[i] = float32(item.Float(0))
	}
	v.children = kept // Matrices are most of a large file: let their elements go.
}

// Ints returns an array of whole numbers that are not negative.
func (v *Value) Ints() (list []int) {
	for _, item := range v.Items() {
		list = append(list, item.Int(0))
	}
	return list
}

// Bool returns true or false, and false if v is nil.
func (v *Value) Bool() bool {
	v.expect(v == nil || v.text[0] == 't' || v.text[0] == 'f', "true or false")
	return v != nil && v.text[0] == 't'
}

// Text returns a string, or "" if v is nil.
func (v *Value) Text() string { return string(v.Bytes()) }

// Bytes is Text without a copy.
func (v *Value) Bytes() []byte {
	if v == nil {
		return nil
	}
	v.expect(v.IsText(), "a string")
	return unquote(v.text)
}
