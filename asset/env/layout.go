package env

import (
	"errors"
	"fmt"

	"github.com/relief/relief/asset/texture"
)

// Layout says how a texture holds the view in every direction.
type Layout uint8

// The layouts. All but Cube are pictures as a person inside would see them, so
// writing in them reads the right way round in the scene.
const (
	// Auto tells the layout from the texture's shape.
	Auto Layout = iota
	// Panorama is equirectangular, 2:1, with +X in the centre and +Y on top.
	Panorama
	// Cross is a cube's net, 4:3 or 3:4, with the front (-Z) where its arms meet.
	Cross
	// Faces is the right (+X), left, top, bottom, front (-Z) and back: an array
	// of six layers, or a strip of 6:1 or 1:6.
	Faces
	// SphereMap is a mirror ball that fills a square, seen from far away on +Z.
	SphereMap
	// Cube is a cube texture, which a world direction looks up as it is.
	Cube
)

var layoutNames = []string{"auto", "panorama", "cross", "faces", "sphere", "cube"}

// String returns "auto", "panorama", "cross", "faces", "sphere" or "cube".
func (l Layout) String() string {
	if int(l) >= len(layoutNames) {
		return fmt.Sprintf("Layout(%d)", uint8(l))
	}
	return layoutNames[l]
}

// GuessLayout returns the layout that t's shape stands for.
func GuessLayout(t *texture.Texture) (Layout, error) {
	// Pictures that were cropped or scaled by hand may be a little off.
	near := func(ratio float64) bool {
		off := float64(t.Width) / float64(t.Height) / ratio
		return off > 0.98 && off < 1.02
	}
	switch {
	case t.Cube:
		return Cube, nil
	case findNet(t, Faces) != nil:
		return Faces, nil
	case findNet(t, Cross) != nil:
		return Cross, nil
	case near(2):
		return Panorama, nil
	case near(1):
		return SphereMap, nil
	}
	return Auto, fmt.Errorf("%dx%d is not the shape of a panorama (2:1), a cross (4:3), a strip of faces (6:1) or a sphere map (1:1): name its layout", t.Width, t.Height)
}

// net says where the six faces lie in a texture, in units of a face.
type net struct {
	layout                Layout
	columns, rows, images int
	faces                 [6]place
}

type place struct {
	column, row, image int
	upsideDown         bool
}

var stackedFaces = [6]place{{image: 0}, {image: 1}, {image: 2}, {image: 3}, {image: 4}, {image: 5}}

var nets = []net{
	{Cube, 1, 1, 6, stackedFaces},
	{Faces, 1, 1, 6, stackedFaces},
	{Faces, 6, 1, 1, [6]place{{column: 0}, {column: 1}, {column: 2}, {column: 3}, {column: 4}, {column: 5}}},
	{Faces, 1, 6, 1, [6]place{{row: 0}, {row: 1}, {row: 2}, {row: 3}, {row: 4}, {row: 5}}},
	{Cross, 4, 3, 1, [6]place{{2, 1, 0, false}, {0, 1, 0, false}, {1, 0, 0, false}, {1, 2, 0, false}, {1, 1, 0, false}, {3, 1, 0, false}}},
	{Cross, 3, 4, 1, [6]place{{2, 1, 0, false}, {0, 1, 0, false}, {1, 0, 0, false}, {1, 2, 0, false}, {1, 1, 0, false}, {1, 3, 0, true}}},
}

// findNet returns the net of the given layout that has t's shape, or nil.
func findNet(t *texture.Texture, layout Layout) *net {
	for i, n := range nets {
		if n.layout == layout && n.images == t.ImageCount(0) && t.Width%n.columns == 0 && t.Width*n.rows == t.Height*n.columns {
			return &nets[i]
		}
	}
	return nil
}

// arrangement is how a given texture holds its picture.
type arrangement struct {
	layout     Layout
	projection projection
	net        *net // Only for a cubeMap.
	// size is that of the faces of a cube with about as much detail.
	size int
}

// arrange checks that t can have the given layout.
func arrange(t *texture.Texture, layout Layout) (a arrangement, err error) {
	if t == nil {
		return a, errors.New("there is no source texture")
	}
	if err := t.Validate(); err != nil {
		return a, err
	}
	switch {
	case t.Format.Compressed():
		return a, fmt.Errorf("the source is %v: decompress it first", t.Format)
	case t.Depth > 1:
		return a, errors.New("a volume cannot be an environment")
	case t.ImageCount(0) != 1 && t.ImageCount(0) != 6:
		return a, fmt.Errorf("an environment is one image or six faces, but this has %d images", t.ImageCount(0))
	case layout == Auto:
		if layout, err = GuessLayout(t); err != nil {
			return a, err
		}
	}
	if n := findNet(t, layout); n != nil {
		size := t.Width / n.columns
		return arrangement{layout, cubeMap{size}, n, size}, nil
	}
	switch {
	case t.ImageCount(0) != 1:
		return a, fmt.Errorf("six images of %dx%d cannot have the layout %q", t.Width, t.Height, layout)
	case layout == Panorama:
		return arrangement{layout, panorama{t.Width, t.Height}, nil, max(t.Width/4, 1)}, nil
	case layout == SphereMap:
		return arrangement{layout, mirrorBall{t.Width, t.Height}, nil, max(t.Width/2, 1)}, nil
	}
	return a, fmt.Errorf("an image of %dx%d cannot have the layout %q: it does not divide into square faces", t.Width, t.Height, layout)
}

// blank returns a texture of one level, in a layout and with about the detail
// of a cube of the given size.
func blank(layout Layout, size int, format texture.Format) (*texture.Texture, error) {
	t := &texture.Texture{Format: format, Width: size, Height: size}
	switch layout {
	case Panorama:
		t.Width, t.Height = 4*size, 2*size
	case Cross:
		t.Width, t.Height = 4*size, 3*size
	case SphereMap:
		t.Width, t.Height = 2*size, 2*size
	case Faces:
		t.Layers = 6
	case Cube:
		t.Cube = true
	default:
		return nil, fmt.Errorf("cannot convert to the layout %q", layout)
	}
	t.AddLevel()
	return t, nil
}
