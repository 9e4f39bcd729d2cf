package texture

import (
	"context"
	"fmt"
	"image"
	"image/draw"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/relief/relief/math32"
)

const (
	sheetCell    = 256 // The side that each image is fitted to.
	sheetColumns = 6
	sheetGap     = 8
	sheetCaption = 16
	sheetMost    = 600 // Cells, so that a deep volume still gives a picture that opens.
)

// ContactSheet draws the levels of t side by side, with captions, in an
// RGBA8SRGB texture. All are drawn at one size, so that a change in brightness or
// coverage stands out, and over a checker where they are transparent. Each level
// of a cube, an array or a volume starts a row; of very many images, some are left out.
func (t *Texture) ContactSheet(ctx context.Context) (*Texture, error) {
	if err := t.validateTexels(); err != nil {
		return nil, err
	}
	longest := max(t.Width, t.Height)
	size := image.Pt(max(t.Width*sheetCell/longest, 1), max(t.Height*sheetCell/longest, 1))
	cells := t.sheetCells()
	pitch := image.Pt(sheetCell+sheetGap, size.Y+sheetCaption+sheetGap)
	sheet := image.NewNRGBA(image.Rect(0, 0, min(len(cells), sheetColumns)*pitch.X+sheetGap, (cells[len(cells)-1].row+1)*pitch.Y+sheetGap))
	draw.Draw(sheet, sheet.Rect, image.Black, image.Point{}, draw.Src)
	for _, cell := range cells {
		corner := image.Pt(sheetGap+cell.column*pitch.X, sheetGap+cell.row*pitch.Y)
		pen := font.Drawer{Dst: sheet, Src: image.White, Face: basicfont.Face7x13, Dot: fixed.P(corner.X, corner.Y+basicfont.Face7x13.Ascent)}
		pen.DrawString(t.caption(cell.level, cell.index))
		picture, err := t.preview(ctx, cell.level, cell.index, size)
		if err != nil {
			return nil, err
		}
		for y := range size.Y {
			copy(sheet.Pix[sheet.PixOffset(corner.X, corner.Y+sheetCaption+y):], picture.Row(0, 0, y))
		}
	}
	return FromImage(sheet), nil
}

type sheetPlace struct{ level, index, column, row int }

func (t *Texture) sheetCells() (cells []sheetPlace) {
	next := 0
	for level := range t.Levels {
		if t.ImageCount(0) > 1 {
			next = (next + sheetColumns - 1) / sheetColumns * sheetColumns
		}
		count := min(t.ImageCount(level), sheetMost/len(t.Levels))
		for i := range count {
			cells = append(cells, sheetPlace{level, i * t.ImageCount(level) / count, next % sheetColumns, next / sheetColumns})
			next++
		}
	}
	return cells
}

func (t *Texture) caption(level, index int) string {
	width, height, depth := t.LevelSize(level)
	text := fmt.Sprintf("level %d: %dx%d", level, width, height)
	if t.Depth > 0 {
		text, index = fmt.Sprintf("%s z %d", text, index%depth), index/depth
	}
	if t.Cube {
		text, index = text+" "+[...]string{"+X", "-X", "+Y", "-Y", "+Z", "-Z"}[index%6], index/6
	}
	if t.Layers > 0 {
		text = fmt.Sprintf("%s layer %d", text, index)
	}
	return text
}

// preview returns one image at the given size, as opaque sRGB bytes. Values that
// are not light are shown as they are stored.
func (t *Texture) preview(ctx context.Context, level, index int, size image.Point) (*Texture, error) {
	width, height, _ := t.LevelSize(level)
	flat := &Texture{Format: t.Format, Width: width, Height: height, Levels: [][]byte{t.ImageBytes(level, index)}}
	flat, err := flat.Resize(ctx, min(size.X, width), min(size.Y, height), MipOptions{WrapU: Clamp, WrapV: Clamp})
	if err != nil {
		return nil, err
	}
	light := t.Format.IsSRGB() || t.Format.IsFloat() && t.Format.Channels() == 4
	picture := New(RGBA8.WithSRGB(light), size.X, size.Y)
	for y := range size.Y {
		for x := range size.X {
			c := flat.At(0, 0, x*flat.Width/size.X, y*flat.Height/size.Y)
			if t.Format.Channels() == 1 {
				c.G, c.B = c.R, c.R
			}
			checker := 0.3 + 0.2*float32((x/8+y/8)%2)
			picture.Set(0, 0, x, y, math32.RGB(checker, checker, checker).Lerp(c.RGB(), math32.Clamp(c.A, 0, 1)).WithAlpha(1))
		}
	}
	return picture, nil
}
