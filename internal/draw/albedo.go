package draw

import (
	"encoding/binary"
	"math"
	"sync"

	"github.com/relief/relief/internal/half"
)

// albedoSize is the side of the table in shaders/include/brdf.glsl.
const albedoSize = 32

// albedoTable holds albedo as half floats. Across runs the square root of the
// view angle's cosine, and down runs roughness, both with their ends included.
var albedoTable = sync.OnceValue(func() []byte {
	table := make([]byte, 0, 4*albedoSize*albedoSize)
	for y := range albedoSize {
		for x := range albedoSize {
			root, roughness := float64(x)/(albedoSize-1), float64(y)/(albedoSize-1)
			scale, bias := albedo(max(root*root, 1e-3), roughness*roughness)
			table = binary.LittleEndian.AppendUint16(table, half.FromFloat(float32(scale)))
			table = binary.LittleEndian.AppendUint16(table, half.FromFloat(float32(bias)))
		}
	}
	return table
})

// albedo integrates one bounce off GGX microfacets, under even light. The share
// that is reflected is f0·scale + f90·bias. It draws visible normals from a
// spherical cap (Dupuy and Benyoub 2023), so that few samples are enough.
func albedo(cosView, alpha float64) (scale, bias float64) {
	const samples = 233 // With the golden angle, a Fibonacci number gives an even lattice.
	sinView := math.Sqrt(1 - cosView*cosView)
	length := math.Hypot(alpha*sinView, cosView)
	stretchedX, stretchedZ := alpha*sinView/length, cosView/length
	turnSin, turnCos := math.Sincos(math.Pi * (3 - math.Sqrt(5)))
	armX, armY := 1.0, 0.0
	for i := range samples {
		z := (1-(float64(i)+0.5)/samples)*(1+stretchedZ) - stretchedZ
		radius := math.Sqrt(max(1-z*z, 0))
		armX, armY = armX*turnCos-armY*turnSin, armX*turnSin+armY*turnCos
		hx, hy, hz := alpha*(radius*armX+stretchedX), alpha*radius*armY, z+stretchedZ
		norm := math.Sqrt(hx*hx + hy*hy + hz*hz)
		cosHalf := (hx*sinView + hz*cosView) / norm
		cosLight := 2*cosHalf*hz/norm - cosView
		if cosLight <= 0 {
			continue
		}
		// Masking and shadowing, over the masking that the samples already hold.
		view, light := length/cosView, math.Sqrt(alpha*alpha*(1-cosLight*cosLight)+cosLight*cosLight)/cosLight
		weight := (1 + view) / (view + light) / samples
		grazing := 1 - cosHalf
		fresnel := grazing * grazing * grazing * grazing * grazing
		scale, bias = scale+weight*(1-fresnel), bias+weight*fresnel
	}
	return scale, bias
}
