package show

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// irradiance is what a lamp gives, by default, to what it is meant for. It is the sun's.
const irradiance = 3

func (b *subject) addLamp(lamp Lamp) {
	box := b.bounds()
	radius := box.Size().Length() / 2
	distance := max(lamp.Position.Distance(box.Center()), radius/2)
	cone := cmp.Or(lamp.Cone, float32(math.Asin(float64(min(radius/distance, 0.9)))))
	node := b.root.AddLight(model.Light{
		Kind: lamp.Kind, Color: math32.RGB(1, 1, 1), Intensity: cmp.Or(lamp.Intensity, irradiance*distance*distance),
		InnerCone: 0.8 * cone, OuterCone: cone, Shadows: true,
	})
	node.SetPosition(lamp.Position)
	node.LookAt(box.Center())
}

// scatterLamps sets lamps of random hues in and around the model's box. The more there are, the less far each reaches.
func (b *subject) scatterLamps(count int) {
	if count == 0 {
		return
	}
	random, box := rand.New(rand.NewPCG(1, 1)), b.bounds()
	reach := box.Size().Length() / math32.Sqrt(float32(count))
	box = box.Grow(reach / 4)
	for range count {
		hue := 2 * math32.Pi * random.Float32()
		wave := func(third float32) float32 { return math32.Pow(0.5+0.5*math32.Cos(hue-third*2*math32.Pi/3), 2) }
		node := b.root.AddLight(model.Light{Color: math32.RGB(wave(0), wave(1), wave(2)), Intensity: irradiance * reach * reach / 8, Range: 1.5 * reach})
		node.SetPosition(box.Min.Add(box.Size().Mul(math32.Vec3(random.Float32(), random.Float32(), random.Float32()))))
	}
}
