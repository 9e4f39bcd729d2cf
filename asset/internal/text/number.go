package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// Word returns the first word of data and what follows it. Words are parted by
// spaces and control characters. The word is empty if there is none.
func Word(data []byte) (word, rest []byte) {
	start := 0
	for start < len(data) && data[start] <= ' ' {
		start++
	}
	end := start
	for end < len(data) && data[end] > ' ' {
		end++
	}
	return data[start:end], data[end:]
}

// Number reads a decimal number that a float32 can hold.
func Number(word []byte) (float64, error) {
	if x, ok := plainNumber(word); ok {
		return x, nil
	}
	x, err := strconv.ParseFloat(string(word), 64)
	switch {
	case len(word) == 0:
		return 0, errors.New("a number is missing")
	case bytes.IndexByte(word, ',') >= 0:
		return 0, fmt.Errorf("%s has a comma: numbers need a decimal point, not a decimal comma, and only spaces between them", Quote(string(word)))
	case err != nil && !math.IsInf(x, 0), bytes.ContainsAny(word, "xX_"):
		return 0, fmt.Errorf("%s is not a number", Quote(string(word)))
	case !(math.Abs(x) < 0x1.ffffffp127):
		return 0, fmt.Errorf("%s is not a finite number of 32 bits", Quote(string(word)))
	}
	// Rounding to 64 bits and then to 32 can miss the nearest float32.
	if near, _ := strconv.ParseFloat(string(word), 32); float32(near) != float32(x) {
		return near, nil
	}
	return x, nil
}

// IsNaN reports whether a word is one of the ways in which programs print a
// number that is not finite.
func IsNaN(word []byte) bool {
	word = bytes.ToLower(bytes.TrimLeft(word, "+-"))
	return bytes.HasPrefix(word, []byte("nan")) || bytes.HasPrefix(word, []byte("inf")) || bytes.HasPrefix(word, []byte("1.#"))
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// plainNumber reads the usual form, of few digits and no exponent. Both the
// digits and the power of ten are exact, so their quotient is correctly rounded.
func plainNumber(word []byte) (x float64, ok bool) {
	negative := len(word) > 0 && word[0] == '-'
	if negative {
		word = word[1:]
	}
	if len(word) == 0 || len(word) >= len(powersOfTen) {
		return 0, false
	}
	digits, decimals := int64(0), -1
	for i, c := range word {
		switch {
		case c-'0' < 10:
			digits = 10*digits + int64(c-'0')
		case c == '.' && decimals < 0 && len(word) > 1:
			decimals = len(word) - i - 1
		default:
			return 0, false
		}
	}
	if x = float64(digits) / powersOfTen[max(decimals, 0)]; negative {
		x = -x
	}
	return x, true
}
