// Package asset opens and saves textures, models and environments in any of the
// formats that Relief knows, and bakes them into forms that load with no work.
//
// The Load functions read the operating system's files:
//
//	wall, err := asset.LoadTexture("wall.png")
//
// A [Loader] also reads from an [io/fs.FS], keeps to one folder, has limits that
// can be set, and can be cancelled. Files are recognised by their bytes. An error
// names the file and the cause, and all output is written whole or not at all.
package asset
