package draw

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/relief/relief/internal/need"
	"github.com/relief/relief/internal/spv"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/shaders/spirv"
)

func parse(t *testing.T, code []byte) *spv.Module {
	t.Helper()
	m, err := spv.Parse(code)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestBlocksHaveTheShadersLayouts(t *testing.T) {
	m := parse(t, spirv.Get("geometry.frag"))
	type withOneExtra struct {
		MaterialBlock
		Extra [1]math32.Vector4
	}
	for name, err := range map[string]error{
		"View":          m.CheckBlock(spv.Slot{}, reflect.TypeFor[View]()),
		"MaterialBlock": m.CheckBlock(spv.Slot{Set: 1}, reflect.TypeFor[withOneExtra]()),
		"Object":        m.CheckPushConstants(reflect.TypeFor[Object]()),
	} {
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestConstantsHaveTheShadersIDs(t *testing.T) {
	look := Look{Traits: 2, MapCount: 4, ExtraCount: 5}
	look.Features[Specular], look.Features[Volume] = 6, 7
	look.Maps[BaseColorMap], look.Maps[ThicknessMap], look.Maps[FirstLayer+7] = 8, 9, 10
	want := map[string]uint32{
		"GEOMETRY": 1, "MATERIAL": 2, "LIGHTING": 3, "MAP_COUNT": 4, "EXTRA_COUNT": 5,
		"SPECULAR": 6, "VOLUME": 7, "BASE_COLOR_MAP": 8, "THICKNESS_MAP": 9, "LAYER_7": 10,
	}
	values, constants := look.constants(1, 3), parse(t, spirv.Get("geometry.frag")).Constants
	if len(values) != len(constants) {
		t.Fatalf("%d values for %d constants", len(values), len(constants))
	}
	for _, c := range constants {
		if values[c.ID] != want[c.Name] {
			t.Errorf("%s is %d, want %d", c.Name, values[c.ID], want[c.Name])
		}
	}
}

// A feature that a material does not use costs it nothing, not even time to compile.
func TestPrunedShadersAreValidAndLackWhatIsOff(t *testing.T) {
	validator, whole := need.Tool(t, "spirv-val"), spirv.Get("geometry.frag")
	size := func(look Look) int {
		code, err := spv.Prune(whole, look.constants(Normals|UVSets(1), 1|ShadowedSun))
		path := filepath.Join(t.TempDir(), "pruned.spv")
		if err != nil || os.WriteFile(path, code, 0o600) != nil {
			t.Fatal(err)
		}
		if said, err := exec.Command(validator, "--target-env", "vulkan1.2", path).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, said)
		}
		return len(code)
	}
	var mapped, bombed Look
	mapped.Maps[BaseColorMap], bombed.Maps[BaseColorMap] = MapPresent, MapPresent|MapBombed
	sizes := []int{size(Look{Traits: Unlit}), size(Look{}), size(mapped), size(bombed), len(whole)}
	for i := range sizes[1:] {
		if sizes[i] >= sizes[i+1] || sizes[1] > len(whole)/2 {
			t.Fatalf("the sizes are %v, which should rise", sizes)
		}
	}
}

// The truth is a plain sum over the hemisphere of light directions.
func TestAlbedoAgreesWithBruteForce(t *testing.T) {
	for _, c := range [][2]float64{{1, 1}, {0.5, 0.25}, {0.2, 0.6}, {0.9, 0.15}} {
		const steps = 600
		nv, a2 := c[0], c[1]*c[1]
		var scale, bias float64
		for i := range steps * steps {
			nl, turn := (float64(i/steps)+0.5)/steps, (float64(i%steps)+0.5)/steps*math.Pi
			vl := nv*nl + math.Sqrt((1-nv*nv)*(1-nl*nl))*math.Cos(turn)
			nh, vh := (nv+nl)/math.Sqrt(2+2*vl), math.Sqrt((1+vl)/2)
			root := nh*nh*(a2-1) + 1
			d := a2 / (math.Pi * root * root)
			weight := d * 0.5 / (nl*math.Sqrt(nv*nv*(1-a2)+a2) + nv*math.Sqrt(nl*nl*(1-a2)+a2)) * nl * 2 * math.Pi / steps / steps
			scale, bias = scale+weight*(1-math.Pow(1-vh, 5)), bias+weight*math.Pow(1-vh, 5)
		}
		if gotScale, gotBias := albedo(c[0], c[1]); math.Abs(gotScale-scale) > 0.01 || math.Abs(gotBias-bias) > 0.003 {
			t.Errorf("%v: got %.4f and %.4f, want %.4f and %.4f", c, gotScale, gotBias, scale, bias)
		}
	}
}
