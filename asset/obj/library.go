package obj

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// mostLibraries bounds how many files one OBJ can have us look for.
const mostLibraries = 1024

// definition is a material as a library states it, by keywords in lower case.
type definition struct {
	name, library string
	numbers       map[string][3]float32 // One number stands for all three.
	maps          map[string]*mapStatement
}

func (d *definition) number(keyword string, absent float32) float32 {
	if x, stated := d.numbers[keyword]; stated {
		return x[0]
	}
	return absent
}

func (d *definition) color(keyword string) math32.Color {
	x := d.numbers[keyword]
	return math32.RGB(max(x[0], 0), max(x[1], 0), max(x[2], 0))
}

// mapStatement is an image's name and options.
type mapStatement struct {
	model.Map
	name       string
	multiplier float32 // -bm
	gain       float32 // The second number of -mm, or 0 if it is not stated.
	channel    string  // -imfchan
}

var (
	numberKeywords = []string{"ka", "kd", "ks", "ke", "tf", "ns", "ni", "d", "tr", "illum", "pr", "pm", "pc", "pcr"}
	// mapKeywords gives the usual spelling of each map that is used.
	mapKeywords = map[string]string{
		"map_kd": "map_kd", "map_ks": "map_ks", "map_ke": "map_ke", "map_pr": "map_pr", "map_pm": "map_pm",
		"map_d": "map_d", "map_opacity": "map_d", "bump": "bump", "map_bump": "bump", "disp": "disp", "map_disp": "disp",
		"norm": "norm", "map_norm": "norm", "map_normal": "norm", "map_kn": "norm",
	}
	// optionArguments gives the most arguments that each option of a map takes.
	optionArguments = map[string]int{
		"-blendu": 1, "-blendv": 1, "-cc": 1, "-clamp": 1, "-imfchan": 1, "-type": 1, "-colorspace": 1, "-texres": 1,
		"-bm": 1, "-boost": 1, "-mm": 2, "-o": 3, "-s": 3, "-t": 3,
	}
)

// readLibraries returns the definitions in the OBJ's libraries, by name, and
// whether all the libraries were found. The first of one name counts.
func (p *parser) readLibraries(files Files) (definitions map[string]*definition, complete bool, err error) {
	definitions = map[string]*definition{}
	read := map[string]bool{}
	// try returns why a library could not be had, and sets err if it is malformed.
	try := func(name string) error {
		path, data, missing := files.Library(name)
		if errors.Is(missing, limits.ErrExceeded) {
			err = cmp.Or(err, missing)
		} else if missing == nil && !read[path] {
			read[path] = true
			err = cmp.Or(err, p.parseLibrary(path, data, definitions))
		}
		return missing
	}
	complete = true
	for _, names := range p.libraries {
		// The format says that spaces part names, but most files have one name with spaces in it.
		missing := try(unquote(names))
		if words := strings.Fields(names); missing != nil && len(words) > 1 && len(words) < mostLibraries && strings.Contains(words[0], ".") {
			missing = nil
			for _, word := range words {
				missing = cmp.Or(missing, try(unquote(word)))
			}
		}
		if missing != nil && try("") != nil {
			complete = false
			p.warnings.Addf("material library %s is left out: %v", text.Quote(names), missing)
		}
	}
	if len(p.libraries) == 0 && slices.ContainsFunc(p.batches, func(b *batch) bool { return b.material != "" }) {
		complete = try("") == nil
	}
	return definitions, complete, err
}

func (p *parser) parseLibrary(path string, data []byte, definitions map[string]*definition) error {
	data, err := text.Decode(data)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	var d *definition
	for s := range statements(data) {
		switch keyword := string(s.keyword); {
		case keyword == "newmtl":
			d = &definition{name: s.name(), library: path, numbers: map[string][3]float32{}, maps: map[string]*mapStatement{}}
			definitions[d.name] = cmp.Or(definitions[d.name], d)
		case isRunOn(keyword):
			err = fmt.Errorf("%s is not a keyword: a space must come between a keyword and its value", text.Quote(keyword))
		case d == nil:
		case slices.Contains(numberKeywords, keyword):
			err = d.readNumbers(keyword, &s)
		case mapKeywords[keyword] != "":
			d.maps[mapKeywords[keyword]], err = readMap(s.rest)
		case keyword != "map_ka" && (strings.HasPrefix(keyword, "map_") || keyword == "refl" || keyword == "decal"):
			p.warnings.Addf("%s in a material is not supported, and is left out", text.Quote(keyword))
		}
		if err != nil {
			return &text.LineError{File: path, Line: s.line, Err: err}
		}
	}
	return nil
}

// isRunOn reports whether a word is a keyword and more, as in Kd=1 or d0.5.
func isRunOn(word string) bool {
	end := strings.IndexAny(word, "=:,;.0123456789")
	return end > 0 && (word[:end] == "newmtl" || slices.Contains(numberKeywords, word[:end]) || mapKeywords[word[:end]] != "") && strings.ContainsAny(word, "=:,;.")
}

func (d *definition) readNumbers(keyword string, s *statement) error {
	switch first, rest := text.Word(s.rest); strings.ToLower(string(first)) {
	case "spectral":
		return nil
	case "xyz", "-halo":
		s.rest = rest
	}
	var x [3]float32
	count, err := s.numbers(x[:])
	if err == nil && count == 2 && keyword[0] == 'k' {
		return errors.New("a colour needs one number or three, but has two")
	}
	if count == 1 {
		x[1], x[2] = x[0], x[0]
	}
	if count > 0 {
		d.numbers[keyword] = x
	}
	return err
}

// readMap reads options and a file's name, which may hold spaces. Options may follow it too.
func readMap(rest []byte) (*mapStatement, error) {
	m := &mapStatement{multiplier: 1}
	offset, scale := [3]float32{}, [3]float32{1, 1, 1}
	var name []byte
	for word, after := text.Word(rest); len(word) > 0 && (word[0] != '#' || name == nil || len(word) > 1); word, after = text.Word(rest) {
		option := strings.ToLower(string(word))
		if optionArguments[option] == 0 {
			name, rest = append(name, rest[:len(rest)-len(after)]...), after
			continue
		}
		var argument []byte
		var err error
		switch argument, rest = text.Word(after); option {
		case "-clamp":
			if strings.EqualFold(string(argument), "on") {
				m.Sampler.WrapU, m.Sampler.WrapV = texture.Clamp, texture.Clamp
			}
		case "-imfchan":
			m.channel = strings.ToLower(string(argument))
		case "-o":
			rest, err = optionNumbers(after, offset[:], name == nil)
		case "-s":
			rest, err = optionNumbers(after, scale[:], name == nil)
		case "-bm", "-mm", "-t":
			var x [3]float32
			if rest, err = optionNumbers(after, x[:optionArguments[option]], name == nil); option == "-bm" {
				m.multiplier = x[0]
			} else if option == "-mm" {
				m.gain = x[1]
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", option, err)
		}
	}
	if offset[0] != 0 || offset[1] != 0 || scale[0] != 1 || scale[1] != 1 {
		m.Transform = model.UVTransform{Offset: math32.Vec2(offset[0], 1-scale[1]-offset[1]), Scale: math32.Vec2(scale[0], scale[1])}
	}
	if !m.Transform.Offset.IsFinite() {
		return nil, errors.New("-o and -s are too large")
	}
	m.name = unquote(string(bytes.TrimSpace(name)))
	return m, nil
}

func looksNumeric(word []byte) bool {
	return bytes.ContainsAny(word, "0123456789") && len(bytes.Trim(word, "+-.,0123456789eE")) == 0
}

// optionNumbers reads one number and any more that fit. It leaves the last
// word, even if it is a number, when a name must still follow.
func optionNumbers(rest []byte, into []float32, nameFollows bool) ([]byte, error) {
	for i := range into {
		word, after := text.Word(rest)
		if i > 0 && (!looksNumeric(word) || nameFollows && len(bytes.TrimSpace(after)) == 0) {
			break
		}
		x, err := text.Number(word)
		if err != nil {
			return nil, err
		}
		into[i], rest = float32(x), after
	}
	return rest, nil
}
