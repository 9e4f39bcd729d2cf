package asset

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/pages"
)

// textureUse is a slot that holds a texture.
type textureUse struct {
	model.Slot
	material *model.Material
}

func (u textureUse) readsOnlyRed() bool {
	m := u.material
	return u.Map == &m.OcclusionMap ||
		m.Clearcoat != nil && u.Map == &m.Clearcoat.StrengthMap ||
		m.Transmission != nil && u.Map == &m.Transmission.StrengthMap
}

// usedTexture is a texture and all the slots that hold it.
type usedTexture struct {
	texture *texture.Texture
	uses    []textureUse
}

func textureUses(m *model.Model) (textures []usedTexture) {
	places := map[*texture.Texture]int{}
	for _, material := range m.Materials() {
		for _, slot := range material.Slots() {
			t := (*slot.Map).Texture
			if _, seen := places[t]; !seen {
				places[t], textures = len(textures), append(textures, usedTexture{texture: t})
			}
			textures[places[t]].uses = append(textures[places[t]].uses, textureUse{slot, material})
		}
	}
	return textures
}

// role is a way in which an image is used, and the slots that use it so.
type role struct {
	mips texture.MipOptions
	uses []textureUse
}

func (r role) readsOnlyRed() bool {
	return !slices.ContainsFunc(r.uses, func(u textureUse) bool { return !u.readsOnlyRed() })
}

// roles sorts u's slots by the mips that they need. Alpha tells them apart only if it matters.
func (u usedTexture) roles(alphaMatters bool) (roles []role) {
	for _, use := range u.uses {
		mips, m := texture.MipOptions{Kind: use.Kind, IgnoreAlpha: true}, use.material
		if alphaMatters && use.Map == &m.BaseColorMap && m.Alpha != model.Opaque {
			if mips.IgnoreAlpha = false; m.Alpha == model.Mask && m.AlphaCutoff > 0 && m.BaseColor.A > 0 {
				mips.AlphaCutoff = min(m.AlphaCutoff/m.BaseColor.A, 1)
			}
		}
		i := slices.IndexFunc(roles, func(r role) bool { return r.mips == mips })
		if i < 0 {
			i, roles = len(roles), append(roles, role{mips: mips})
		}
		roles[i].uses = append(roles[i].uses, use)
	}
	for i := range roles {
		sampler := (*roles[i].uses[0].Map).Sampler
		roles[i].mips.WrapU, roles[i].mips.WrapV = sampler.WrapU, sampler.WrapV
	}
	return roles
}

// rolesOf is roles for a decoded image. A KTX2 file has its mips already.
func (u usedTexture) rolesOf(image *imagefile.Image) []role {
	seeThrough := slices.ContainsFunc(u.uses, func(use textureUse) bool { return use.material.Alpha != model.Opaque })
	return u.roles(seeThrough && image.KTX2 == nil && !image.Texture.Opaque())
}

// eachTexture calls work for all the model's textures in parallel, and then
// makes the changes that the calls have asked for.
func (f *ModelFile) eachTexture(ctx context.Context, work func(usedTexture, replacer) error) error {
	textures := textureUses(f.Model)
	size := func(u usedTexture) int {
		image := cmp.Or(f.images[u.texture], &modelImage{})
		return len(image.Data) + len(image.Baked)
	}
	// The largest go first, so that the cores finish together.
	slices.SortStableFunc(textures, func(a, b usedTexture) int { return size(b) - size(a) })
	var mu sync.Mutex
	var changes []func()
	err := parallel.Try(ctx, len(textures), func(i int) error {
		return work(textures[i], func(r role, t *texture.Texture, image *modelImage) {
			mu.Lock()
			defer mu.Unlock()
			changes = append(changes, func() {
				for _, use := range r.uses {
					m := **use.Map // Materials that were made in code may share a Map between kinds.
					m.Texture, *use.Map = t, &m
				}
				if image != nil {
					f.images[t] = image
				}
			})
		})
	})
	for _, change := range changes {
		change()
	}
	return err
}

// replacer puts a texture in a role's slots, and records its image if it has one.
type replacer func(role, *texture.Texture, *modelImage)

// prepareTextures makes the model's textures ready to draw.
func (f *ModelFile) prepareTextures(ctx context.Context) error {
	return f.eachTexture(ctx, func(u usedTexture, replace replacer) error {
		image, err := f.decodeImage(ctx, u.texture, true)
		if err != nil {
			return err
		}
		spent := image.Type != "" && image.KTX2 == nil // Its texels were decoded just now, and only for this.
		for _, r := range u.rolesOf(image) {
			if r.readsOnlyRed() {
				r.mips.Kind = texture.KindHeight // Which keeps that channel alone.
			}
			t, err := image.Prepare(ctx, r.mips)
			if err != nil {
				return blameTexture(u.texture, err)
			}
			replace(r, t, nil)
			spent = spent && &t.Levels[0][0] != &image.Texture.Levels[0][0]
		}
		if spent {
			pages.Release(image.Texture.Levels[0])
		}
		return nil
	})
}

func (f *ModelFile) decodeTextures(ctx context.Context) error {
	return f.eachTexture(ctx, func(u usedTexture, replace replacer) error {
		original := f.original(u.texture)
		if original == nil {
			return nil
		}
		image, err := f.decodeImage(ctx, u.texture, false)
		if err != nil {
			return err
		}
		plain, err := plainLevel0(image.Texture)
		if err != nil {
			return blameTexture(u.texture, err)
		}
		for i, r := range u.roles(false) {
			if i == 0 {
				original.fill(u.texture, plain.As(r.mips.Kind))
				continue
			}
			t, twin := &texture.Texture{Name: u.texture.Name}, &modelImage{Image: original.Image}
			twin.fill(t, plain.As(r.mips.Kind))
			t.Levels = [][]byte{slices.Clone(t.Levels[0])}
			replace(r, t, twin)
		}
		return nil
	})
}
