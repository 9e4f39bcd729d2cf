package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relief/relief/math32"
)

// numbersValue is a flag value of a fixed number of floats, parted by commas.
type numbersValue struct {
	form    string // For the help, such as "X,Y,Z".
	targets []*float32
	// lengths says that each must be above 0, and that one may stand for all.
	lengths bool
}

func numbersFlag(form string, targets ...*float32) *numbersValue {
	return &numbersValue{form: form, targets: targets}
}

func lengthsFlag(form string, targets ...*float32) *numbersValue {
	return &numbersValue{form, targets, true}
}

func pointFlag(p *math32.Vector3) *numbersValue { return numbersFlag("X,Y,Z", &p.X, &p.Y, &p.Z) }

func (v *numbersValue) Type() string { return v.form }

// String gives no default if all are zero, which leaves it to the library.
func (v *numbersValue) String() string {
	words, zero := make([]string, len(v.targets)), true
	for i, target := range v.targets {
		words[i], zero = strconv.FormatFloat(float64(*target), 'g', -1, 32), zero && *target == 0
	}
	if zero {
		return ""
	}
	return strings.Join(words, ",")
}

func (v *numbersValue) Set(text string) error {
	numbers, err := parseFloats(text)
	if err != nil {
		return err
	}
	if len(numbers) != len(v.targets) && (!v.lengths || len(numbers) != 1) {
		return fmt.Errorf("give %s, as %s", counted(len(v.targets), "number"), v.form)
	}
	for i, target := range v.targets {
		if *target = numbers[i%len(numbers)]; v.lengths && *target <= 0 {
			return errors.New("it must be above 0")
		}
	}
	return nil
}

// directionValue is a flag value such as y, -z or 1,1,0.
type directionValue math32.Vector3

func (d *directionValue) Type() string   { return "direction" }
func (d *directionValue) String() string { return "" }

func (d *directionValue) Set(text string) error {
	axes := map[string]directionValue{"x": {X: 1}, "y": {Y: 1}, "z": {Z: 1}, "-x": {X: -1}, "-y": {Y: -1}, "-z": {Z: -1}}
	if axis, ok := axes[strings.TrimPrefix(strings.ToLower(text), "+")]; ok {
		*d = axis
		return nil
	}
	var v math32.Vector3
	if pointFlag(&v).Set(text) != nil || v == (math32.Vector3{}) {
		return errors.New("give x, y, z, -x, -y, -z, or X,Y,Z that are not all 0")
	}
	*d = directionValue(v.Normalize())
	return nil
}

// givenFlags returns those of the named flags that the command line has, each with its dashes.
func givenFlags(cmd *cobra.Command, names ...string) (given []string) {
	for _, name := range names {
		if cmd.Flags().Changed(name) {
			given = append(given, "--"+name)
		}
	}
	return given
}

// refuseFlags returns a usage error if any of the named flags is given, which would do nothing without what it needs.
func refuseFlags(cmd *cobra.Command, needs string, names ...string) error {
	if given := givenFlags(cmd, names...); len(given) > 0 {
		return usagef("%s needs %s", given[0], needs)
	}
	return nil
}
