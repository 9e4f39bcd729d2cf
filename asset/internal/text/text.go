// Package text reads text files as people really save them.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns data as UTF-8 with "\n" line ends and no byte-order mark. It
// reads UTF-8, UTF-16 and UTF-32, with or without a mark, and takes bytes that
// are none of these as Windows-1252, which includes Latin-1. It never changes
// data, and returns a part of it if there is nothing to convert.
func Decode(data []byte) ([]byte, error) {
	if wide, unit := wideEncoding(data); wide != nil {
		if len(data)%unit != 0 {
			return nil, fmt.Errorf("the UTF-%d text ends in the middle of a character", 8*unit)
		}
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	for bytes.HasPrefix(data, []byte(mark)) {
		data = data[len(mark):]
	}
	// Some programs pad a file with zeros, or end it as DOS did.
	data = bytes.TrimRight(data, "\x00\x1a")
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("the file is not text: it holds zero bytes")
	}
	return unixLineEnds(ToUTF8(data)), nil
}

const mark = "\ufeff"

// wideEncoding returns data's encoding and the bytes in one of its units, or
// nil if they are single bytes. With no mark it goes by the zeros in the first
// character, which is ASCII in every format that we read.
func wideEncoding(data []byte) (wide encoding.Encoding, unit int) {
	if len(data) >= 4 {
		switch head := string(data[:4]); {
		case head == "\xff\xfe\x00\x00", head[0] != 0 && head[1:] == "\x00\x00\x00":
			return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
		case head == "\x00\x00\xfe\xff", head[3] != 0 && head[:3] == "\x00\x00\x00":
			return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
		}
	}
	if len(data) >= 2 {
		switch head := string(data[:2]); {
		case head == "\xff\xfe", head[0] != 0 && head[1] == 0:
			return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
		case head == "\xfe\xff", head[0] == 0 && head[1] != 0:
			return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
		}
	}
	return nil, 1
}

// ToUTF8 takes each byte of data that is not part of a UTF-8 character as
// Windows-1252. It returns data itself if there is none.
func ToUTF8(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	out := make([]byte, 0, len(data)+len(data)/64)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out
}

// OtherCodePage reports whether data is a text that Decode would wrongly take
// for Windows-1252. Western words seldom have three accented letters in a row,
// and those of other scripts nearly always do. Comments do not count.
func OtherCodePage(data []byte) bool {
	if bytes.IndexByte(data, 0) >= 0 || utf8.Valid(data) {
		return false
	}
	for line := range bytes.Lines(data) {
		if first, _ := Word(line); utf8.Valid(line) || first[0] == '#' || string(first) == "comment" && !bytes.Contains(line, []byte("TextureFile")) {
			continue
		}
		for run := range bytes.FieldsFuncSeq(line, func(r rune) bool { return r < utf8.RuneSelf }) {
			if len(run) >= 3 && !utf8.Valid(run) {
				return true
			}
		}
	}
	return false
}

func unixLineEnds(data []byte) []byte {
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	out := make([]byte, 0, len(data))
	for {
		line, rest, found := bytes.Cut(data, []byte{'\r'})
		if out = append(out, line...); !found {
			return out
		}
		// "\r\r\n" is what a second conversion to CRLF leaves.
		if bytes.HasPrefix(rest, []byte("\r\n")) {
			rest = rest[1:]
		}
		out, data = append(out, '\n'), bytes.TrimPrefix(rest, []byte{'\n'})
	}
}

// Quote returns a word from a file for a message: in quotes, of modest length,
// and with nothing that a terminal would act on.
func Quote(word string) string {
	const most = 120
	if len(word) > most {
		word = strings.ToValidUTF8(word[:most], "") + "…"
	}
	return strconv.Quote(word)
}
