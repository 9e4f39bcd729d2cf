package asset_test

import (
	"context"
	"fmt"
	"image"
	"log"
	"testing/fstest"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/texture"
)

func ExampleLoader() {
	// An embed.FS will do as well.
	files := fstest.MapFS{
		"models/roof.obj": {Data: []byte("mtllib roof.mtl\nusemtl tiles\nv 0 0 0\nv 2 0 0\nv 1 1 0\nf 1 2 3\n")},
		"models/roof.mtl": {Data: []byte("newmtl tiles\nmap_Kd tiles.png\n")},
	}
	roof, err := asset.Loader{FS: files}.LoadModel(context.Background(), "models/roof.obj")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(roof.Materials()[0].Name, roof.Bounds().Size().X)
	fmt.Println(roof.Warnings[0])
	// Output:
	// tiles 2
	// image "tiles.png" is left out: file does not exist beside the model
}

func ExampleBakeTexture() {
	source := texture.FromImage(image.NewGray16(image.Rect(0, 0, 64, 64))) // Or from Loader.LoadImage.
	baked, err := asset.BakeTexture(context.Background(), source, asset.BakeTextureOptions{HeightToNormal: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(baked.Kind, baked.Texture.Format, len(baked.Texture.Levels))
	// Output: normal bc5 7
}

func ExampleBakeModel() {
	ctx := context.Background()
	file, err := asset.Loader{}.OpenModel(ctx, "ship.gltf")
	if err == nil {
		err = asset.BakeModel(ctx, file, asset.BakeModelOptions{Reorder: true})
	}
	if err == nil {
		err = file.Save(ctx, "ship.glb", asset.SaveOptions{})
	}
	if err != nil {
		log.Fatal(err)
	}
}
