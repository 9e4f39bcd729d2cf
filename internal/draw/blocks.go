package draw

import (
	"unsafe"

	"github.com/relief/relief/math32"
)

// MaxSuns is how many directional lights a view has, and Cascades how many shadow maps each.
const (
	MaxSuns  = 4
	Cascades = 4
)

// Sun is a directional light. See shaders/include/view.glsl.
type Sun struct {
	Direction   math32.Vector3
	Radius      float32
	Irradiance  math32.Color
	FirstLayer  float32
	Right       math32.Vector3
	DepthScale  float32
	Up          math32.Vector3
	DepthOffset float32
	Splits      [Cascades]float32
	Cascades    [Cascades]math32.Vector4
}

// View is what all draws of a pass share. See shaders/include/view.glsl.
type View struct {
	ToClip               math32.Matrix4
	Origin               math32.Vector3
	Perspective          float32
	ToEye                math32.Vector3
	Exposure             float32
	Forward              math32.Vector3
	Time                 float32
	Size, Pixel          math32.Vector2
	RayX, RayY, RayZ     math32.Vector4
	EnvironmentTurn      math32.Vector2
	EnvironmentIntensity float32
	OcclusionRadius      float32
	Harmonics            [9]math32.Color4
	LampSlices           math32.Vector2
	LampMasks, LampWords uint32
	Suns                 [MaxSuns]Sun
}

// Object is a draw's push constants. See shaders/include/object.glsl.
type Object struct {
	Joints                   uint32
	Morphs, MorphCount       uint32
	Deformers, DeformerCount uint32
	Corners                  uint32
	ReflectionLevels         float32
	Probe                    float32
	PointSize                float32
}

// MaterialBlock is a material's numbers, which its extras follow. See shaders/include/material.glsl.
type MaterialBlock struct {
	BaseColor                                           math32.Color4
	Emissive                                            math32.Color
	AlphaCutoff                                         float32
	Metallic, Roughness, NormalScale, OcclusionStrength float32
	Reflectance, IOR, Depth, _                          float32
}

// LampBins is how many columns, rows and slices of depth lamps are sorted into.
const LampBins = 64

// Lamp is a point or spot light. See shaders/include/lamps.glsl.
type Lamp struct {
	Position      math32.Vector3
	InverseRange2 float32
	Color         math32.Color
	ConeOffset    float32
	Axis          math32.Vector3
	ConeScale     float32
	Right         math32.Vector3
	_             float32
	// Its shadow maps. Faces is 0, 1 or 6.
	Layer, Near, Focal, Faces float32
}

// Corner is what tessellation needs at one corner of a triangle. See shaders/displace.vert.
type Corner struct {
	Normal, Tangent math32.Vector4
	SharedUV, OwnUV math32.Vector2
	EdgeUV          [2]math32.Vector2
}

// LineEnd is one end of a debug line. See shaders/lines.vert.
type LineEnd struct {
	Position math32.Vector3
	OnTop    float32
	Color    math32.Color4
}

// Quad is a rectangle of the overlay. See shaders/overlay.vert.
type Quad struct {
	Area, UV [2]math32.Vector2
	Color    math32.Color4
}

// Bytes returns the memory of a value that holds no pointers.
func Bytes[T any](value *T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(value)), unsafe.Sizeof(*value))
}

// Cast returns the memory of a slice as elements of another type. Neither type may hold pointers.
func Cast[To, From any](from []From) []To {
	var a From
	var b To
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(from))), uintptr(len(from))*unsafe.Sizeof(a)/unsafe.Sizeof(b))
}
