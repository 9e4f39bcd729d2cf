package gpu

import (
	"math"
	"time"
	"unsafe"

	"github.com/relief/relief/vk"
)

// Timing is how long the device took over a part of a frame.
type Timing struct {
	Name string
	Time time.Duration
}

const maxTimings = 255

// timer holds one frame's timestamps: one at the start, and one after each part.
type timer struct {
	pool  vk.QueryPool
	names []string
	ticks [maxTimings + 1]uint64
}

func (t *timer) create(d *Device) error {
	if !d.info.Has(FeatureTimestamps) {
		return nil
	}
	info := vk.QueryPoolCreateInfo{SType: vk.StructureTypeQueryPoolCreateInfo, QueryType: vk.QueryTypeTimestamp, QueryCount: uint32(len(t.ticks))}
	return call("vkCreateQueryPool", func() error { return d.api.CreateQueryPool(d.handle, &info, nil, &t.pool) })
}

// StartTimer makes Lap record, for the rest of the frame, on a device with
// FeatureTimestamps. Call it once, outside rendering.
func (f *Frame) StartTimer() {
	if t := &f.timer; t.pool != 0 && len(t.names) == 0 {
		f.device.api.CmdResetQueryPool(f.commands.handle, t.pool, 0, uint32(len(t.ticks)))
		f.stamp("")
	}
}

// Lap gives a name to the time since StartTimer or the last Lap.
func (f *Frame) Lap(name string) {
	if n := len(f.timer.names); n > 0 && n <= maxTimings {
		f.stamp(name)
	}
}

func (f *Frame) stamp(name string) {
	t := &f.timer
	f.device.api.CmdWriteTimestamp2(f.commands.handle, vk.PipelineStage2AllCommandsBit, t.pool, uint32(len(t.names)))
	t.names = append(t.names, name)
}

func (t *timer) read(d *Device) error {
	d.timings = d.timings[:0]
	if len(t.names) == 0 {
		return nil
	}
	if err := call("vkGetQueryPoolResults", func() error {
		return d.api.GetQueryPoolResults(d.handle, t.pool, 0, uint32(len(t.names)), uint(8*len(t.ticks)), unsafe.Pointer(&t.ticks), 8,
			vk.QueryResult64Bit|vk.QueryResultWaitBit)
	}); err != nil {
		return err
	}
	valid := uint64(math.MaxUint64) >> (64 - d.physical.timestampBits)
	for i, name := range t.names[1:] {
		ticks := (t.ticks[i+1] - t.ticks[i]) & valid
		if ticks > valid/2 { // Out of order.
			ticks = 0
		}
		d.timings = append(d.timings, Timing{name, time.Duration(float64(ticks) * float64(d.info.Limits.TimestampPeriod))})
	}
	return nil
}

// Timings returns the laps of the last frame that finished. The result is valid
// until the next Begin or Wait.
func (d *Device) Timings() []Timing { return d.timings }
