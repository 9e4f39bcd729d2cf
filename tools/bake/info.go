package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/texture"
)

func init() { register(newInfoCommand) }

func newInfoCommand(j *job) *cobra.Command {
	var asJSON bool
	var sheet string
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Say what an image, a texture, an environment or a model holds",
		Long: `Info reads all of a file as a game would, and says what it holds. So it also tells
whether the file is sound: if not, the exit status is 1.`,
		Example: `  bake info wall.ktx2
  bake info ship.glb --json
  bake info garden.ktx2 --sheet levels.png`,
		Args: wantFiles("FILE"),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one line of JSON")
	cmd.Flags().StringVar(&sheet, "sheet", "", "also draw all levels of a texture in this PNG `file`")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := checkSheet(sheet); err != nil {
			return err
		}
		contents, err := j.loader().Inspect(j.ctx, args[0])
		switch {
		case err != nil:
		case sheet != "" && contents.Texture == nil:
			err = usagef("--sheet draws a texture, but %s is a model", args[0])
		case sheet != "":
			err = j.saveSheet(sheet, contents.Texture)
		}
		if err != nil {
			return err
		}
		info := newFileInfo(args[0], contents)
		if asJSON {
			return j.printJSON(info)
		}
		info.print(j.console)
		return nil
	}
	return cmd
}

// fileInfo is what "bake info --json" prints. docs/bake.md describes it.
type fileInfo struct {
	File        string           `json:"file"`
	Type        string           `json:"type"`
	Texture     *imageInfo       `json:"texture,omitempty"`
	Environment *environmentInfo `json:"environment,omitempty"`
	Model       *modelInfo       `json:"model,omitempty"`
}

// textureInfo is the shape of a texture.
type textureInfo struct {
	Width    int    `json:"width"`
	Height   int    `json:"height"`
	Depth    int    `json:"depth"`
	Layers   int    `json:"layers"`
	Cube     bool   `json:"cube"`
	Format   string `json:"format"`
	VkFormat int    `json:"vk_format"`
	Levels   int    `json:"levels"`
	Bytes    int    `json:"bytes"`
	summary  string
}

// imageInfo is a texture that has a file of its own.
type imageInfo struct {
	textureInfo
	Kind   string            `json:"guessed_kind"`
	Zstd   bool              `json:"zstd"`
	Keys   map[string]string `json:"keys,omitempty"`
	reason string
}

type environmentInfo struct {
	Ambient [3]float32  `json:"ambient"`
	Lights  []lightInfo `json:"lights"`
}

type lightInfo struct {
	Direction  [3]float32 `json:"direction"`
	Irradiance [3]float32 `json:"irradiance"`
	Radius     float32    `json:"radius"`
}

func newFileInfo(path string, contents *asset.Contents) fileInfo {
	info := fileInfo{File: path, Type: contents.Type}
	if contents.Model != nil {
		info.Model = newModelInfo(contents.Model)
		return info
	}
	kind, reason := contents.Texture.GuessKind()
	info.Texture = &imageInfo{textureInfo: newTextureInfo(contents.Texture), Kind: kind.String(), reason: reason}
	if file := contents.KTX2; file != nil {
		info.Texture.Zstd, info.Texture.Keys = file.Zstd, map[string]string{}
		for key, value := range file.Keys {
			info.Texture.Keys[key] = keyText(value)
		}
	}
	if contents.Environment != nil {
		info.Environment = newEnvironmentInfo(contents.Environment)
	}
	return info
}

func newTextureInfo(t *texture.Texture) textureInfo {
	return textureInfo{t.Width, t.Height, t.Depth, t.Layers, t.Cube, t.Format.String(), int(t.Format), len(t.Levels), textureBytes(t), describeTexture(t)}
}

// keyText returns a KTX2 value as text if it is that, and otherwise in hexadecimal.
func keyText(value []byte) string {
	if text := bytes.TrimSuffix(value, []byte{0}); utf8.Valid(text) && !bytes.Contains(text, []byte{0}) {
		return string(text)
	}
	return fmt.Sprintf("%#x", value)
}

func newEnvironmentInfo(e *env.Environment) *environmentInfo {
	mean := e.Harmonics[0]
	info := &environmentInfo{Ambient: [3]float32{mean.R, mean.G, mean.B}, Lights: []lightInfo{}}
	for _, light := range e.Lights {
		d, c := light.Direction, light.Irradiance
		info.Lights = append(info.Lights, lightInfo{[3]float32{d.X, d.Y, d.Z}, [3]float32{c.R, c.G, c.B}, light.Radius})
	}
	return info
}

// field prints one line of a table.
func (c *console) field(name, format string, args ...any) {
	c.result(fmt.Sprintf("  %-11s %s", name, fmt.Sprintf(format, args...)))
}

func (info fileInfo) print(c *console) {
	c.result(info.File + ": " + info.Type)
	if info.Model != nil {
		info.Model.print(c)
		return
	}
	t := info.Texture
	c.field("texture", "%s", t.summary)
	if t.Zstd {
		c.field("stored", "with Zstandard")
	}
	if e := info.Environment; e != nil {
		c.field("environment", "mean radiance %.3g, and %s", e.Ambient, counted(len(e.Lights), "light"))
		for _, light := range e.Lights {
			c.field("light", "toward %.3f, irradiance %.3g, radius %.3g", light.Direction, light.Irradiance, light.Radius)
		}
	} else {
		c.field("kind", "probably %s: %s", t.Kind, t.reason)
	}
	for _, key := range slices.Sorted(maps.Keys(t.Keys)) {
		value := t.Keys[key]
		if short := fmt.Sprintf("%.60s", value); short != value {
			value = short + "..."
		}
		c.field("key", "%s = %s", key, value)
	}
}

// printJSON prints info on one line, with JSON's escapes for all that could act on a terminal.
func (c *console) printJSON(info fileInfo) error {
	data, err := json.Marshal(info)
	if err != nil {
		return err
	}
	var safe strings.Builder
	for _, r := range string(data) {
		if unicode.IsGraphic(r) {
			safe.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&safe, `\u%04x`, unit)
		}
	}
	c.result(safe.String())
	return nil
}
