package spv

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/relief/relief/internal/need"
)

var testSpec = Spec{
	Function: "material",
	Inputs:   map[uint32]string{0: "uv", 1: "normal", 2: "weights"},
	Outputs:  map[uint32]string{0: "color", 1: "roughness"},
	Bindings: map[Slot]Slot{{0, 0}: {2, 10}, {0, 1}: {2, 11}, {0, 2}: {3, 0}},
}

// pipe runs a tool from standard input to standard output.
func pipe(t testing.TB, input []byte, tool string, args ...string) []byte {
	t.Helper()
	command := exec.Command(need.Tool(t, tool), args...)
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = bytes.NewReader(input), &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", tool, err, out, &stderr)
	}
	return out
}

func compile(t testing.TB, name string, flags ...string) []byte {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return pipe(t, source, "glslc", append(flags, "-fshader-stage="+filepath.Ext(name)[1:], "-o", "-", "-")...)
}

func compileText(t testing.TB, source string, flags ...string) []byte {
	t.Helper()
	return pipe(t, []byte("#version 450\n"+source), "glslc", append([]string{"-fshader-stage=frag", "-o", "-", "-"}, flags...)...)
}

func testHost(t testing.TB) []byte { return compile(t, "host.frag", "--target-env=vulkan1.2") }

// mustLink links, and has Khronos's validator judge the result.
func mustLink(t *testing.T, host, guest []byte) *Linked {
	t.Helper()
	linked, err := Link(host, guest, testSpec)
	if err != nil {
		t.Fatal(err)
	}
	pipe(t, linked.Code, "spirv-val", "--target-env", "vulkan1.2", "-")
	return linked
}

func TestLinkEveryVersionAndOptimisation(t *testing.T) {
	host := testHost(t)
	want := &Linked{
		Inputs:  []Variable{{Location: 0, Type: "vec2"}, {Location: 1, Type: "vec3"}, {Location: 2, Type: "float[2]"}},
		Outputs: []Variable{{Location: 0, Type: "vec4"}, {Location: 1, Type: "float"}},
		Bindings: []Binding{
			{Slot: Slot{0, 0}, Type: UniformBuffer, Count: 1, Size: 148},
			{Slot: Slot{0, 1}, Type: "sampler2D", Count: 1},
			{Slot: Slot{0, 2}, Type: "samplerCube", Count: 1},
		},
		Discards: true,
	}
	for _, flags := range []string{
		"--target-env=vulkan1.0 -O0", "--target-env=vulkan1.0 -O", "--target-env=vulkan1.1 -Os", "--target-env=vulkan1.1 -O0 -g",
		"--target-env=vulkan1.2 --target-spv=spv1.4 -O0", "--target-env=vulkan1.2 -O -g", "--target-env=vulkan1.3 -O0", "--target-env=vulkan1.3 -O",
	} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			linked := mustLink(t, host, compile(t, "guest.frag", strings.Fields(flags)...))
			if diff := cmp.Diff(want, linked, ignoreNames, cmpopts.IgnoreFields(Linked{}, "Code")); diff != "" {
				t.Error(diff)
			}
			m, err := Parse(linked.Code)
			if err != nil {
				t.Fatal(err)
			}
			var slots []Slot
			for _, b := range m.Bindings {
				slots = append(slots, b.Slot)
			}
			got := fmt.Sprint(slots, m.Inputs, m.Outputs, m.Constants)
			if want := fmt.Sprint([]Slot{{0, 0}, {2, 10}, {2, 11}, {3, 0}}, " [{0 varyingUV vec2}] [{0 fragment vec4}] [{0 exposure float 1065353216}]"); got != want {
				t.Errorf("the result declares\n%s, want\n%s", got, want)
			}
		})
	}
}

var ignoreNames = cmp.FilterPath(func(p cmp.Path) bool { return p.Last().String() == ".Name" }, cmp.Ignore())

// Khronos's optimiser runs the linked code: with constant inputs it folds the
// whole shader, so the colour shows whether values really flow in and out.
func TestLinkedCodeComputesTheRightValue(t *testing.T) {
	host := compileText(t, `
		layout(location = 0) out vec4 fragment;
		vec2 uv; vec3 normal; vec4 color; float roughness;
		void material() {}
		void main() { uv = vec2(3, 5); normal = vec3(7, 11, 13); color = vec4(0); roughness = 1000; material(); fragment = color + roughness; }`,
		"--target-env=vulkan1.1")
	guest := compileText(t, `
		layout(location = 1) in vec3 n;
		layout(location = 0) in vec2 at;
		layout(location = 0) out vec4 c;
		float twice(float x) { return 2 * x; }
		void main() { c = vec4(at.y, twice(at.x), n.z, n.x * n.y); }`)
	linked := mustLink(t, host, guest)
	if linked.Discards || len(linked.Outputs) != 1 {
		t.Errorf("discards: %t, outputs: %v", linked.Discards, linked.Outputs)
	}
	text := string(pipe(t, pipe(t, linked.Code, "spirv-opt", "-O", "-O", "-o", "-", "-"), "spirv-dis", "-"))
	if !strings.Contains(text, "OpConstantComposite %v4float %float_1005 %float_1006 %float_1013 %float_1077") {
		t.Errorf("the colour is not (1005, 1006, 1013, 1077):\n%s", text)
	}
}

func TestLinkHLSLAndRareInstructions(t *testing.T) {
	host := testHost(t)
	hlsl := pipe(t, []byte(`
		[[vk::binding(1)]] Texture2D map;
		[[vk::binding(2)]] SamplerState filter;
		float4 main(float4 at : SV_Position, [[vk::location(0)]] float2 uv : UV) : SV_Target0 { clip(at.x - 1); return map.Sample(filter, uv); }`),
		"glslc", "-x", "hlsl", "-fshader-stage=frag", "-o", "-", "-")
	if b := mustLink(t, host, hlsl).Bindings; len(b) != 2 || b[0].Type != "texture2D" || b[1].Type != "sampler" {
		t.Errorf("bindings are %v", b)
	}

	rare := compileText(t, `
		#extension GL_EXT_demote_to_helper_invocation : require
		#extension GL_EXT_debug_printf : require
		layout(location = 0) out mediump vec4 c;
		void main() { debugPrintfEXT("%d", gl_SampleID); if (gl_SampleID > 0) demote; c.x = float(double(c.y) * 3.0lf); }`,
		"--target-env=vulkan1.3")
	linked := mustLink(t, host, rare)
	if got := fmt.Sprint(linked.Discards, linked.Capabilities); got != "true [Float64 SampleRateShading DemoteToHelperInvocation]" {
		t.Errorf("discards and capabilities are %s", got)
	}

	// The literal of a 64-bit case has two words, and neither is an id.
	wide := pipe(t, []byte(`
		OpCapability Shader
		OpCapability Int64
		OpMemoryModel Logical GLSL450
		OpEntryPoint Fragment %main "main"
		OpExecutionMode %main OriginUpperLeft
		%void = OpTypeVoid
		%signature = OpTypeFunction %void
		%long = OpTypeInt 64 0
		%one = OpConstant %long 1
		%main = OpFunction %void None %signature
		%start = OpLabel
		OpSelectionMerge %end None
		OpSwitch %one %end 8589934595 %case
		%case = OpLabel
		OpBranch %end
		%end = OpLabel
		OpReturn
		OpFunctionEnd`), "spirv-as", "-o", "-", "-")
	if text := pipe(t, mustLink(t, host, wide).Code, "spirv-dis", "-"); !bytes.Contains(text, []byte(" 8589934595 ")) {
		t.Errorf("the case's value changed:\n%s", text)
	}
}

func TestLinkErrors(t *testing.T) {
	host := testHost(t)
	const out = "layout(location = 0) out vec4 c;"
	for source, want := range map[string]string{
		out + "layout(location = 7) in vec4 v; void main() { c = v; }":                                    `input "v" has the unknown location 7; the inputs are 0 (uv), 1 (normal), 2 (weights)`,
		"layout(location = 2) out vec4 c; void main() { c = vec4(1); }":                                   `output "c" has the unknown location 2`,
		out + "layout(location = 0) in vec3 v; void main() { c.rgb = v; }":                                `input "v" at location 0 (uv) must be a vec2, not a vec3`,
		out + "layout(location = 0, component = 2) in vec2 v; void main() { c.rg = v; }":                  "a location to itself",
		out + "layout(set = 1, binding = 1) uniform sampler2D s; void main() { c = texture(s, c.xy); }":   `sampler2D "s" is at set 1, binding 1, which is not offered; those offered are set 0, binding 0; `,
		out + "layout(push_constant) uniform P { vec4 v; } p; void main() { c = p.v; }":                   `PushConstant variable "p" is not supported`,
		out + "layout(binding = 0) readonly buffer B { vec4 v; }; void main() { c = v; }":                 "compile for Vulkan 1.1",
		out + "layout(location = 0) in vec2 v; void main() { c.x = interpolateAtOffset(v.x, vec2(.1)); }": "interpolateAt",
		"void main() { gl_FragDepth = 0; }":                                                               "may not write depth",
		"void main() { gl_SampleMask[0] = 0; }":                                                           "may not write the built-in SampleMask",
	} {
		if _, err := Link(host, compileText(t, source), testSpec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v\nwant %s", source, err, want)
		}
	}

	guest := compile(t, "guest.frag")
	for _, c := range []struct {
		host, guest []byte
		spec        Spec
		want        string
	}{
		{host, compile(t, "blocks.vert"), testSpec, "a fragment shader is needed, and this one's stage is Vertex"},
		{host, []byte("#version 450\nvoid main() {}\n"), testSpec, "compile shader source first"},
		{compile(t, "host.frag", "--target-env=vulkan1.2", "-O"), guest, testSpec, `host shader: no function "material"`},
		{compile(t, "host.frag"), guest, testSpec, "host shader: it must be SPIR-V 1.3 to 1.5"},
		{host, guest, Spec{Function: "main"}, `host shader: function "main" must be empty`},
		{host, guest, Spec{Function: "material", Inputs: map[uint32]string{0: "varyingUV"}}, `host shader: no Private variable "varyingUV"`},
	} {
		if _, err := Link(c.host, c.guest, c.spec); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

// Whatever the guest, Link gives an error or a module that can be read again.
func FuzzLink(f *testing.F) {
	host := testHost(f)
	f.Add(compile(f, "guest.frag", "--target-env=vulkan1.3", "-O"))
	f.Add(compile(f, "guest.frag", "-g"))
	f.Add(compileText(f, "layout(location = 0) in vec2 v; layout(location = 0) out vec4 c; void main() { c.x = v.y + gl_FragCoord.x; }"))
	f.Fuzz(func(t *testing.T, guest []byte) {
		linked, err := Link(host, guest, testSpec)
		if err != nil {
			return
		}
		if _, err := Parse(linked.Code); err != nil {
			t.Fatalf("the result is malformed: %v", err)
		}
	})
}
