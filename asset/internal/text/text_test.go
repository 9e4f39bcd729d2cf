package text

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"
)

// A BOM, UTF-16, Latin-1 names, and CR or CRLF give the same text as the clean file.
func TestDecode(t *testing.T) {
	for name, data := range map[string]string{
		"clean":         "o é\nv\n",
		"mark":          "\xef\xbb\xbfo é\nv\n",
		"latin-1":       "o \xe9\nv\n",
		"cr":            "o é\rv\r",
		"crlf":          "o é\r\nv\r\n",
		"crlf twice":    "o é\r\r\nv\r\r\n",
		"dos end":       "o é\nv\n\x1a",
		"utf-16le":      "\xff\xfeo\x00 \x00\xe9\x00\r\x00\n\x00v\x00\n\x00",
		"utf-16be":      "\xfe\xff\x00o\x00 \x00\xe9\x00\n\x00v\x00\n",
		"bare utf-16le": "o\x00 \x00\xe9\x00\n\x00v\x00\n\x00",
		"bare utf-16be": "\x00o\x00 \x00\xe9\x00\n\x00v\x00\n",
		"utf-32le":      "\xff\xfe\x00\x00o\x00\x00\x00 \x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00v\x00\x00\x00\n\x00\x00\x00",
	} {
		if got, err := Decode([]byte(data)); err != nil || string(got) != "o é\nv\n" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeRefusesWhatIsNotText(t *testing.T) {
	for _, data := range []string{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "\xff\xfeo\x00v"} {
		if got, err := Decode([]byte(data)); err == nil {
			t.Errorf("%q gave %q", data, got)
		}
	}
}

func TestQuote(t *testing.T) {
	if got := Quote("a\x1b[2J"); got != `"a\x1b[2J"` {
		t.Errorf("got %s", got)
	}
	if got := Quote(strings.Repeat("é", 1000)); len(got) > 130 {
		t.Errorf("got %d bytes", len(got))
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfeo\x00\r\x00"))
	f.Add([]byte("o \xe9\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		before := bytes.Clone(data)
		got, err := Decode(data)
		if err == nil && (!utf8.Valid(got) || bytes.ContainsAny(got, "\r\x00")) || !bytes.Equal(data, before) {
			t.Fatalf("%q gave %q", before, got)
		}
	})
}
