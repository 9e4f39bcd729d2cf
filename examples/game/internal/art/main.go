// Command art stands in for the game's artists. It writes the models, as plain
// glTF with PNG textures, into a folder, from which bake takes them.
package main

import (
	"context"
	"errors"
	"log"
	"os"
	"path/filepath"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/model"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: art FOLDER")
	}
	if err := write(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(folder string) error {
	save := func(name string, m *model.Model) error {
		return asset.SaveModel(context.Background(), filepath.Join(folder, name), m, asset.SaveOptions{})
	}
	return errors.Join(os.MkdirAll(folder, 0o777), save("robot.glb", robot()), save("yard.glb", yard()), save("coin.glb", coin()))
}
