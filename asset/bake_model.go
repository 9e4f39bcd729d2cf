package asset

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/zeebo/xxh3"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/asset/uv"
)

// BakeModelOptions say how BakeModel works. With the zero value, the model looks as it did.
type BakeModelOptions struct {
	// Crease is for meshes that have no normals: an edge is sharp where its faces
	// turn by more than this angle. With 0 they stay flat.
	Crease float32
	// OnlyNeeded adds uvs and tangents only where a material's maps need them.
	OnlyNeeded bool
	// Reorder puts triangles and vertices in the order that draws fastest.
	Reorder bool

	// KeepSources keeps each image beside its baked form, for other glTF readers.
	KeepSources bool
	// Kernel, FitSide, Uncompressed and Quality are as in [BakeTextureOptions].
	Kernel       texture.Kernel
	FitSide      int
	Uncompressed bool
	Quality      bc.Quality
	// Zstd compresses the baked textures further, for a smaller file that is slower to load.
	Zstd bool

	// Progress, if it is not nil, is told how many meshes and textures are done,
	// by one goroutine at a time.
	Progress func(done, total int)
}

// BakeModel does to an open model all that loading it would have to: saved as a
// GLB, it goes from the disk to the GPU as it is. Meshes of triangles get the
// uvs, normals and tangents that they lack. Each texture gets mips and the
// format that suits its slot, unless it is baked already and has no source.
func BakeModel(ctx context.Context, f *ModelFile, options BakeModelOptions) error {
	if err := f.Model.Validate(); err != nil {
		return text.InFile(f.path, err)
	}
	meshes := meshUses(f.Model)
	b := &modelBaker{ModelFile: f, options: options, total: len(meshes) + len(textureUses(f.Model))}
	err := b.bakeMeshes(ctx, meshes)
	if err == nil {
		err = f.eachTexture(ctx, func(u usedTexture, replace replacer) error {
			defer b.advance()
			return b.bakeTexture(ctx, u, replace)
		})
	}
	if err != nil {
		return text.InFile(f.path, err)
	}
	return nil
}

type modelBaker struct {
	*ModelFile
	options BakeModelOptions

	mu          sync.Mutex
	done, total int
}

func (b *modelBaker) advance() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.done++; b.options.Progress != nil {
		b.options.Progress(b.done, b.total)
	}
}

// descendant is a mesh that is made from another in steps, and its vertex map to that.
type descendant struct {
	mesh *mesh.Mesh
	from []uint32
}

// step takes what a function of package mesh returns.
func (d *descendant) step(next *mesh.Mesh, from []uint32, err error) error {
	if err == nil {
		d.mesh, d.from = next, geom.Gather(d.from, from)
	}
	return err
}

func (b *modelBaker) bakeMeshes(ctx context.Context, meshes []*usedMesh) error {
	baked := make([]descendant, len(meshes))
	err := parallel.Try(ctx, len(meshes), func(i int) error {
		defer b.advance()
		baked[i] = descendant{meshes[i].mesh, geom.Sequence(len(meshes[i].mesh.Positions))}
		if err := b.bakeMesh(ctx, &baked[i], meshes[i]); err != nil {
			return fmt.Errorf("mesh %d: %w", i, err)
		}
		return nil
	})
	for i := 0; i < len(meshes) && err == nil; i++ {
		for _, part := range meshes[i].parts {
			part.Mesh = baked[i].mesh
		}
		if b.gltf != nil {
			err = b.gltf.MeshReplaced(meshes[i].mesh, baked[i].mesh, baked[i].from)
		}
	}
	return err
}

func (b *modelBaker) bakeMesh(ctx context.Context, d *descendant, u *usedMesh) error {
	if !hasUVs(d.mesh, 0) && (u.textured || !b.options.OnlyNeeded) {
		if err := d.step(unwrapAlone(ctx, d.mesh)); err != nil {
			return err
		}
	}
	if len(d.mesh.Normals) == 0 {
		if err := d.step(mesh.WithNormals(d.mesh, b.options.Crease)); err != nil {
			return err
		}
	}
	if len(d.mesh.Tangents) == 0 && hasUVs(d.mesh, u.tangentSet) && (u.bumpy || !b.options.OnlyNeeded) {
		if err := d.step(mesh.WithTangents(d.mesh, u.tangentSet)); err != nil {
			return err
		}
	}
	if b.options.Reorder {
		return d.step(mesh.Reorder(d.mesh))
	}
	return nil
}

// unwrapAlone gives a mesh an atlas of its own, as large as its charts need.
func unwrapAlone(ctx context.Context, m *mesh.Mesh) (*mesh.Mesh, []uint32, error) {
	const smallest, largest = 1024, 16384
	for size := smallest; ; size *= 4 {
		unwrapped, origins, err := uv.Unwrap(ctx, m, uv.UnwrapOptions{Size: size})
		if !errors.Is(err, uv.ErrNoRoom) || size == largest {
			return unwrapped, origins, err
		}
	}
}

func (b *modelBaker) bakeTexture(ctx context.Context, u usedTexture, replace replacer) error {
	if original := b.original(u.texture); original != nil && (original.Data == nil || imagefile.Detect(original.Data) == imagefile.KTX2) {
		return nil
	}
	image, err := b.decodeImage(ctx, u.texture, false)
	if err != nil {
		return err
	}
	for _, r := range u.rolesOf(image) {
		baked, err := BakeTexture(ctx, image.Texture, b.textureOptions(r))
		if err != nil {
			return blameTexture(u.texture, err)
		}
		stored := &modelImage{texels: xxh3.Hash(baked.Texture.Levels[0])}
		if b.options.KeepSources {
			if stored.Image, err = b.gltfImage(ctx, u.texture, r.mips.Kind); err != nil {
				return err
			}
		}
		var file bytes.Buffer
		if err := ktx2.Encode(ctx, &file, baked.Texture, ktx2.Options{Zstd: b.options.Zstd}); err != nil {
			return blameTexture(u.texture, err)
		}
		baked.Texture.Name, stored.Baked = u.texture.Name, file.Bytes()
		replace(r, baked.Texture, stored)
	}
	return nil
}

func (b *modelBaker) textureOptions(r role) BakeTextureOptions {
	o := BakeTextureOptions{Mips: r.mips, FitSide: b.options.FitSide, Uncompressed: b.options.Uncompressed, Quality: b.options.Quality}
	o.Mips.Kernel = b.options.Kernel
	// Blocks would show as steps in a surface that vectors displace.
	if slices.ContainsFunc(r.uses, func(u textureUse) bool { return holdsVectors(u.material, u.Slot) }) {
		o.Uncompressed = true
	}
	if !o.Uncompressed && r.readsOnlyRed() {
		o.Format = texture.BC4
	}
	return o
}
