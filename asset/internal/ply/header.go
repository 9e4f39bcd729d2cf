package ply

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/relief/relief/asset/internal/text"
)

// scalar is a type of number.
type scalar struct {
	size          int
	signed, float bool
}

var scalars = map[string]scalar{
	"char": {1, true, false}, "int8": {1, true, false}, "uchar": {1, false, false}, "uint8": {1, false, false},
	"short": {2, true, false}, "int16": {2, true, false}, "ushort": {2, false, false}, "uint16": {2, false, false},
	"int": {4, true, false}, "int32": {4, true, false}, "uint": {4, false, false}, "uint32": {4, false, false},
	"int64": {8, true, false}, "uint64": {8, false, false},
	"float": {4, true, true}, "float32": {4, true, true}, "double": {8, true, true}, "float64": {8, true, true},
}

type property struct {
	name string
	scalar
	// length is the type of a list's length. Its size is 0 if this is no list.
	length scalar
}

type element struct {
	name       string
	count      int
	properties []property
}

// find returns the index of the property that has one of the names, or -1.
func (e *element) find(names ...string) int {
	return slices.IndexFunc(e.properties, func(p property) bool { return slices.Contains(names, p.name) })
}

type header struct {
	order    binary.ByteOrder // Nil for text.
	elements []*element
	images   []string
	size     int
}

func readHeader(data []byte) (*header, error) {
	h := &header{}
	// In a binary file the line end is followed by bytes that may look like more of it.
	ending := []byte{'\n'}
	if at := bytes.IndexAny(data, "\r\n"); at >= 0 && data[at] == '\r' && !bytes.HasPrefix(data[at:], []byte("\r\n")) {
		ending = []byte{'\r'}
	}
	hasFormat := false
	for number := 1; ; number++ {
		line, _, found := bytes.Cut(data[h.size:], ending)
		h.size = min(h.size+len(line)+1, len(data))
		words := strings.Fields(strings.ToLower(string(line)))
		switch {
		case len(words) > 0 && words[0] == "end_header" && hasFormat:
			return h, nil
		case !found:
			return nil, errors.New(`the file is cut short: its header has no "end_header"`)
		case len(words) == 0:
		default:
			hasFormat = hasFormat || words[0] == "format"
			if err := h.readLine(words, line); err != nil {
				return nil, &text.LineError{Line: number, Err: err}
			}
		}
	}
}

func (h *header) readLine(words []string, line []byte) error {
	malformed := fmt.Errorf("%s is not a line that a PLY header can have here", text.Quote(string(bytes.TrimSpace(line))))
	switch keyword, n := words[0], len(words); {
	case keyword == "format" && n >= 2:
		order, known := map[string]binary.ByteOrder{"ascii": nil, "binary_little_endian": binary.LittleEndian, "binary_big_endian": binary.BigEndian}[words[1]]
		if h.order = order; !known {
			return malformed
		}
	case keyword == "element" && n == 3:
		count, err := strconv.ParseUint(words[2], 10, 40)
		if err != nil {
			return malformed
		}
		h.elements = append(h.elements, &element{name: words[1], count: int(count)})
	case keyword == "property" && n >= 3 && len(h.elements) > 0:
		p := property{name: words[2], scalar: scalars[words[1]]}
		if words[1] == "list" && n >= 5 && scalars[words[2]].size > 0 {
			p = property{words[4], scalars[words[3]], scalars[words[2]]}
		}
		if p.size == 0 {
			return malformed
		}
		e := h.elements[len(h.elements)-1]
		e.properties = append(e.properties, p)
	case keyword == "comment" && n >= 3 && words[1] == "texturefile":
		_, rest := text.Word(line)
		_, rest = text.Word(rest)
		h.images = append(h.images, string(text.ToUTF8(bytes.TrimSpace(rest))))
	case keyword == "format", keyword == "element", keyword == "property", keyword == "end_header":
		return malformed
	}
	return nil // Besides comments, programs put all sorts of lines here.
}

// checkClaims holds the counts against the least bytes that they need.
func (h *header) checkClaims(available int) error {
	if h.order == nil {
		available++ // The last number needs no space after it.
	}
	for _, e := range h.elements {
		least := 0
		for _, p := range e.properties {
			switch {
			case h.order == nil:
				least += 2
			case p.length.size > 0:
				least += p.length.size
			default:
				least += p.size
			}
		}
		if least > 0 && e.count > available/least {
			return fmt.Errorf("the file is cut short: its header claims %d of %s, but it can hold only %d", e.count, text.Quote(e.name), available/least)
		}
		available -= e.count * least
	}
	return nil
}
