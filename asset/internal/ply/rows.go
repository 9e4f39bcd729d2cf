package ply

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/relief/relief/asset/internal/text"
)

// body reads the numbers that follow the header.
type body struct {
	ctx   context.Context
	limit int // Of a list's length.
	// A text file has words, and a binary one the other two.
	words *text.Scanner
	order binary.ByteOrder
	data  []byte
}

// row holds the numbers of each property of one vertex, face or the like.
type row [][]float64

var errCutShort = errors.New("the file is cut short")

// rows calls use for each row of an element.
func (b *body) rows(e *element, use func(row) error) error {
	r := make(row, len(e.properties))
	for i := 0; i < e.count && len(r) > 0; i++ {
		err := b.read(e, r)
		if err == nil {
			err = use(r)
		}
		if err != nil {
			if err = fmt.Errorf("%s %d: %w", text.Quote(e.name), i, err); b.words != nil {
				return b.words.Blame(err)
			}
			return err
		}
		if i%65536 == 0 && b.ctx.Err() != nil {
			return b.ctx.Err()
		}
	}
	return nil
}

func (b *body) read(e *element, r row) error {
	for i := range e.properties {
		p, length := &e.properties[i], 1.0
		if p.length.size > 0 {
			var err error
			if length, err = b.number(p.length); err != nil {
				return err
			}
			if !isIndex(length, b.limit) {
				return fmt.Errorf("a list cannot have %v numbers", length)
			}
		}
		r[i] = r[i][:0]
		for range int(length) {
			x, err := b.number(p.scalar)
			if err != nil {
				return err
			}
			r[i] = append(r[i], x)
		}
	}
	return nil
}

// isIndex reports whether x is a whole number from 0 to count-1.
func isIndex(x float64, count int) bool { return x >= 0 && x < float64(count) && x == math.Trunc(x) }

func (b *body) number(s scalar) (float64, error) {
	if b.words != nil {
		word := b.words.Word()
		x, err := text.Number(word)
		switch {
		case err == nil:
		case len(word) == 0:
			return 0, errCutShort
		case text.IsNaN(word):
			return math.NaN(), nil
		}
		return x, err
	}
	if len(b.data) < s.size {
		return 0, errCutShort
	}
	var bits uint64
	switch s.size {
	case 1:
		bits = uint64(b.data[0])
	case 2:
		bits = uint64(b.order.Uint16(b.data))
	case 4:
		bits = uint64(b.order.Uint32(b.data))
	default:
		bits = b.order.Uint64(b.data)
	}
	b.data = b.data[s.size:]
	switch spare := 64 - 8*s.size; {
	case s.float && s.size == 4:
		return float64(math.Float32frombits(uint32(bits))), nil
	case s.float:
		return math.Float64frombits(bits), nil
	case s.signed:
		return float64(int64(bits<<spare) >> spare), nil
	}
	return float64(bits), nil
}

// columns gives the properties that hold a vector's components, with -1 for one that is absent.
type columns []int

// columnsOf finds a property for each list of names. It returns nil unless the first least of them are there.
func columnsOf(e *element, least int, names ...[]string) columns {
	c := make(columns, len(names))
	for i := range names {
		if c[i] = e.find(names[i]...); c[i] >= 0 && e.properties[c[i]].length.size > 0 {
			c[i] = -1
		}
		if c[i] < 0 && i < least {
			return nil
		}
	}
	return c
}

func (c columns) at(r row, i int) float32 { return float32(r[c[i]][0]) }
