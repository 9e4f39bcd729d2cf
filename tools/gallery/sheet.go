package main

import (
	"context"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"path/filepath"

	xdraw "golang.org/x/image/draw"

	"github.com/relief/relief/asset"
)

// The measures of a sheet, in pixels.
const (
	gap           = 8
	captionHeight = 24
	// tallest is the most that a panel beside others is high.
	tallest = 280
)

var (
	paper    = color.Gray{0xff}
	backdrop = color.NRGBA{0xb4, 0xbe, 0xce, 0xff}
	ink      = color.Gray{0x40}
)

// writeSheet lays out rows of the folder's PNG files, each over its name. One alone is written as it is.
func writeSheet(ctx context.Context, path, folder string, rows [][]string) error {
	var strips []image.Image
	var size image.Point
	for _, names := range rows {
		panels := make([]image.Image, len(names))
		for i, name := range names {
			var err error
			if panels[i], err = readPNG(filepath.Join(folder, name+".png")); err != nil {
				return err
			}
		}
		row := panels[0]
		if len(rows) > 1 || len(names) > 1 {
			row = strip(panels, names)
		}
		strips, size = append(strips, row), image.Pt(max(size.X, row.Bounds().Dx()), size.Y+row.Bounds().Dy())
	}
	sheet, top := filled(size, paper), 0
	for _, row := range strips {
		xdraw.Copy(sheet, image.Pt((size.X-row.Bounds().Dx())/2, top), row, row.Bounds(), xdraw.Over, nil)
		top += row.Bounds().Dy()
	}
	return asset.WriteFile(ctx, path, func(w io.Writer) error { return jpeg.Encode(w, sheet, &jpeg.Options{Quality: 85}) })
}

// strip puts panels side by side, shrunk to the height of the lowest.
func strip(panels []image.Image, names []string) image.Image {
	height := tallest
	for _, panel := range panels {
		height = min(height, panel.Bounds().Dy())
	}
	places, left := make([]image.Rectangle, len(panels)), 0
	for i, panel := range panels {
		places[i] = image.Rect(left, 0, left+panel.Bounds().Dx()*height/panel.Bounds().Dy(), height)
		left = places[i].Max.X + gap
	}
	row := filled(image.Pt(left-gap, height+captionHeight), paper)
	for i, place := range places {
		xdraw.Draw(row, place, image.NewUniform(backdrop), image.Point{}, xdraw.Src)
		xdraw.CatmullRom.Scale(row, place, panels[i], panels[i].Bounds(), xdraw.Over, nil)
		write(row, names[i], image.Pt(place.Min.X+place.Dx()/2, height+captionHeight/2-1), 14, ink)
	}
	return row
}

func filled(size image.Point, c color.Color) *image.NRGBA {
	img := image.NewNRGBA(image.Rectangle{Max: size})
	xdraw.Draw(img, img.Rect, image.NewUniform(c), image.Point{}, xdraw.Src)
	return img
}

func readPNG(path string) (image.Image, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // It is only read.
	return png.Decode(file)
}
