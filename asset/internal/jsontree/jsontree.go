// Package jsontree reads and edits a JSON document in place. Whatever is not
// edited keeps its order and its exact digits, which structs cannot promise,
// and an object or array is split into its parts only when they are asked for.
//
// A nil *Value is one that is absent, and can be read like any other. A value
// of the wrong type stops the reading with an error that names its place: defer
// Catch to receive it.
package jsontree

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Value is a JSON value and its place in a document.
type Value struct {
	text     []byte   // As it was parsed or set. Once split, only its brackets count.
	children []*Value // Members or elements; nil until split.
	key      []byte   // In its parent, if that is an object.
	parent   *Value
}

// Parse returns the document in data, which it refers to and never changes.
func Parse(data []byte) (*Value, error) {
	if json.Valid(data) {
		return &Value{text: bytes.TrimSpace(data)}, nil
	}
	err := json.Unmarshal(data, new(json.RawMessage))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		before := data[:syntax.Offset]
		line, column := bytes.Count(before, []byte{'\n'})+1, len(before)-bytes.LastIndexByte(before, '\n')-1
		return nil, fmt.Errorf("line %d, column %d: the JSON is malformed: %w", line, column, err)
	}
	return nil, err
}

type failure struct{ err error }

// Catch puts the error of a call to Failf in *err. It must be deferred.
func Catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case failure:
		*err = caught.err
	default:
		panic(caught)
	}
}

// Failf returns to Catch with an error about v.
func (v *Value) Failf(format string, args ...any) {
	err := fmt.Errorf(format, args...)
	if path := v.Path(); path != "" {
		err = fmt.Errorf("%s: %w", path, err)
	}
	panic(failure{err})
}

// Path returns v's place for a message, such as "nodes[3].scale".
func (v *Value) Path() string {
	if v == nil || v.parent == nil {
		return ""
	}
	if !v.parent.IsObject() {
		return fmt.Sprintf("%s[%d]", v.parent.Path(), slices.Index(v.parent.children, v))
	}
	key := strconv.Quote(string(v.key))
	return strings.TrimPrefix(v.parent.Path()+"."+key[1:len(key)-1], ".")
}

// Key returns v's name in the object that holds it.
func (v *Value) Key() string { return string(v.key) }

// IsObject reports whether v is an object.
func (v *Value) IsObject() bool { return v != nil && v.text[0] == '{' }

// IsText reports whether v is a string.
func (v *Value) IsText() bool { return v != nil && v.text[0] == '"' }

// Children returns the members of an object or the elements of an array, and
// nothing for any other value.
func (v *Value) Children() []*Value {
	if v == nil || v.text[0] != '{' && v.text[0] != '[' {
		return nil
	}
	if v.children == nil {
		v.split()
	}
	return v.children
}

// split finds v's children. The text is known to be valid.
func (v *Value) split() {
	v.children = []*Value{}
	for rest := skipSeparators(v.text[1:]); len(rest) > 1; {
		child := &Value{parent: v}
		if v.IsObject() {
			child.key, rest = cutValue(rest)
			child.key = unquote(child.key)
		}
		child.text, rest = cutValue(rest)
		v.children = append(v.children, child)
	}
}

func skipSeparators(text []byte) []byte {
	for text[0] <= ' ' || text[0] == ',' || text[0] == ':' {
		text = text[1:]
	}
	return text
}

// cutValue parts the value that text starts with from what follows it.
func cutValue(text []byte) (value, rest []byte) {
	for end, depth := 0, 0; ; end++ {
		switch text[end] {
		case '"':
			end = closingQuote(text, end)
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		default:
			if depth == 0 {
				end = bytes.IndexAny(text, ",]} \t\r\n") - 1
			}
		}
		if depth == 0 {
			return text[:end+1], skipSeparators(text[end+1:])
		}
	}
}

func closingQuote(text []byte, opening int) int {
	for end := opening; ; {
		end += 1 + bytes.IndexByte(text[end+1:], '"')
		escapes := 0
		for text[end-1-escapes] == '\\' {
			escapes++
		}
		if escapes%2 == 0 {
			return end
		}
	}
}

func unquote(text []byte) []byte {
	var s string
	if bytes.IndexByte(text, '\\') >= 0 && json.Unmarshal(text, &s) == nil {
		return []byte(s)
	}
	return text[1 : len(text)-1]
}
