// Package math32 holds vectors, matrices, quaternions, colours and volumes as
// float32 values. No method changes its receiver.
//
// Space is right-handed with +Y up, and angles are in radians. The vector,
// quaternion, colour and matrix types have the layouts of g3n's types of the
// same names, so a plain Go conversion carries a value across.
package math32

import "math"

// Pi is half a turn.
const Pi = math.Pi

// Abs returns the absolute value of x.
func Abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// Sqrt returns the square root of x.
func Sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Sin returns the sine of x.
func Sin(x float32) float32 { return float32(math.Sin(float64(x))) }

// Cos returns the cosine of x.
func Cos(x float32) float32 { return float32(math.Cos(float64(x))) }

// Tan returns the tangent of x.
func Tan(x float32) float32 { return float32(math.Tan(float64(x))) }

// Acos returns the arccosine of x, which is first clamped to [-1, 1].
func Acos(x float32) float32 { return float32(math.Acos(float64(Clamp(x, -1, 1)))) }

// Atan2 returns the angle of the point (x, y), from -Pi to Pi.
func Atan2(y, x float32) float32 { return float32(math.Atan2(float64(y), float64(x))) }

// Floor returns the greatest whole number that is not above x.
func Floor(x float32) float32 { return float32(math.Floor(float64(x))) }

// Exp returns e to the power x.
func Exp(x float32) float32 { return float32(math.Exp(float64(x))) }

// Pow returns x to the power y.
func Pow(x, y float32) float32 { return float32(math.Pow(float64(x), float64(y))) }

// Clamp limits x to the range from low to high.
func Clamp(x, low, high float32) float32 { return min(max(x, low), high) }

// Lerp returns a at t = 0, b at t = 1, and the line through them elsewhere.
func Lerp(a, b, t float32) float32 { return a + (b-a)*t }

// Radians converts an angle from degrees.
func Radians(degrees float32) float32 { return degrees * (Pi / 180) }

// IsFinite reports whether x is neither infinite nor NaN.
func IsFinite(x float32) bool { return math.Float32bits(x)&0x7f800000 != 0x7f800000 }
