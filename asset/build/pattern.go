package build

import (
	"errors"
	"path"
	"slices"
	"strings"
)

// pattern picks files as a line of .gitignore does, but in any letter case. It
// has an element for each folder.
type pattern []string

const anyFolders = "**"

func parsePattern(text string) (pattern, error) {
	if strings.Contains(text, `\`) {
		return nil, errors.New(`it has a backslash: separate folders with "/"`)
	}
	text = strings.TrimSuffix(strings.ReplaceAll(fold(text), "[!", "[^"), "/")
	if !strings.Contains(text, "/") {
		text = anyFolders + "/" + text
	}
	p := pattern(strings.Split(strings.TrimPrefix(strings.TrimPrefix(text, "./"), "/"), "/"))
	for _, part := range p {
		if part == "" || part == "." || part == ".." {
			return nil, errors.New("it must be a path inside the source folder")
		}
		if _, err := path.Match(part, ""); err != nil {
			return nil, errors.New("it has a broken [...]")
		}
	}
	return p, nil
}

// matches reports whether p matches a file, or a folder that it is in.
func (p pattern) matches(n name) bool {
	parts := strings.Split(fold(string(n)), "/")
	// reached[i] says that the pattern so far can match the first i parts.
	reached := make([]bool, len(parts)+1)
	reached[0] = true
	for _, element := range p {
		if element == anyFolders {
			for i := range parts {
				reached[i+1] = reached[i+1] || reached[i]
			}
			continue
		}
		for i, part := range slices.Backward(parts) {
			if reached[i+1] = reached[i]; reached[i] {
				reached[i+1], _ = path.Match(element, part) // The element was checked.
			}
		}
		reached[0] = false
	}
	return slices.Contains(reached, true)
}
