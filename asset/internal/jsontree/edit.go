package jsontree

import (
	"encoding/json"
	"slices"
)

// Object returns a new, empty object.
func Object() *Value { return &Value{text: []byte("{}")} }

// Clone returns a copy of v that is in no document. The copy of nil is an empty object.
func (v *Value) Clone() *Value {
	if v == nil {
		return Object()
	}
	return &Value{text: v.appendTo(nil)}
}

// Replace gives v the value that encoding/json makes of content, which may
// hold Values. They are copied.
func (v *Value) Replace(content any) {
	text, err := json.Marshal(content)
	if err != nil {
		v.Failf("%w", err)
	}
	v.text, v.children = text, nil
}

// Set adds a member to an object, or replaces it, and returns it.
func (v *Value) Set(key string, content any) *Value {
	member := v.member(key)
	if member == nil {
		member = &Value{key: []byte(key), parent: v}
		v.children = append(v.children, member)
	}
	member.Replace(content)
	return member
}

// Ensure is Get, but adds an empty object for each key that is absent.
func (v *Value) Ensure(keys ...string) *Value {
	for _, key := range keys {
		member := v.Get(key)
		if member == nil {
			member = v.Set(key, Object())
		}
		v = member
	}
	return v
}

// Append adds an element to the array that is v's member, which it makes if
// need be. It returns the element's index and the element.
func (v *Value) Append(key string, content any) (int, *Value) {
	list := v.Get(key)
	if list == nil {
		list = v.Set(key, []int{})
	}
	item := &Value{parent: list}
	list.children = append(list.Items(), item)
	item.Replace(content)
	return len(list.children) - 1, item
}

// Delete removes members from an object, if they are there.
func (v *Value) Delete(keys ...string) {
	v.DeleteFunc(func(member *Value) bool { return slices.Contains(keys, string(member.key)) })
}

// DeleteFunc removes the members or elements for which unwanted is true.
func (v *Value) DeleteFunc(unwanted func(*Value) bool) {
	if len(v.Children()) > 0 {
		v.children = slices.DeleteFunc(v.children, unwanted)
	}
}

// DeleteEmpty removes a member that is an object or array with nothing in it.
func (v *Value) DeleteEmpty(key string) {
	if children := v.Get(key).Children(); children != nil && len(children) == 0 {
		v.Delete(key)
	}
}

// MarshalJSON returns v as text.
func (v *Value) MarshalJSON() ([]byte, error) { return v.appendTo(nil), nil }

func (v *Value) appendTo(out []byte) []byte {
	if v.children == nil {
		return append(out, v.text...)
	}
	out = append(out, v.text[0])
	for i, child := range v.children {
		if i > 0 {
			out = append(out, ',')
		}
		if v.IsObject() {
			key, _ := json.Marshal(string(child.key)) // A string cannot fail.
			out = append(append(out, key...), ':')
		}
		out = child.appendTo(out)
	}
	return append(out, v.text[len(v.text)-1])
}
