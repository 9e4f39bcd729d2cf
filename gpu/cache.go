package gpu

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"unsafe"

	"github.com/relief/relief/vk"
)

// pipelineCache is a VkPipelineCache that is kept on disk between runs. The
// file is the driver's data and then its CRC-32, because drivers crash on
// damaged data. Trouble with the file only costs time, so it is not reported.
type pipelineCache struct {
	handle vk.PipelineCache
	path   string
	loaded []byte
}

func cachePath(dir string, p *vk.PhysicalDeviceProperties) string {
	if dir == "" {
		if base, err := os.UserCacheDir(); err == nil {
			dir = filepath.Join(base, "relief")
		}
	}
	if dir == "" || dir == "off" {
		return ""
	}
	return filepath.Join(dir, fmt.Sprintf("pipelines-%04x-%04x-%x", p.VendorID, p.DeviceID, p.PipelineCacheUUID))
}

func readCache(path string) []byte {
	file, err := os.ReadFile(path)
	end := len(file) - 4
	if err != nil || end < 0 || crc32.ChecksumIEEE(file[:end]) != binary.LittleEndian.Uint32(file[end:]) {
		return nil
	}
	return file[:end]
}

func writeCache(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".pipelines-*")
	if err != nil {
		return err
	}
	_, err = file.Write(binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)))
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return nil
}

func (c *pipelineCache) open(d *Device, dir string) error {
	c.path = cachePath(dir, &d.physical.properties)
	c.loaded = readCache(c.path)
	info := vk.PipelineCacheCreateInfo{
		SType: vk.StructureTypePipelineCacheCreateInfo, InitialDataSize: uint(len(c.loaded)), PInitialData: unsafe.Pointer(first(c.loaded)),
	}
	return call("vkCreatePipelineCache", func() error { return d.api.CreatePipelineCache(d.handle, &info, nil, &c.handle) })
}

func (c *pipelineCache) close(d *Device) {
	if c.handle == 0 {
		return
	}
	defer d.api.DestroyPipelineCache(d.handle, c.handle, nil)
	var size uint
	if c.path == "" || d.api.GetPipelineCacheData(d.handle, c.handle, &size, nil) != nil || size == 0 {
		return
	}
	data := make([]byte, size)
	if d.api.GetPipelineCacheData(d.handle, c.handle, &size, unsafe.Pointer(&data[0])) == nil && !bytes.Equal(data[:size], c.loaded) {
		_ = writeCache(c.path, data[:size])
	}
}
