package model

// Animation changes a model's nodes over time.
type Animation struct {
	Name     string
	Channels []Channel
}

// Property is the part of a node that a channel changes.
type Property uint8

// The properties.
const (
	Position Property = iota // Three numbers.
	Rotation                 // A quaternion.
	Scale                    // Three numbers.
	Weights                  // One number for each morph target.
)

// Interpolation says how a channel passes from one key frame to the next.
type Interpolation uint8

// The interpolations.
const (
	Linear      Interpolation = iota // In a line; rotations along the shorter arc.
	Step                             // At once.
	CubicSpline                      // Along a Hermite spline.
)

// Channel holds the key frames of one property of one node.
type Channel struct {
	// Node indexes Model.Nodes.
	Node          int
	Property      Property
	Interpolation Interpolation
	// Times are in seconds, and never fall.
	Times []float32
	// Values holds the property's numbers for each time in turn. With
	// CubicSpline each time has three such groups: in-tangent, value, out-tangent.
	Values []float32
}

// Duration returns the time of a's last key frame.
func (a *Animation) Duration() (seconds float32) {
	for _, channel := range a.Channels {
		if n := len(channel.Times); n > 0 {
			seconds = max(seconds, channel.Times[n-1])
		}
	}
	return seconds
}
