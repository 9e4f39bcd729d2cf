package texture

import "github.com/relief/relief/math32"

// CubeFace returns the face that a direction falls on, from 0 to 5 for +X, -X,
// +Y, -Y, +Z and -Z, and the place on it, by Vulkan's rules. The direction need
// not have length 1.
func CubeFace(direction math32.Vector3) (face int, uv math32.Vector2) {
	x, y, z := direction.X, direction.Y, direction.Z
	size := direction.Abs()
	var s, t, major float32
	switch {
	case size.Z >= size.X && size.Z >= size.Y && z >= 0:
		face, s, t, major = 4, x, -y, z
	case size.Z >= size.X && size.Z >= size.Y:
		face, s, t, major = 5, -x, -y, -z
	case size.Y >= size.X && y >= 0:
		face, s, t, major = 2, x, z, y
	case size.Y >= size.X:
		face, s, t, major = 3, x, -z, -y
	case x >= 0:
		face, s, t, major = 0, -z, -y, x
	default:
		face, s, t, major = 1, z, -y, -x
	}
	if major == 0 {
		return face, math32.Vec2(0.5, 0.5)
	}
	return face, math32.Vec2((s/major+1)/2, (t/major+1)/2)
}

// CubeDirection is the inverse of CubeFace. The result has length 1.
func CubeDirection(face int, uv math32.Vector2) math32.Vector3 {
	return cubePoint(face, 2*uv.X-1, 2*uv.Y-1, 1).Normalize()
}

// cubePoint returns the point that lies major along a face's axis, s to the right and t down.
func cubePoint(face int, s, t, major float32) math32.Vector3 {
	switch face {
	case 0:
		return math32.Vec3(major, -t, -s)
	case 1:
		return math32.Vec3(-major, -t, s)
	case 2:
		return math32.Vec3(s, major, t)
	case 3:
		return math32.Vec3(s, -major, -t)
	case 4:
		return math32.Vec3(s, -t, major)
	}
	return math32.Vec3(-s, -t, -major)
}

// cubeTexel returns a texel of a face. One that lies beyond an edge comes from
// the next face, and one beyond a corner is the mean of the three that meet there.
func (t *Texture) cubeTexel(level, face, x, y int) math32.Color4 {
	n, _, _ := t.LevelSize(level)
	insideX, insideY := min(max(x, 0), n-1), min(max(y, 0), n-1)
	switch {
	case x == insideX && y == insideY:
		return t.At(level, face, x, y)
	case x != insideX && y != insideY:
		return t.At(level, face, insideX, insideY).
			Add(t.cubeTexel(level, face, x, insideY)).Add(t.cubeTexel(level, face, insideX, y)).Scale(1.0 / 3)
	}
	// Fold the texel's centre over the edge, in units of half a texel.
	right, down := 2*x+1-n, 2*y+1-n
	beyond := min(max(right, -right, down, -down)-n, 2*n-1)
	face, uv := CubeFace(cubePoint(face, float32(min(max(right, -n), n)), float32(min(max(down, -n), n)), float32(n-beyond)))
	return t.At(level, face, int(uv.X*float32(n)), int(uv.Y*float32(n)))
}
