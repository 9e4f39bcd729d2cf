package math32

// Color is linear light, or a reflectance, in Rec. 709 primaries.
type Color struct{ R, G, B float32 }

// Color4 is a Color with a straight (not premultiplied) alpha.
type Color4 struct{ R, G, B, A float32 }

// RGB returns the colour with the given linear components.
func RGB(r, g, b float32) Color { return Color{r, g, b} }

// RGBA returns the colour with the given linear components and alpha.
func RGBA(r, g, b, a float32) Color4 { return Color4{r, g, b, a} }

// Hex returns the linear colour that a paint program calls 0xRRGGBB, in sRGB.
func Hex(rgb uint32) Color {
	channel := func(shift int) float32 { return SRGBToLinear(float32(rgb>>shift&255) / 255) }
	return Color{channel(16), channel(8), channel(0)}
}

// Add returns c + d.
func (c Color) Add(d Color) Color { return Color{c.R + d.R, c.G + d.G, c.B + d.B} }

// Mul returns the product of c and d, channel by channel.
func (c Color) Mul(d Color) Color { return Color{c.R * d.R, c.G * d.G, c.B * d.B} }

// Scale returns c times s.
func (c Color) Scale(s float32) Color { return Color{c.R * s, c.G * s, c.B * s} }

// Lerp returns c at t = 0 and d at t = 1.
func (c Color) Lerp(d Color, t float32) Color { return c.Scale(1 - t).Add(d.Scale(t)) }

// Luminance returns how bright c looks, with white at 1.
func (c Color) Luminance() float32 { return 0.2126*c.R + 0.7152*c.G + 0.0722*c.B }

// WithAlpha returns c with the given alpha.
func (c Color) WithAlpha(a float32) Color4 { return Color4{c.R, c.G, c.B, a} }

// RGB returns c without its alpha.
func (c Color4) RGB() Color { return Color{c.R, c.G, c.B} }

// Add returns c + d, alpha included.
func (c Color4) Add(d Color4) Color4 { return Color4{c.R + d.R, c.G + d.G, c.B + d.B, c.A + d.A} }

// Scale returns c times s, alpha included.
func (c Color4) Scale(s float32) Color4 { return Color4{c.R * s, c.G * s, c.B * s, c.A * s} }

// Lerp returns c at t = 0 and d at t = 1.
func (c Color4) Lerp(d Color4, t float32) Color4 { return c.Scale(1 - t).Add(d.Scale(t)) }

// SRGBToLinear decodes one sRGB channel, from 0 to 1, to linear light.
func SRGBToLinear(x float32) float32 {
	if x <= 0.04045 {
		return x / 12.92
	}
	return Pow((x+0.055)/1.055, 2.4)
}

// LinearToSRGB encodes one channel of linear light, from 0 to 1, as sRGB.
func LinearToSRGB(x float32) float32 {
	if x <= 0.0031308 {
		return x * 12.92
	}
	return 1.055*Pow(x, 1/2.4) - 0.055
}
