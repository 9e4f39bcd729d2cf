package scene

import (
	"sort"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// sample writes a channel's value at a time into out, as glTF defines it.
func sample(c *model.Channel, time float32, out []float32) {
	if len(c.Times) == 0 {
		return
	}
	groups, value := 1, 0
	if c.Interpolation == model.CubicSpline {
		groups, value = 3, 1
	}
	width := len(c.Values) / len(c.Times) / groups
	out = out[:min(width, len(out))]
	at := func(key, group int) []float32 { return c.Values[(key*groups+group)*width:][:width] }

	next := sort.Search(len(c.Times), func(i int) bool { return c.Times[i] > time })
	key := max(next-1, 0)
	if next == 0 || next == len(c.Times) || c.Interpolation == model.Step {
		copy(out, at(key, value))
		return
	}
	span := c.Times[next] - c.Times[key]
	t := (time - c.Times[key]) / span
	if c.Interpolation == model.Linear {
		mix(c.Property, out, at(key, 0), at(next, 0), t)
		return
	}
	from, leaving, arriving, to := at(key, 1), at(key, 2), at(next, 0), at(next, 1)
	eased := t * t * (3 - 2*t)
	for i := range out {
		out[i] = math32.Lerp(from[i], to[i], eased) + span*t*(1-t)*((1-t)*leaving[i]-t*arriving[i])
	}
}

// mix sets out to a at t = 0 and b at t = 1. out may be a.
func mix(property model.Property, out, a, b []float32, t float32) {
	if property == model.Rotation {
		q := quaternion(a).Normalize().Slerp(quaternion(b).Normalize(), t)
		out[0], out[1], out[2], out[3] = q.X, q.Y, q.Z, q.W
		return
	}
	for i := range out {
		out[i] = math32.Lerp(a[i], b[i], t)
	}
}

func quaternion(v []float32) math32.Quaternion {
	return math32.Quaternion{X: v[0], Y: v[1], Z: v[2], W: v[3]}
}
