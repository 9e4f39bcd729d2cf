package png

import (
	"bufio"
	"errors"
	"io"

	"github.com/klauspost/compress/flate"
)

// chunkReader reads the bodies of chunks as one stream.
type chunkReader struct {
	current []byte
	rest    [][]byte
}

func (r *chunkReader) Read(p []byte) (int, error) {
	for len(r.current) == 0 {
		if len(r.rest) == 0 {
			return 0, io.EOF
		}
		r.current, r.rest = r.rest[0], r.rest[1:]
	}
	n := copy(p, r.current)
	r.current = r.current[n:]
	return n, nil
}

// inflate returns the zlib stream in the chunks. Its checksum is not read: the
// chunks have their own, which cost far less.
func inflate(chunks [][]byte) (io.Reader, error) {
	stream := bufio.NewReaderSize(&chunkReader{rest: chunks}, 32<<10)
	var header [2]byte
	if _, err := io.ReadFull(stream, header[:]); err != nil {
		return nil, errTruncated
	}
	const deflated, hasDictionary = 8, 0x20
	if header[0]&0x0f != deflated || header[1]&hasDictionary != 0 || (int(header[0])<<8|int(header[1]))%31 != 0 {
		return nil, errors.New("the image data is not a zlib stream")
	}
	return flate.NewReader(stream), nil
}

const (
	aheadSize    = 256 << 10
	aheadBuffers = 4
)

// readAhead reads a stream on another core, so that inflating and unfiltering overlap.
type readAhead struct {
	full, empty    chan []byte
	buffer, unread []byte
	err            error // Set before full is closed.
}

func newReadAhead(source io.Reader) *readAhead {
	r := &readAhead{full: make(chan []byte, aheadBuffers), empty: make(chan []byte, aheadBuffers)}
	for range aheadBuffers {
		r.empty <- make([]byte, aheadSize)
	}
	go func() {
		defer close(r.full)
		for buffer := range r.empty {
			n, err := io.ReadFull(source, buffer)
			r.full <- buffer[:n]
			if r.err = err; err != nil {
				return
			}
		}
	}()
	return r
}

func (r *readAhead) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.buffer != nil {
			r.empty <- r.buffer
		}
		next, open := <-r.full
		if r.buffer, r.unread = next, next; !open {
			return 0, r.err
		}
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

// stop waits until the source is no longer read.
func (r *readAhead) stop() {
	close(r.empty)
	for range r.full {
	}
}
