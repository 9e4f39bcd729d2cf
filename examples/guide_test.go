package examples

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/relief/relief/examples/internal/exampletest"
)

// pages have no Go or GLSL but what they quote from sources, which the tests compile and run.
var (
	pages   = []string{"README.md", "docs/embedding.md", "docs/input.md"}
	sources = []string{"examples/*/*.go", "examples/*/*.frag", "examples/*/*.vert", "*/example_*test.go", "engine/window/*_test.go"}
)

var (
	codeBlock = regexp.MustCompile("(?ms)^```(?:go|glsl)\n(.*?)^```")
	indent    = regexp.MustCompile(`(?m)^[ \t]+`)
)

func TestTheGuidesQuoteCodeThatIsCompiled(t *testing.T) {
	tree := os.DirFS("..")
	read := func(name string) string {
		text, err := fs.ReadFile(tree, name)
		exampletest.Must(t, err)
		return indent.ReplaceAllString(strings.ReplaceAll(string(text), "\r", ""), "")
	}
	var compiled string
	for _, pattern := range sources {
		names, err := fs.Glob(tree, pattern)
		exampletest.Must(t, err)
		for _, name := range names {
			compiled += "\n" + read(name)
		}
	}
	for _, page := range pages {
		blocks := codeBlock.FindAllStringSubmatch(read(page), -1)
		if len(blocks) == 0 {
			t.Errorf("%s has no code", page)
		}
		for _, block := range blocks {
			if !strings.Contains(compiled, "\n"+block[1]) {
				t.Errorf("%s has code that is in none of %q:\n%s", page, sources, block[1])
			}
		}
	}
}
