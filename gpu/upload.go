package gpu

import (
	"fmt"
	"sync"

	"github.com/relief/relief/vk"
)

// stagingBudget is how much may wait for the next frame. Past it the uploading
// goroutine submits a batch and waits for the one before. So the device copies
// while the CPU stages, and loading never holds everything twice.
const stagingBudget = 6 << 20

// Sampled is the state in which Upload leaves an image: any shader may read it.
func Sampled() State {
	return State{vk.ImageLayoutShaderReadOnlyOptimal, vk.PipelineStage2AllGraphicsBit, vk.Access2ShaderReadBit}
}

// transfer is a staged copy into a buffer or an image.
type transfer struct {
	staging *Buffer
	buffer  *Buffer
	image   *Image
	regions []vk.BufferImageCopy
	// An image's first transfer opens it for copies, and its last closes it.
	opens, closes bool
}

// uploader gathers transfers, to submit them ahead of the next frame.
type uploader struct {
	mu      sync.Mutex
	pending []transfer
	bytes   int
	// running was submitted, and nobody waits for it yet.
	running *uploadBatch
}

// Upload replaces the buffer's contents for frames that are submitted later.
// fill writes them, and must not keep its argument.
func (b *Buffer) Upload(fill func(contents []byte)) error {
	return b.device.upload(transfer{buffer: b}, b.size, fill)
}

// Upload replaces the image's contents for frames that are submitted later, and
// leaves it Sampled. Each level holds its layers with no padding. The image
// needs the transfer destination usage.
func (img *Image) Upload(levels [][]byte) error {
	if len(levels) != img.desc.Levels {
		return fmt.Errorf("image %q: %d levels to upload into %d", img.desc.Name, len(levels), img.desc.Levels)
	}
	img.state = Sampled()
	for rest, opens := img.pieces(levels), true; len(rest) > 0; opens = false {
		t, size := transfer{image: img, opens: opens}, 0
		for _, p := range rest {
			if size > 0 && size+len(p.data) > pieceSize {
				break
			}
			p.region.BufferOffset = vk.DeviceSize(size)
			t.regions, size = append(t.regions, p.region), alignUp(size+len(p.data), 16) // The largest texel or block.
		}
		taken := rest[:len(t.regions)]
		rest = rest[len(taken):]
		t.closes = len(rest) == 0
		if err := img.device.upload(t, size, func(staging []byte) {
			for i, p := range taken {
				copy(staging[t.regions[i].BufferOffset:], p.data)
			}
		}); err != nil {
			return err
		}
	}
	return nil
}

func (d *Device) upload(t transfer, size int, fill func([]byte)) (err error) {
	t.staging, err = d.NewBuffer(BufferDesc{Name: "staging", Size: size, Usage: vk.BufferUsageTransferSrcBit, Memory: stagingMemory})
	if err != nil {
		return err
	}
	fill(t.staging.Bytes())
	if err := t.staging.Flush(); err != nil {
		return err
	}
	u := &d.uploads
	u.mu.Lock()
	u.pending, u.bytes = append(u.pending, t), u.bytes+size
	var older *uploadBatch
	if u.bytes >= stagingBudget {
		older = u.running
		u.running, err = u.submit(d)
	}
	u.mu.Unlock()
	if older == nil || err != nil {
		return err
	}
	if err := older.wait(d); err != nil {
		return err
	}
	older.dispose(d.objects.destroyNow)
	return nil
}

// flush submits what is pending, to be cleaned up after the frame that follows it.
func (u *uploader) flush(d *Device) error {
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.running != nil {
		u.running.dispose(d.objects.release)
		u.running = nil
	}
	if len(u.pending) == 0 {
		d.memory.trim()
		return nil
	}
	batch, err := u.submit(d)
	if err == nil {
		batch.dispose(d.objects.release)
	}
	return err
}

// uploadBatch is one submission of transfers.
type uploadBatch struct {
	submission
	device    *Device
	transfers []transfer
}

func (b *uploadBatch) destroy() { b.submission.destroy(b.device) }

func (b *uploadBatch) dispose(of func(object)) {
	of(b)
	for _, t := range b.transfers {
		of(t.staging)
	}
}

// submit runs under u.mu, so that no frame can overtake transfers that have left pending.
func (u *uploader) submit(d *Device) (*uploadBatch, error) {
	batch := &uploadBatch{device: d, transfers: u.pending}
	d.objects.add(batch)
	if err := batch.create(d); err != nil {
		return nil, err
	}
	if err := batch.begin(d); err != nil {
		return nil, err
	}
	c := &batch.commands
	anyUse := State{Stages: vk.PipelineStage2AllCommandsBit, Access: vk.Access2MemoryWriteBit}
	for _, t := range batch.transfers {
		if t.image != nil {
			whole := t.image.levels(0, t.image.desc.Levels)
			if t.opens {
				c.imageBarrier(t.image, whole, anyUse, transferTarget)
				c.flushBarriers()
			}
			d.api.CmdCopyBufferToImage(c.handle, t.staging.handle, t.image.handle, transferTarget.Layout, uint32(len(t.regions)), &t.regions[0])
			if t.closes {
				c.imageBarrier(t.image, whole, transferTarget, Sampled())
			}
		} else {
			c.memoryBarrier(anyUse, transferTarget)
			d.api.CmdCopyBuffer(c.handle, t.staging.handle, t.buffer.handle, 1, &vk.BufferCopy{Size: vk.DeviceSize(t.buffer.size)})
		}
	}
	c.memoryBarrier(transferTarget, State{Stages: vk.PipelineStage2AllCommandsBit, Access: vk.Access2MemoryReadBit})
	if err := batch.submit(d, 0, 0); err != nil {
		return nil, err
	}
	u.pending, u.bytes = nil, 0
	return batch, nil
}
