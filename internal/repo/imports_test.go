package repo

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/relief/relief/internal/shared"
)

const module = "github.com/relief/relief/"

// layers lists the folders from the top down. A package imports only from its own layer or those below.
var layers = [][]string{
	{"cmd", "tools", "examples", "bench", "docs"},
	{"engine"},
	{"passes"},
	{"graph"},
	{"gpu", "shaders"},
	{"vk"},
	{"scene"},
	{"asset"},
	{"math32"},
}

// formats are the packages under asset that read and write files; the rest are plain data and algorithms.
var formats = []string{"asset/gltf", "asset/obj", "asset/ktx2", "asset/build"}

// graph holds each package's imports. Ours are named from the top of the checkout.
type graph map[string][]string

func within(pkg string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(f string) bool { return pkg == f || strings.HasPrefix(pkg, f+"/") })
}

// layerOf returns -1 for the packages under the top internal folder, and for foreign ones.
func layerOf(pkg string) int {
	return slices.IndexFunc(layers, func(folders []string) bool { return within(pkg, folders...) })
}

func isFormat(pkg string) bool { return pkg == "asset" || within(pkg, formats...) }

// forbidden says why one package may not depend on another, even by way of others.
func forbidden(from, to string) string {
	switch {
	case layerOf(from) >= 0 && layerOf(to) >= 0 && layerOf(to) < layerOf(from):
		return "imports go down the layers"
	case within(from, "passes", "graph", "gpu", "shaders", "vk") && within(to, "scene"):
		return "passes and all under them know no scene"
	case within(from, "engine") && !within(from, "engine/window") && within(to, "engine/window"):
		return "a game may bring its own window"
	case within(from, "tools/bake") && layerOf(to) >= 0 && !within(to, "tools/bake", "asset", "math32"):
		return "bake needs only asset and math32"
	case within(from, "asset") && !isFormat(from) && !strings.Contains(from, "/internal/") && isFormat(to):
		return "plain data knows no file format"
	case (to == "C" || strings.Contains(to, "go-gl/glfw")) && !within(from, "engine/window", "cmd", "examples", "docs"):
		return "only engine/window uses cgo"
	}
	return ""
}

// forbiddenDirectly says why a package may not itself import another.
func forbiddenDirectly(from, to string) string {
	switch {
	case (to == "C" || strings.Contains(to, "go-gl/glfw")) && from != "engine/window":
		return "only engine/window uses cgo"
	case to == "vk" && within(from, "cmd", "examples"):
		return "ordinary work needs no Vulkan"
	case strings.Contains(to, "purego") && from != "vk":
		return "only vk calls C without cgo"
	}
	return ""
}

func (g graph) violations() []string {
	var found []string
	for _, from := range slices.Sorted(maps.Keys(g)) {
		if layerOf(from) < 0 && !within(from, "internal") {
			found = append(found, from+" is in no layer")
		}
		for _, to := range g[from] {
			if why := forbiddenDirectly(from, to); why != "" {
				found = append(found, fmt.Sprintf("%s → %s: %s", from, to, why))
			}
		}
		routes := map[string]string{from: from}
		for queue := []string{from}; len(queue) > 0; queue = queue[1:] {
			for _, to := range g[queue[0]] {
				if routes[to] != "" {
					continue
				}
				routes[to] = routes[queue[0]] + " → " + to
				if why := forbidden(from, to); why != "" {
					found = append(found, routes[to]+": "+why)
				} else {
					queue = append(queue, to)
				}
			}
		}
	}
	return found
}

// readGraph reads the imports of every file but the tests, whatever its build constraints.
func readGraph(tree fs.FS) (graph, error) {
	g := graph{}
	return g, fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || entry.Name() == ".git"):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		source, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		imports := g[path.Dir(name)]
		for _, spec := range file.Imports {
			to, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
			if to = strings.TrimPrefix(to, module); !slices.Contains(imports, to) {
				imports = append(imports, to)
			}
		}
		g[path.Dir(name)] = imports
		return nil
	})
}

func TestImportRules(t *testing.T) {
	g, err := readGraph(os.DirFS(shared.Root(t)))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(g["gpu"], "vk") || !slices.Contains(g["engine/window"], "C") {
		t.Fatalf("the imports were not read: gpu has %v", g["gpu"])
	}
	for _, violation := range g.violations() {
		t.Error(violation)
	}
}

func TestImportRulesCatchEachKindOfBreach(t *testing.T) {
	for want, g := range map[string]graph{
		"gpu → graph: imports go down":                 {"gpu": {"graph"}},
		"scene → internal/x → vk: imports go down":     {"scene": {"internal/x"}, "internal/x": {"vk"}},
		"passes → internal/x → scene: passes and all":  {"passes": {"internal/x"}, "internal/x": {"scene"}},
		"engine → engine/window: a game may":           {"engine": {"engine/window"}},
		"tools/bake → scene: bake needs only":          {"tools/bake": {"scene"}},
		"asset/mesh → asset/gltf: plain data":          {"asset/mesh": {"asset/gltf"}},
		"cmd/viewer → C: only engine/window":           {"cmd/viewer": {"C"}},
		"internal/x → engine/window → C: only engine/": {"internal/x": {"engine/window"}, "engine/window": {"C"}},
		"examples/game → vk: ordinary work":            {"examples/game": {"vk"}},
		"util is in no layer":                          {"util": nil},
	} {
		if got := strings.Join(g.violations(), "\n"); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
