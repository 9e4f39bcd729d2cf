package draw

import "errors"

// How many vec4s and maps a custom shader can have.
const (
	CustomParams = 64
	CustomMaps   = 4
)

// Program is the fragment shaders with a game's own linked in.
type Program struct{ fragments [purposes][]byte }

// Link returns the program for a game's shader.
func (k *Kit) Link(code []byte) (*Program, error) { return nil, errors.ErrUnsupported }
