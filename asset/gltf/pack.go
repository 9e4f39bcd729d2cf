package gltf

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/ktx2"
)

const mimeWebP = "image/webp"

// mimeType returns an image's type by its bytes, or "" if glTF has none for it.
func mimeType(data []byte) string {
	types := map[imagefile.Type]string{imagefile.PNG: "image/png", imagefile.JPEG: "image/jpeg", imagefile.WebP: mimeWebP, imagefile.KTX2: "image/ktx2"}
	return types[imagefile.Detect(data)]
}

// escape makes a URI of a path. A colon would pass for the end of a scheme.
func escape(path string) string {
	return strings.ReplaceAll((&url.URL{Path: path}).EscapedPath(), ":", "%3A")
}

// pack settles where all bytes go, and adds the named file and its companions to files.
func (w *writer) pack(files map[string][]byte, name string, readImage func(string) ([]byte, error)) {
	stem, glb := strings.TrimSuffix(name, path.Ext(name)), strings.EqualFold(path.Ext(name), ".glb")
	w.noteOutsideData()
	for i, image := range w.root.Get("images").Items() {
		data := w.looseImage(image, glb, readImage)
		if data == nil {
			continue
		}
		if mimeType(data) == "" {
			image.Failf("is not a PNG, a JPEG or a WebP")
		}
		image.Delete("uri")
		image.Set("mimeType", mimeType(data))
		if glb {
			index, _ := w.addView(data)
			image.Set("bufferView", index)
		} else {
			name := fmt.Sprintf("%s-%d.%s", stem, i, strings.Replace(path.Base(mimeType(data)), "jpeg", "jpg", 1))
			files[name] = data
			image.Set("uri", escape(name))
		}
	}
	bin := w.packViews()
	if bin.size > 0 && !glb {
		files[stem+".bin"] = bin.appendTo(nil)
		w.root.Get("buffers").Items()[0].Set("uri", escape(stem+".bin"))
	}
	var document bytes.Buffer
	encoder := json.NewEncoder(&document)
	encoder.SetEscapeHTML(false)
	if !glb {
		encoder.SetIndent("", "  ")
	}
	if err := encoder.Encode(w.root); err != nil {
		w.root.Failf("%w", err)
	}
	if files[name] = document.Bytes(); glb {
		files[name] = w.joinGLB(bytes.TrimSpace(document.Bytes()), bin)
	}
}

// looseImage returns the bytes of an image that needs a place in the output, and otherwise nil.
func (w *writer) looseImage(image *value, glb bool, readImage func(string) ([]byte, error)) []byte {
	if data, isNew := w.added[image]; isNew || image.Get("uri") == nil {
		return data
	}
	path, data := w.source.locate(image)
	if path == "" && glb && mimeType(data) != "" {
		return data
	}
	if path == "" || readImage == nil {
		return nil
	}
	data, err := readImage(path)
	if err == nil && mimeType(data) == "" {
		err = errors.New("glTF does not have its format")
	}
	if err != nil {
		w.lost.Addf("image %s, which stays a reference: %v", text.Quote(path), err)
		return nil
	}
	return data
}

// noteOutsideData tells of unknown extensions whose data pack cannot move.
func (w *writer) noteOutsideData() {
	for _, extension := range extensionsIn(w.root) {
		if slices.Contains(supported, extension.Key()) {
			continue
		}
		walk(extension, 0, func(member *value) {
			if member.Key() == "buffer" || member.Key() == "uri" && member.IsText() && !strings.Contains(member.Text(), ":") {
				w.lost.Addf("the data that %s refers to", member.Path())
			}
		})
	}
}

// buffer is pieces of memory that are to be written one after another.
type buffer struct {
	pieces  [][]byte
	offsets []int
	size    int
}

// place puts data at the end of b, and records that in a buffer view.
func (b *buffer) place(view *value, data []byte) {
	offset := align4(b.size)
	if ktx2.Is(data) {
		offset = (b.size + 15) &^ 15 // Its levels are aligned within it, and are used where they lie.
	}
	b.pieces, b.offsets, b.size = append(b.pieces, data), append(b.offsets, offset), offset+len(data)
	setRange(view, 0, offset, len(data))
}

func setRange(view *value, buffer, offset, length int) {
	view.Set("buffer", buffer)
	view.Set("byteOffset", offset)
	view.Set("byteLength", length)
}

func (b *buffer) appendTo(out []byte) []byte {
	start := len(out)
	out = append(out, make([]byte, align4(b.size))...)
	for i, piece := range b.pieces {
		copy(out[start+b.offsets[i]:], piece)
	}
	return out
}

// packViews lays all buffer views out in one buffer. Those that exist only
// compressed get their places in a second buffer that has no bytes.
func (w *writer) packViews() (bin buffer) {
	var total int64
	var unstored int
	for _, view := range w.root.Get("bufferViews").Items() {
		original, data := w.origins[view], w.added[view]
		if packed := original.Get("extensions", extMeshopt); packed != nil {
			bin.place(view.Get("extensions", extMeshopt), w.source.span(packed))
			if plain := w.source.entry("buffers", original.Need("buffer")); plain.Get("uri") == nil && plain != w.source.root.Get("buffers").Items()[0] {
				length := view.Need("byteLength").Int(0)
				setRange(view, 1, unstored, length)
				unstored += align4(length)
				continue
			}
		}
		if original != nil {
			data = w.source.span(original)
		}
		w.source.reserve(view, &total, len(data))
		bin.place(view, data)
	}
	var first *value
	if buffers := w.root.Get("buffers").Items(); len(buffers) > 0 {
		first = buffers[0]
	}
	w.root.Delete("buffers")
	if bin.size > 0 {
		_, entry := w.root.Append("buffers", first.Clone())
		entry.Delete("uri")
		dropExtension(entry, extMeshopt)
		entry.Set("byteLength", align4(bin.size))
	}
	if unstored > 0 {
		_, entry := w.root.Append("buffers", map[string]int{"byteLength": unstored})
		entry.Ensure("extensions", extMeshopt).Set("fallback", true)
	}
	return bin
}

func (w *writer) joinGLB(document []byte, bin buffer) []byte {
	// Spaces pad the JSON so that the buffer starts at a multiple of 16 in the file.
	const headers = glbHeaderSize + 2*glbChunkSize
	document = append(document, bytes.Repeat([]byte{' '}, -(headers+len(document))&15)...)
	size := headers + len(document) + align4(bin.size)
	if bin.size == 0 {
		size -= glbChunkSize
	}
	if int64(size) > math.MaxUint32 {
		w.root.Failf("%d bytes are more than a GLB can hold: save the model as .gltf", size)
	}
	out := append(make([]byte, 0, size), glbMagic...)
	out = le.AppendUint32(le.AppendUint32(out, 2), uint32(size))
	out = append(append(le.AppendUint32(out, uint32(len(document))), glbJSON...), document...)
	if bin.size == 0 {
		return out
	}
	return bin.appendTo(append(le.AppendUint32(out, uint32(align4(bin.size))), glbBinary...))
}
