package main

import (
	_ "embed"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
)

// page is what docs/gallery.md says to do.
type page struct {
	// prelude is the shell blocks before the first picture. They run before every other.
	prelude  string
	pictures []picture
}

// picture is an image on the page, and the blocks from there to the next one.
type picture struct {
	path string
	line int
	// rows name its panels, as its alternative text does: "a, b; c, d" for a.png to d.png.
	rows   [][]string
	blocks []block
}

// block is some shell commands, or the function that example names.
type block struct{ text, example string }

var (
	// pageItem matches an image with its text and path, or a block with its language and text.
	pageItem     = regexp.MustCompile("(?ms)^!\\[(.*?)\\]\\((.*?)\\)$|^```(\\w*)\n(.*?)^```$")
	quotedOnPage = regexp.MustCompile("(?ms)^```go\n.*?^```$")
	function     = regexp.MustCompile(`(?ms)^func (\w+)\(s \*studio\) \{\n.*?^\}\n`)
)

//go:embed examples.go
var exampleSource string

// quote returns the page with each Go block replaced by its function's present source.
func quote(text string) (_ string, err error) {
	sources := map[string]string{}
	for _, match := range function.FindAllStringSubmatch(exampleSource, -1) {
		sources[match[1]] = match[0]
	}
	return quotedOnPage.ReplaceAllStringFunc(text, func(old string) string {
		match := function.FindStringSubmatch(old)
		if match == nil || examples[match[1]] == nil {
			err = fmt.Errorf("%s: a Go block is not one of the examples in examples.go: %.60q", pagePath, old)
			return old
		}
		return "```go\n" + sources[match[1]] + "```"
	}), err
}

// parsePage reads what quote returned.
func parsePage(text string) (*page, error) {
	p := &page{}
	for _, at := range pageItem.FindAllStringSubmatchIndex(text, -1) {
		group := func(n int) string { return text[max(at[2*n], 0):max(at[2*n+1], 0)] }
		line, language, b := 1+strings.Count(text[:at[0]], "\n"), group(3), block{text: group(4)}
		switch {
		case group(2) != "":
			pic := picture{path: group(2), line: line}
			for row := range strings.SplitSeq(group(1), "; ") {
				pic.rows = append(pic.rows, strings.Split(row, ", "))
			}
			p.pictures = append(p.pictures, pic)
			continue
		case language == "sh" && len(p.pictures) == 0:
			p.prelude += b.text
			continue
		case language == "go" && len(p.pictures) > 0:
			b.example = function.FindStringSubmatch(b.text)[1]
		case language != "sh":
			return nil, fmt.Errorf("%s:%d: a block must be sh, or go after a picture", pagePath, line)
		}
		last := &p.pictures[len(p.pictures)-1]
		last.blocks = append(last.blocks, b)
	}
	return p, nil
}

// choose returns the pictures with the given names, or all if there are none.
func (p *page) choose(names []string) (chosen []picture, err error) {
	if len(names) == 0 {
		return p.pictures, nil
	}
	for _, name := range names {
		i := slices.IndexFunc(p.pictures, func(pic picture) bool { return path.Base(pic.path) == name+path.Ext(pic.path) })
		if i < 0 {
			return nil, fmt.Errorf("%s has no picture named %q", pagePath, name)
		}
		chosen = append(chosen, p.pictures[i])
	}
	return chosen, nil
}
