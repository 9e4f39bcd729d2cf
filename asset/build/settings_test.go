package build

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"
)

const exampleSettings = `# Für alle.
[texture]
format = "bc7"

[[rule]]
match = ["ui", "*_é.png"]
texture = { format = "rgba8", zstd = true }

[[rule]]
match = "ui/big/**/*.png"
[rule.texture]
size = 1_024

[[rule]]
match = "/skies/*"
command = "env"
env.size = 0.5
`

func parse(data string) (settings, error) {
	return parseSettings("bake.toml", []byte(data), new(textBaker).CheckFlag)
}

func TestLaterRulesWin(t *testing.T) {
	s, err := parse(exampleSettings)
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range map[name]string{
		"wall.png":           " map[format:bc7] map[]",
		"x/Wall_E\u0301.PNG": " map[format:rgba8 zstd:true] map[]",
		"ui/big/a.png":       " map[format:rgba8 size:1024 zstd:true] map[]",
		"skies/a.jpg":        "env map[format:bc7] map[size:0.5]",
	} {
		if got := fmt.Sprintf("%s %v %v", s.command(file), s.flags(file, Texture), s.flags(file, Environment)); got != want {
			t.Errorf("%s gets %q, want %q", file, got, want)
		}
	}
}

func TestPatterns(t *testing.T) {
	for text, files := range map[string][2]string{ // Those that match, and those that do not.
		"*.png":                           {"a.png x/y/A.PNG", "a.jpg a.png.bak"},
		"ui":                              {"ui/a x/ui/y/a", "gui/a"},
		"ui/":                             {"ui/a x/ui/a", "gui/a"},
		"/a.png":                          {"a.png", "x/a.png"},
		"./ui/*.x":                        {"ui/a.x", "ui/y/a.x z/ui/a.x"},
		"a/**/b":                          {"a/b a/x/y/b a/b/c", "b x/a/b a/x"},
		"**":                              {"a x/y", ""},
		"[!a-c]?.x":                       {"dd.x", "ad.x d.x"},
		strings.Repeat("**/a/", 30) + "b": {"", strings.Repeat("a/", 90) + "c"},
	} {
		p, err := parsePattern(text)
		if err != nil {
			t.Fatal(err)
		}
		for side, list := range files {
			for file := range strings.FieldsSeq(list) {
				if got := p.matches(name(file)); got != (side == 0) {
					t.Errorf("%s matches %s: %v", text, file, got)
				}
			}
		}
	}
}

// BOM, UTF-16, Latin-1, CR or CRLF: the same result as the clean file.
func TestSettingsAsPeopleSaveThem(t *testing.T) {
	wide := func(order binary.AppendByteOrder) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(exampleSettings, "\n", "\r\n"))) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	want, _ := parse(exampleSettings)
	for form, data := range map[string]string{
		"BOM": "\ufeff" + exampleSettings, "UTF-16LE": wide(binary.LittleEndian), "UTF-16BE": wide(binary.BigEndian),
		"CR":      strings.ReplaceAll(exampleSettings, "\n", "\r"),
		"Latin-1": strings.NewReplacer("é", "\xe9", "ü", "\xfc").Replace(exampleSettings),
		"tabs":    strings.ReplaceAll(exampleSettings, " = ", "\t=\t"),
	} {
		if got, err := parse(data); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", form, got, err)
		}
	}
}

func TestMistakesInSettingsHaveTheirLine(t *testing.T) {
	const rule = "[[rule]]\nmatch = '*'\n"
	for data, want := range map[string]string{
		"\n\ncolour = 1":                    `3: unknown key "colour"`,
		"[textures]":                        `1: unknown key "textures"`,
		"[texture]\n\nfromat = 'bc1'":       `3: unknown key "fromat"`,
		"[texture]\nformat = 'bad'":         "2: a bad value",
		"[texture]\nformat = ['a']":         `2: "format" must be`,
		"[texture]\nformat = bc1":           "2: ",
		"[texture]\nsize = 0,5":             "2: ",
		"[texture]\nsize = 1\nsize = 2":     "3: key size is already defined",
		"[texture]\nsize =\u00a01":          `2: unexpected character`,
		"[texture.more]":                    `1: unknown table "more"`,
		"texture = 1":                       "1: texture must be a table",
		"[[texture]]":                       "1: unknown list",
		"[rule]\nmatch = '*'":               "1: start each rule with [[rule]]",
		rule + "format = 'bc1'":             `3: unknown key "format"`,
		rule + "command = 'burn'":           "3: command must be",
		rule + "env = {size = 1, odd = 2}":  `3: unknown key "odd"`,
		rule + "[[rule]]\ncommand = 'copy'": "3: this rule must say which files",
		"[[rule]]\nmatch = 5":               "2: match must be",
		"[[rule]]\nmatch = 'ui\\*.png'":     "2: pattern",
		"[[rule]]\nmatch = '[a'":            "2: pattern",
		"[[rule]]\nmatch = '../a'":          "2: pattern",
	} {
		if _, err := parse(data); err == nil || !strings.HasPrefix(err.Error(), "bake.toml:"+want) {
			t.Errorf("%q: got %v, want bake.toml:%s", data, err, want)
		}
	}
}

func TestSettingsFile(t *testing.T) {
	p := newProject(t, "a.png", "song.ogg", "bake.toml=[[rule]]\nmatch = '*.ogg'\ncommand = 'copy'\n[[rule]]\nmatch = '*.pgn'")
	p.build("+a.ktx2", "+song.ogg")
	p.wantNote("bake.toml:4: this rule matches no file")

	p.Settings = p.path("release.toml")
	for _, want := range []string{"release.toml: ", "release.toml:1: "} {
		if _, err := Run(t.Context(), p.Options); err == nil || !strings.Contains(err.Error(), want) {
			t.Fatalf("got %v, want %q", err, want)
		}
		p.write("release.toml", "nonsense")
	}
	p.write("release.toml", "[[rule]]\nmatch = 'a.png'\ncommand = 'skip'")
	p.build("-a.ktx2", "-song.ogg")
}

func FuzzSettings(f *testing.F) {
	f.Add(exampleSettings, "ui/big/a.png")
	f.Add("rule = [{match = \"a\"}]\n\"env\".'size' = +1e3\n", "a")
	located := regexp.MustCompile(`^bake\.toml(:[1-9]\d*)?: `)
	f.Fuzz(func(t *testing.T, data, file string) {
		s, err := parse(data)
		if err != nil {
			if !located.MatchString(err.Error()) {
				t.Fatalf("the error does not start with its place: %v", err)
			}
			return
		}
		for flag, value := range s.flags(name(file), s.command(name(file))) {
			if err := new(textBaker).CheckFlag(Texture, flag, value); err != nil {
				t.Fatalf("a flag got through unchecked: %v", err)
			}
		}
	})
}
