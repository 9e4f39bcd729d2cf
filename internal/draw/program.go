package draw

import (
	"fmt"
	"strings"

	"github.com/relief/relief/internal/spv"
	"github.com/relief/relief/shaders/spirv"
	"github.com/zeebo/xxh3"
)

// How many vec4s and maps a custom shader can have.
const (
	CustomParams = 64
	CustomMaps   = 4
)

// Program is the fragment shaders with a game's own linked in.
type Program struct {
	fragments [purposes][]byte
	discards  bool
}

// customSpec is the promise to games: their compiled shaders know only these
// locations and bindings. Entries may be added, but never changed.
var customSpec = spv.Spec{
	Function: "customSurface",
	Inputs: map[uint32]string{
		0: "customPosition", 1: "customNormalIn", 2: "customUV", 3: "customBaseColorIn",
		4: "customToEye", 5: "customObjectPosition", 6: "customTime", 7: "customUV1",
	},
	Outputs: map[uint32]string{
		0: "customBaseColor", 1: "customNormal", 2: "customMetallic", 3: "customRoughness", 4: "customEmissive", 5: "customOcclusion",
	},
	Bindings: map[spv.Slot]spv.Slot{
		{Binding: 0}: {Set: 1, Binding: 3}, {Binding: 1}: {Set: 1, Binding: 4}, {Binding: 2}: {Set: 1, Binding: 5},
		{Binding: 3}: {Set: 1, Binding: 6}, {Binding: 4}: {Set: 1, Binding: 7},
	},
}

// Link returns the program for a game's shader.
func (k *Kit) Link(code []byte) (*Program, error) {
	hash := xxh3.Hash128(code)
	k.mu.Lock()
	program := k.programs[hash]
	k.mu.Unlock()
	if program != nil {
		return program, nil
	}
	program = &Program{}
	for purpose, name := range fragmentShaders {
		linked, err := spv.Link(spirv.Get(name), code, customSpec)
		if err != nil {
			return nil, err
		}
		if err := checkGuest(linked); err != nil {
			return nil, err
		}
		program.fragments[purpose], program.discards = linked.Code, linked.Discards
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.programs[hash] = program
	return program, nil
}

func checkGuest(linked *spv.Linked) error {
	if len(linked.Capabilities) > 0 {
		return fmt.Errorf("it needs %s, which not every device has", strings.Join(linked.Capabilities, " and "))
	}
	for _, b := range linked.Bindings {
		switch {
		case b.Binding == 0 && (b.Type != spv.UniformBuffer || b.Count != 1 || b.Size > 16*CustomParams):
			return fmt.Errorf("binding 0 must be one uniform block of at most %d bytes", 16*CustomParams)
		case b.Binding > 0 && (b.Type != "sampler2D" || b.Count != 1):
			return fmt.Errorf("binding %d must be one sampler2D", b.Binding)
		}
	}
	return nil
}
