package gltf

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/asset/internal/meshopt"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
)

// The parts of a GLB file.
const (
	glbMagic      = "glTF"
	glbJSON       = "JSON"
	glbBinary     = "BIN\x00"
	glbHeaderSize = 12
	glbChunkSize  = 8 // Of a chunk's own header.
)

var le = binary.LittleEndian

// file is a glTF's JSON and its bytes, which are fetched when they are first used.
type file struct {
	root       *value
	binary     []byte // A GLB's binary chunk.
	readBuffer func(path string) ([]byte, error)
	limits     limits.Limits
	contents   map[*value][]byte // Of buffers, images and compressed views.
	buffers    map[string][]byte // By path, as many buffers may name one file.
	held       int64             // Bytes in contents.
}

func openFile(data []byte, options DecodeOptions) (f *file, err error) {
	f = &file{readBuffer: options.ReadBuffer, limits: options.Limits.OrDefault(), contents: map[*value][]byte{}, buffers: map[string][]byte{}}
	if bytes.HasPrefix(data, []byte(glbMagic)) {
		if data, f.binary, err = splitGLB(data); err != nil {
			return nil, err
		}
	}
	if data, err = text.Decode(data); err != nil {
		return nil, fmt.Errorf("neither a GLB nor glTF's JSON: %w", err)
	}
	f.root, err = jsontree.Parse(data)
	return f, err
}

func splitGLB(data []byte) (json, bin []byte, err error) {
	if len(data) < glbHeaderSize {
		return nil, nil, errors.New("the file is cut short in its header")
	}
	if version := le.Uint32(data[4:]); version != 2 {
		return nil, nil, fmt.Errorf("GLB version %d is not supported: export the model as glTF 2.0", version)
	}
	length := int(le.Uint32(data[8:]))
	if length > len(data) {
		return nil, nil, fmt.Errorf("the file is cut short: its header claims %d bytes, but it has %d", length, len(data))
	}
	for at := glbHeaderSize; at+glbChunkSize <= length && bin == nil; {
		size, kind := int(le.Uint32(data[at:])), string(data[at+4:at+8])
		if at += glbChunkSize; size > len(data)-at {
			return nil, nil, fmt.Errorf("the chunk at byte %d claims %d bytes, but only %d follow", at-glbChunkSize, size, len(data)-at)
		}
		switch chunk := data[at : at+size : at+size]; {
		case kind == glbJSON && json == nil:
			json = chunk
		case kind == glbBinary:
			bin = chunk
		}
		at += size
	}
	if json == nil {
		return nil, nil, errors.New("the GLB has no JSON chunk")
	}
	return json, bin, nil
}

// entry returns the element of a top-level list that an index refers to, or
// nil if the index is absent.
func (f *file) entry(list string, index *value) *value { return element(f.root.Get(list), index) }

func element(list, index *value) *value {
	if index == nil {
		return nil
	}
	items, i := list.Items(), index.Int(0)
	if i >= len(items) {
		index.Failf("refers to number %d, but only %d are defined", i, len(items))
	}
	return items[i]
}

// reserve counts memory that is about to be allocated against the limit.
func (f *file) reserve(owner *value, total *int64, size int) {
	if *total += int64(size); *total > f.limits.Bytes {
		owner.Failf("the model's data is %w of %d bytes", limits.ErrExceeded, f.limits.Bytes)
	}
}

// locate returns the path that an object's URI gives, or the bytes that it holds.
func (f *file) locate(owner *value) (path string, data []byte) {
	uri := owner.Need("uri")
	raw := uri.Bytes()
	if len(raw) < 5 || !bytes.EqualFold(raw[:5], []byte("data:")) {
		return unescape(string(raw)), nil
	}
	if data, done := f.contents[uri]; done {
		return "", data
	}
	header, content, _ := bytes.Cut(raw, []byte{','})
	if bytes.IndexByte(content, '%') >= 0 {
		content = []byte(unescape(string(content)))
	}
	if strings.HasSuffix(strings.ToLower(string(header)), ";base64") {
		var err error
		if content, err = base64.RawStdEncoding.AppendDecode(nil, bytes.TrimRight(content, "=\r\n")); err != nil {
			uri.Failf("%w", err)
		}
	}
	f.contents[uri] = content
	return "", content
}

// unescape decodes a URI's %20 and the like. Some exporters write a path as it
// is, with a % that escapes nothing.
func unescape(uri string) string {
	if path, err := url.PathUnescape(uri); err == nil {
		return string(text.ToUTF8([]byte(path)))
	}
	return uri
}

// buffer returns a buffer's bytes.
func (f *file) buffer(buffer *value) []byte {
	data, done := f.contents[buffer]
	if done {
		return data
	}
	if buffer.Get("uri") == nil {
		if data = f.binary; data == nil || buffer != f.root.Get("buffers").Items()[0] {
			buffer.Failf("has no uri, and is not a GLB's binary chunk")
		}
	} else if path, content := f.locate(buffer); path == "" {
		data = content
	} else {
		data = f.bufferFile(buffer, path)
	}
	length := buffer.Need("byteLength").Int(0)
	if length > len(data) {
		buffer.Failf("claims %d bytes, but holds only %d", length, len(data))
	}
	f.contents[buffer] = data[:length]
	return data[:length]
}

func (f *file) bufferFile(buffer *value, path string) []byte {
	if data, done := f.buffers[path]; done {
		return data
	}
	if f.readBuffer == nil {
		buffer.Failf("is in another file, %s", text.Quote(path))
	}
	data, err := f.readBuffer(path)
	if err != nil {
		buffer.Failf("%w", err)
	}
	f.reserve(buffer, &f.held, len(data))
	f.buffers[path] = data
	return data
}

// span returns the stored bytes of a buffer view, or of its compressed form.
func (f *file) span(view *value) []byte {
	data := f.buffer(f.entry("buffers", view.Need("buffer")))
	start := view.Get("byteOffset").Int(0)
	end := start + view.Need("byteLength").Int(0)
	if end > len(data) {
		view.Failf("ends at byte %d, but its buffer has only %d", end, len(data))
	}
	return data[start:end:end]
}

// view returns the bytes of the buffer view that an index refers to, decompressed.
func (f *file) view(index *value) []byte {
	view := f.entry("bufferViews", index)
	packed := view.Get("extensions", extMeshopt)
	if packed == nil {
		return f.span(view)
	}
	if data, done := f.contents[view]; done {
		return data
	}
	stream := meshopt.Stream{
		Mode: packed.Need("mode").Text(), Filter: packed.Get("filter").Text(),
		Count: packed.Need("count").Int(0), Stride: packed.Need("byteStride").Int(0), Data: f.span(packed),
	}
	if err := stream.Check(); err != nil {
		packed.Failf("%w", err)
	}
	f.reserve(packed, &f.held, stream.Count*stream.Stride)
	data, err := stream.Decode()
	if err != nil {
		packed.Failf("%w", err)
	}
	f.contents[view] = data
	return data
}
