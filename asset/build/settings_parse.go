package build

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/relief/relief/asset/internal/text"
)

// settingsParser walks the syntax of a settings file, since only that knows
// each key's line.
type settingsParser struct {
	settings
	checkFlag func(command Command, name, value string) error
	data      []byte
	// line is that of the last key, which starts at offset.
	line, offset int
}

func parseSettings(file string, data []byte, checkFlag func(Command, string, string) error) (settings, error) {
	data, err := text.Decode(data)
	if err != nil {
		return settings{}, fmt.Errorf("%s: %w", file, err)
	}
	p := settingsParser{settings: settings{file: file, defaults: commandFlags{}}, checkFlag: checkFlag, data: data, line: 1}
	if err := p.document(); err != nil {
		return settings{}, fmt.Errorf("%s:%d: %w", file, p.line, err)
	}
	// Decoding comes second, since it is slow on a file of many unknown keys.
	if err := checkSyntax(file, data); err != nil {
		return settings{}, err
	}
	for _, r := range p.rules {
		if len(r.patterns) == 0 {
			return settings{}, fmt.Errorf(`%s:%d: this rule must say which files it is for, as in match = "*.png"`, file, r.line)
		}
	}
	return p.settings, nil
}

// checkSyntax finds what the walk passes over: broken TOML, and keys that are given twice.
func checkSyntax(file string, data []byte) error {
	err := toml.Unmarshal(data, new(map[string]any))
	if err == nil {
		return nil
	}
	cause := strings.TrimPrefix(err.Error(), "toml: ")
	if decoding := new(toml.DecodeError); errors.As(err, &decoding) {
		// Quoted, the line shows what the eye misses, such as a no-break space.
		line, _ := decoding.Position()
		if lines := strings.Split(string(data), "\n"); line >= 1 && line <= len(lines) {
			return fmt.Errorf("%s:%d: %s, in %s", file, line, cause, text.Quote(lines[line-1]))
		}
	}
	return fmt.Errorf("%s: %s", file, cause)
}

// document reads as far as the syntax is sound.
func (p *settingsParser) document() (err error) {
	var syntax unstable.Parser
	var table []string
	for syntax.Reset(p.data); err == nil && syntax.NextExpression(); {
		switch node := syntax.Expression(); node.Kind {
		case unstable.KeyValue:
			err = p.value(p.key(table, node), node.Value())
		case unstable.Table:
			table = p.key(nil, node)
			err = p.table(table)
		case unstable.ArrayTable:
			if table = p.key(nil, node); !slices.Equal(table, []string{"rule"}) {
				return fmt.Errorf("unknown list %s: only [[rule]] has double brackets", text.Quote(strings.Join(table, ".")))
			}
			p.startRule()
		}
	}
	return err
}

// key returns a node's key within a table, and moves on to its line.
func (p *settingsParser) key(table []string, node *unstable.Node) []string {
	key := slices.Clone(table)
	for parts := node.Key(); parts.Next(); {
		key = append(key, string(parts.Node().Data))
		offset := max(int(parts.Node().Raw.Offset), p.offset)
		p.line, p.offset = p.line+bytes.Count(p.data[p.offset:offset], []byte("\n")), offset
	}
	return key
}

func (p *settingsParser) startRule() {
	p.rules = append(p.rules, rule{line: p.line, flags: commandFlags{}})
}

var errLoneRule = errors.New("start each rule with [[rule]]")

// flagsAt returns the flags that a key leads into, and the rest of the key.
func (p *settingsParser) flagsAt(key []string) (flags commandFlags, command Command, rest []string, err error) {
	flags, others := p.defaults, "rule"
	if key[0] == "rule" {
		if len(key) == 1 || len(p.rules) == 0 {
			return nil, "", nil, errLoneRule
		}
		flags, others, key = p.rules[len(p.rules)-1].flags, "match, command", key[1:]
	}
	if command = Command(key[0]); outputExtension[command] == "" {
		return nil, "", nil, fmt.Errorf("unknown key %s: use %s, texture, env or model", text.Quote(key[0]), others)
	}
	return flags, command, key[1:], nil
}

func (p *settingsParser) table(key []string) error {
	_, command, rest, err := p.flagsAt(key)
	if len(rest) > 0 {
		return fmt.Errorf("unknown table %s: %s holds only flags", text.Quote(rest[0]), command)
	}
	return err
}

func (p *settingsParser) value(key []string, node *unstable.Node) error {
	inRule := len(key) == 2 && key[0] == "rule" && len(p.rules) > 0
	switch {
	case inRule && key[1] == "match":
		return p.match(node)
	case inRule && key[1] == "command":
		return p.setCommand(node)
	case node.Kind == unstable.InlineTable:
		if err := p.table(key); err != nil {
			return err
		}
		for entries := node.Children(); entries.Next(); {
			if err := p.value(p.key(key, entries.Node()), entries.Node().Value()); err != nil {
				return err
			}
		}
		return nil
	}
	return p.flag(key, node)
}

func (p *settingsParser) match(node *unstable.Node) error {
	if node.Kind == unstable.Array {
		for items := node.Children(); items.Next(); {
			if err := p.match(items.Node()); err != nil {
				return err
			}
		}
		return nil
	}
	if node.Kind != unstable.String {
		return errors.New("match must be a pattern in quotes, or a list of them")
	}
	pattern, err := parsePattern(string(node.Data))
	if err != nil {
		return fmt.Errorf("pattern %s: %w", text.Quote(string(node.Data)), err)
	}
	r := &p.rules[len(p.rules)-1]
	r.patterns = append(r.patterns, pattern)
	return nil
}

func (p *settingsParser) setCommand(node *unstable.Node) error {
	command := Command(node.Data)
	if node.Kind != unstable.String || !slices.Contains([]Command{Texture, Environment, Model, copyFile, skipFile}, command) {
		return errors.New(`command must be "texture", "env", "model", "copy" or "skip"`)
	}
	p.rules[len(p.rules)-1].command = command
	return nil
}

func (p *settingsParser) flag(key []string, node *unstable.Node) error {
	flags, command, rest, err := p.flagsAt(key)
	if err != nil {
		return err
	}
	if len(rest) != 1 {
		return fmt.Errorf("%s must be a table of flags, as in %s.zstd = true", command, command)
	}
	value := string(node.Data)
	switch node.Kind {
	case unstable.String, unstable.Bool:
	case unstable.Integer, unstable.Float:
		value = strings.ReplaceAll(value, "_", "")
	default:
		return fmt.Errorf("%s must be a word in quotes, a number, true or false", text.Quote(rest[0]))
	}
	if err := p.checkFlag(command, rest[0], value); err != nil {
		return err
	}
	if flags[command] == nil {
		flags[command] = map[string]string{}
	}
	flags[command][rest[0]] = value
	return nil
}
