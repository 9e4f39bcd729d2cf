package main

import (
	"context"
	"embed"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/model"
)

//go:generate go run ./internal/art sources
//go:generate go run github.com/relief/relief/tools/bake model sources/yard.glb -o assets/yard.glb --only-needed --zstd
//go:generate go run github.com/relief/relief/tools/bake model sources/robot.glb -o assets/robot.glb --only-needed
//go:generate go run github.com/relief/relief/tools/bake model sources/coin.glb -o assets/coin.glb --only-needed

//go:embed assets
var files embed.FS

type assets struct{ yard, robot, coin *model.Model }

func loadAssets() (a assets, err error) {
	load := func(path string) (m *model.Model) {
		if err == nil {
			m, err = asset.Loader{FS: files}.LoadModel(context.Background(), path)
		}
		return m
	}
	a = assets{load("assets/yard.glb"), load("assets/robot.glb"), load("assets/coin.glb")}
	return a, err
}
