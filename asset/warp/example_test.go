package warp_test

import (
	"fmt"

	"github.com/relief/relief/asset/warp"
	"github.com/relief/relief/math32"
)

func ExampleHomography() {
	// A floor that narrows into the distance.
	floor, err := warp.Homography(warp.Quad{{X: 0.375, Y: 0}, {X: 0.625, Y: 0}, {X: 1, Y: 1}, {X: 0, Y: 1}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(floor.Forward(math32.Vec2(0.5, 0.5)))
	// Output: {0.5 0.2} true
}
