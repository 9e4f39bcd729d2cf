package asset

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/internal/files"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// The KTX2 key that makes a cube an environment. docs/environments.md describes it.
const (
	environmentKey     = "RELIEF_environment"
	environmentVersion = 1
)

type storedEnvironment struct {
	Version   int           `json:"version"`
	Harmonics []triple      `json:"harmonics"`
	Lights    []storedLight `json:"lights"`
}

type storedLight struct {
	Direction  triple  `json:"direction"`
	Irradiance triple  `json:"irradiance"`
	Radius     float32 `json:"radius"`
}

type triple [3]float32

// UnmarshalJSON refuses an array of another length, which package json would pad or cut.
func (t *triple) UnmarshalJSON(data []byte) error {
	var numbers []float32
	if err := json.Unmarshal(data, &numbers); err != nil {
		return err
	}
	if len(numbers) != len(t) {
		return fmt.Errorf("a colour or a direction has %d numbers, not 3", len(numbers))
	}
	*t = triple(numbers)
	return nil
}

func tripleOf(c math32.Color) triple { return triple{c.R, c.G, c.B} }

func (t triple) color() math32.Color { return math32.RGB(t[0], t[1], t[2]) }

// SaveEnvironment writes e as a KTX2 file, which [LoadEnvironment] reads with no work.
func SaveEnvironment(ctx context.Context, path string, e *env.Environment, options ktx2.Options) error {
	value, err := encodeEnvironment(e)
	if err != nil {
		return files.Blame(path, err)
	}
	keys := map[string][]byte{}
	maps.Copy(keys, options.Keys)
	keys[environmentKey], options.Keys = value, keys
	return WriteFile(ctx, path, func(w io.Writer) error { return ktx2.Encode(ctx, w, e.Cube, options) })
}

func encodeEnvironment(e *env.Environment) ([]byte, error) {
	if err := e.Validate(); err != nil {
		return nil, err
	}
	stored := storedEnvironment{Version: environmentVersion, Lights: []storedLight{}}
	for _, c := range e.Harmonics {
		stored.Harmonics = append(stored.Harmonics, tripleOf(c))
	}
	for _, l := range e.Lights {
		stored.Lights = append(stored.Lights, storedLight{triple{l.Direction.X, l.Direction.Y, l.Direction.Z}, tripleOf(l.Irradiance), l.Radius})
	}
	value, err := json.Marshal(stored)
	return append(value, 0), err
}

func decodeEnvironment(cube *texture.Texture, value []byte) (*env.Environment, error) {
	const mostBytes = 64 << 10
	if len(value) > mostBytes {
		return nil, fmt.Errorf("its value has %d bytes, but may have %d", len(value), mostBytes)
	}
	var stored storedEnvironment
	err := json.Unmarshal(bytes.TrimSuffix(value, []byte{0}), &stored)
	e := &env.Environment{Cube: cube}
	switch {
	case stored.Version > environmentVersion:
		return nil, fmt.Errorf("it has version %d, but this Relief reads up to %d: update Relief, or bake the file again", stored.Version, environmentVersion)
	case err != nil:
		return nil, err
	case stored.Version < 1:
		return nil, errors.New("it has no version")
	case len(stored.Harmonics) != len(e.Harmonics):
		return nil, fmt.Errorf("it has %d harmonics, not %d", len(stored.Harmonics), len(e.Harmonics))
	}
	for i, c := range stored.Harmonics {
		e.Harmonics[i] = c.color()
	}
	for _, l := range stored.Lights {
		d := l.Direction
		e.Lights = append(e.Lights, env.Light{Direction: math32.Vec3(d[0], d[1], d[2]), Irradiance: l.Irradiance.color(), Radius: l.Radius})
	}
	if err := e.Validate(); err != nil {
		return nil, err
	}
	return e, nil
}
