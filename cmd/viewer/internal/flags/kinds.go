package flags

import (
	"errors"
	"fmt"
	"image"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/relief/relief/math32"
)

// Huge bounds numbers that have no bound of their own, so that their squares stay finite.
const Huge = 1e15

// Option is a value, and the word for it.
type Option[T any] struct {
	Word  string
	Value T
}

// Choice is one of some words, in any letter case.
func Choice[T any](options ...Option[T]) Kind[T] {
	k := Kind[T]{Form: "WORD", Closed: true}
	for _, option := range options {
		k.Words = append(k.Words, option.Word)
	}
	k.Parse = func(text string) (value T, err error) {
		if i := slices.Index(k.Words, strings.ToLower(text)); i >= 0 {
			return options[i].Value, nil
		}
		return value, fmt.Errorf("choose %s", either(k.Words))
	}
	return k
}

// Enum is a Choice whose words stand for 0, 1, 2 and so on.
func Enum[T ~uint8](words ...string) Kind[T] {
	options := make([]Option[T], len(words))
	for i, word := range words {
		options[i] = Option[T]{word, T(i)}
	}
	return Choice(options...)
}

// Off is "on" or "off", for a field that turns something off.
func Off() Kind[bool] { return Choice(Option[bool]{"on", false}, Option[bool]{"off", true}) }

func either(words []string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// Text is any text that is not empty.
func Text(form string) Kind[string] {
	return Kind[string]{Form: form, Parse: func(text string) (string, error) {
		if text == "" {
			return "", errors.New("it is empty")
		}
		return text, nil
	}}
}

// File is a path.
func File() Kind[string] {
	k := Text("FILE")
	k.Path = true
	return k
}

// Int is a whole number from low to high.
func Int(low, high int) Kind[int] {
	return Kind[int]{Form: "N", Parse: func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		switch {
		case err == nil && low <= n && n <= high:
			return n, nil
		case high == math.MaxInt:
			return 0, fmt.Errorf("give a whole number from %d up", low)
		}
		return 0, fmt.Errorf("give a whole number from %d to %d", low, high)
	}}
}

// Numbers is from fewest to most numbers with commas between, each from low to high.
func Numbers(form string, fewest, most int, low, high float32) Kind[[]float32] {
	wanted := form + " as numbers"
	if most == 1 {
		wanted = "a number"
	}
	switch {
	case high < Huge:
		wanted += fmt.Sprintf(" from %g to %g", low, high)
	case low > -Huge:
		wanted += fmt.Sprintf(" from %g up", low)
	}
	return Kind[[]float32]{Form: form, Parse: func(text string) (numbers []float32, _ error) {
		words := strings.Split(text, ",")
		for _, word := range words {
			x, err := strconv.ParseFloat(strings.TrimSpace(word), 32)
			if err == nil && low <= float32(x) && float32(x) <= high {
				numbers = append(numbers, float32(x))
			}
		}
		if len(numbers) != len(words) || len(words) < fewest || len(words) > most {
			return nil, fmt.Errorf("give %s", wanted)
		}
		return numbers, nil
	}}
}

// Number is a number from low to high.
func Number(form string, low, high float32) Kind[float32] {
	return Map(Numbers(form, 1, 1, low, high), func(n []float32) float32 { return n[0] })
}

// Degrees is an angle from low to high degrees. Its value is in radians.
func Degrees(low, high float32) Kind[float32] { return Map(Number("DEG", low, high), math32.Radians) }

// Pair is two numbers, of which the second may be left out if fewest is 1: it is then the first again.
func Pair(form string, fewest int, low, high float32) Kind[math32.Vector2] {
	return Map(Numbers(form, fewest, 2, low, high), func(n []float32) math32.Vector2 { return math32.Vec2(n[0], n[len(n)-1]) })
}

// Point is X,Y,Z.
func Point() Kind[math32.Vector3] {
	return Map(Numbers("X,Y,Z", 3, 3, -Huge, Huge), func(n []float32) math32.Vector3 { return math32.Vec3(n[0], n[1], n[2]) })
}

// Direction is a Point other than the origin, or an axis such as "y" or "-z".
func Direction() Kind[math32.Vector3] {
	axes := []string{"x", "y", "z", "-x", "-y", "-z"}
	return Kind[math32.Vector3]{Form: "X,Y,Z", Words: axes, Parse: func(text string) (math32.Vector3, error) {
		if i := slices.Index(axes, strings.ToLower(strings.TrimPrefix(text, "+"))); i >= 0 {
			return math32.Identity3().Column(i % 3).Scale(float32(1 - i/3*2)), nil
		}
		v, err := Point().Parse(text)
		switch {
		case err != nil:
			err = fmt.Errorf("%w, or an axis such as y or -z", err)
		case v.Length() == 0:
			err = errors.New("give a direction other than 0,0,0")
		}
		return v, err
	}}
}

// Factors is a scale for each axis, or one for all. None is 0.
func Factors() Kind[math32.Vector3] {
	const form = "S|X,Y,Z"
	return Kind[math32.Vector3]{Form: form, Parse: func(text string) (math32.Vector3, error) {
		n, err := Numbers(form, 1, 3, -Huge, Huge).Parse(text)
		if err != nil || len(n) == 2 || slices.Contains(n, 0) {
			return math32.Vector3{}, errors.New("give one number or three, other than 0")
		}
		return math32.Vec3(n[0], n[1%len(n)], n[2%len(n)]), nil
	}}
}

// Radiance is R,G,B, with no upper bound.
func Radiance() Kind[math32.Color] {
	return Map(Numbers("R,G,B", 3, 3, 0, Huge), func(n []float32) math32.Color { return math32.RGB(n[0], n[1], n[2]) })
}

// Color is R,G,B with an optional alpha, each from 0 to 1.
func Color() Kind[math32.Color4] {
	return Map(Numbers("R,G,B[,A]", 3, 4, 0, 1), func(n []float32) math32.Color4 {
		n = append(n, 1)
		return math32.RGBA(n[0], n[1], n[2], n[3])
	})
}

// Size is a width and a height in pixels, each up to most.
func Size(most int) Kind[image.Point] {
	return Kind[image.Point]{Form: "WxH", Parse: func(text string) (image.Point, error) {
		across, down, _ := strings.Cut(strings.ToLower(text), "x")
		width, badWidth := Int(1, most).Parse(across)
		height, badHeight := Int(1, most).Parse(down)
		if badWidth != nil || badHeight != nil {
			return image.Point{}, fmt.Errorf("give a size such as 1280x720, with sides from 1 to %d", most)
		}
		return image.Pt(width, height), nil
	}}
}

// Bytes is a size such as 4096, 512M or 8GiB, in powers of 1,024.
func Bytes() Kind[int64] {
	return Kind[int64]{Form: "SIZE", Parse: func(text string) (int64, error) {
		if parts := regexp.MustCompile(`^(\d+)([KMGT]?)I?B?$`).FindStringSubmatch(strings.ToUpper(text)); parts != nil {
			shift := 10 * slices.Index([]string{"", "K", "M", "G", "T"}, parts[2])
			if n, err := strconv.ParseInt(parts[1], 10, 64-shift); err == nil && n > 0 {
				return n << shift, nil
			}
		}
		return 0, errors.New("give a size such as 4096, 512M or 8G")
	}}
}
