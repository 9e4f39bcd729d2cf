package texture

import (
	"errors"
	"fmt"
)

// Stack copies level 0 of 2D images of one size into the layers of an array, which
// takes the first one's name. Images that differ in channels or depth are widened
// to one format, with their values as an image file would store them.
//
// To make a cube or a volume of it, set Layers to 0, and Cube or Depth.
func Stack(images ...*Texture) (*Texture, error) {
	if len(images) == 0 {
		return nil, errors.New("there are no images to stack")
	}
	first := images[0]
	format := first.Format
	for _, t := range images {
		if err := t.Validate(); err != nil {
			return nil, fmt.Errorf("%s: %w", t.Name, err)
		}
		switch {
		case t.ImageCount(0) > 1:
			return nil, fmt.Errorf("%s is not a single 2D image", t.Name)
		case t.Width != first.Width || t.Height != first.Height:
			return nil, fmt.Errorf("%s is %dx%d, but %s is %dx%d", t.Name, t.Width, t.Height, first.Name, first.Width, first.Height)
		case t.Format == format:
		case t.Format.Compressed() || format.Compressed() || t.Format.IsFloat() != format.IsFloat():
			return nil, fmt.Errorf("%s is %v, which does not mix with the %v of %s", t.Name, t.Format, first.Format, first.Name)
		case t.Format.channelBytes() > format.channelBytes():
			format = t.Format.withChannels(4)
		default:
			format = format.withChannels(4).WithSRGB(format.IsSRGB() || t.Format.IsSRGB())
		}
	}
	result := first.like(format)
	result.Layers = len(images)
	result.AddLevel()
	for i, t := range images {
		if t.Format != format {
			t = t.As(KindData).mapColors(format.WithSRGB(false), nil)
		}
		copy(result.ImageBytes(0, i), t.Levels[0])
	}
	return result, nil
}
