package build

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/facefiles"
)

// task is what makes one output.
type task struct {
	command Command
	inputs  []name
	output  name
	flags   map[string]string
}

var commandByExtension = map[string]Command{
	".png": Texture, ".jpg": Texture, ".jpeg": Texture, ".tga": Texture, ".bmp": Texture, ".tif": Texture, ".tiff": Texture, ".webp": Texture,
	".hdr": Environment, ".ktx2": copyFile,
	".gltf": Model, ".glb": Model, ".obj": Model, ".stl": Model, ".ply": Model,
}

var outputExtension = map[Command]string{Texture: ".ktx2", Environment: ".ktx2", Model: ".glb"}

// choose returns the command for a file, or "" if it is not an asset.
func (s settings) choose(n name) Command {
	return cmp.Or(s.command(n), commandByExtension[strings.ToLower(n.extension())])
}

// plan returns the tasks for the given sources. The doubtful ones are for images
// that no rule asks for by a command, which are left out if a model uses them.
func plan(sources []name, rules settings) (certain, doubtful []task) {
	add := func(t task, asked bool) {
		t.flags = rules.flags(t.inputs[0], t.command)
		if asked || t.command == Model {
			certain = append(certain, t)
		} else {
			doubtful = append(doubtful, t)
		}
	}
	faces := map[name]bool{}
	for _, t := range skyBoxes(sources, rules) {
		add(t, rules.command(t.inputs[0]) != "")
		for _, face := range t.inputs {
			faces[face] = true
		}
	}
	for _, source := range sources {
		command := rules.choose(source)
		if command == "" || command == skipFile || faces[source] {
			continue
		}
		output := source
		if command != copyFile {
			output = source[:len(source)-len(source.extension())] + name(outputExtension[command])
		}
		add(task{command: command, inputs: []name{source}, output: output}, rules.command(source) != "")
	}
	return certain, doubtful
}

// skyBoxes returns a task for each six images that are the faces of one.
func skyBoxes(sources []name, rules settings) (tasks []task) {
	images := map[name][]string{}
	for _, source := range sources {
		if command := rules.choose(source); command == Environment || command == Texture && rules.command(source) == "" {
			images[source.folder()] = append(images[source.folder()], source.base())
		}
	}
	for _, folder := range slices.Sorted(maps.Keys(images)) {
		for _, set := range facefiles.Find(images[folder]) {
			first := folder.join(set.Names[0])
			meant := set.ByAxis() || rules.choose(first) == Environment
			if set.Missing() != nil || !meant {
				continue
			}
			t := task{command: Environment, output: folder.join(cmp.Or(set.Stem, "sky") + ".ktx2")}
			if set.Stem == "" && folder != "." {
				t.output = folder + ".ktx2"
			}
			for _, face := range set.Names {
				t.inputs = append(t.inputs, folder.join(face))
			}
			tasks = append(tasks, t)
		}
	}
	return tasks
}

// collisions returns, by first input, the tasks whose output would be the same
// file as another's on some system, or a file where the other needs a folder.
// Each comes with the first input of that other.
func collisions(lists ...[]task) map[name]name {
	tasks, makers, rivals := slices.Concat(lists...), map[string]name{}, map[name]name{}
	claim := func(path, source name) {
		if maker, taken := makers[fold(string(path))]; taken && maker != source {
			rivals[source], rivals[maker] = maker, source
		}
	}
	for _, t := range tasks {
		claim(t.output, t.inputs[0])
		makers[fold(string(t.output))] = t.inputs[0]
	}
	for _, t := range tasks {
		for folder := t.output.folder(); folder != "."; folder = folder.folder() {
			claim(folder, t.inputs[0])
		}
	}
	return rivals
}
