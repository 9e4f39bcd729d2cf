package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// apiConstants is the registry's group for constants that have no type.
const apiConstants = "API Constants"

// binding is the part of the registry that package vk covers.
type binding struct {
	headerVersion string
	types         map[string]*typeDef
	used          map[string]bool
	enums         map[string][]*enum // by the name of their type
	commands      []*boundCommand
}

// boundCommand is a command with the ways to find its entry point.
type boundCommand struct {
	*command
	aliases             []string
	ofInstanceExtension bool
}

// selectBinding gathers the core versions, the extensions and all that they refer to.
func selectBinding(reg *registry) (*binding, error) {
	b := &binding{types: map[string]*typeDef{}, used: map[string]bool{}, enums: map[string][]*enum{}}
	for _, t := range reg.Types {
		b.types[t.name()] = t
	}
	header := b.types["VK_HEADER_VERSION"]
	if header == nil {
		return nil, fmt.Errorf("not a Vulkan registry: no VK_HEADER_VERSION")
	}
	words := strings.Fields(header.Text)
	b.headerVersion = words[len(words)-1]
	for _, g := range reg.Groups {
		b.enums[g.Name] = slices.Clone(g.Enums)
	}
	b.enums[apiConstants] = slices.DeleteFunc(b.enums[apiConstants], func(e *enum) bool {
		return e.Alias != "" || trimVendor(e.Name) != e.Name // of extensions that the binding lacks
	})
	features := slices.DeleteFunc(slices.Clone(reg.Features), func(f *feature) bool { return f.Number > coreVersion })
	for _, name := range extensions {
		i := slices.IndexFunc(reg.Extensions, func(f *feature) bool { return f.Name == name })
		if i < 0 {
			return nil, fmt.Errorf("no extension %s", name)
		}
		features = append(features, reg.Extensions[i])
	}
	for _, f := range features {
		for _, req := range f.Requires {
			if req.applies() {
				b.require(reg, f, req)
			}
		}
	}
	slices.SortFunc(b.commands, func(x, y *boundCommand) int { return cmp.Compare(x.Proto.Name, y.Proto.Name) })
	return b, nil
}

var featureName = regexp.MustCompile(`VK_\w+`)

// applies reports whether the binding has what a conditional block asks for:
// all the names of one of its comma-separated alternatives.
func (r *requirement) applies() bool {
	lacking := func(name string) bool {
		if version, ok := strings.CutPrefix(name, "VK_VERSION_"); ok {
			return strings.ReplaceAll(version, "_", ".") > coreVersion
		}
		return !slices.Contains(extensions, name)
	}
	for alternative := range strings.SplitSeq(r.Extension+r.Depends, ",") {
		if !slices.ContainsFunc(featureName.FindAllString(alternative, -1), lacking) {
			return r.API.vulkan()
		}
	}
	return false
}

func (b *binding) require(reg *registry, f *feature, req *requirement) {
	for _, t := range req.Types {
		b.useType(t.Name)
	}
	for _, e := range req.Enums {
		if e.Offset != nil {
			e.Value = extensionValue(f, e)
		}
		if e.Value+e.BitPos+e.Alias != "" {
			group := cmp.Or(e.Extends, apiConstants)
			b.enums[group] = append(b.enums[group], e)
		}
	}
	for _, c := range req.Commands {
		b.useCommand(reg, c.Name, f.Type == "instance")
	}
}

// extensionValue works out an enumerant in the block of 1000 that each extension owns.
func extensionValue(f *feature, e *enum) string {
	number := f.Number
	if e.ExtNumber != 0 {
		number = strconv.Itoa(e.ExtNumber)
	}
	n, _ := strconv.Atoi(number)
	return e.Dir + strconv.Itoa(1_000_000_000+(n-1)*1000+*e.Offset)
}

func (b *binding) useType(name string) {
	t := b.types[name]
	if t == nil || b.used[name] {
		return
	}
	if t.Alias != "" {
		b.useType(t.Alias)
		return
	}
	b.used[name] = true
	if t.Category == "bitmask" {
		b.useType(t.bits())
	}
	for _, m := range t.Members {
		b.useType(m.Type)
	}
}

func (b *binding) useCommand(reg *registry, name string, ofInstanceExtension bool) {
	i := slices.IndexFunc(reg.Commands, func(c *command) bool { return c.Proto.Name == name })
	if i < 0 || b.used[name] {
		return // an alias of a core command, or one seen before
	}
	b.used[name] = true
	c := &boundCommand{command: reg.Commands[i], ofInstanceExtension: ofInstanceExtension}
	for _, other := range reg.Commands {
		if other.Alias == name {
			c.aliases = append(c.aliases, other.Name)
		}
	}
	b.useType(c.Proto.Type)
	for _, p := range c.Params {
		b.useType(p.Type)
	}
	b.commands = append(b.commands, c)
}

// typesOf returns the used types of one category, by name.
func (b *binding) typesOf(category string) []*typeDef {
	var types []*typeDef
	for name, t := range b.types {
		if b.used[name] && t.Category == category {
			types = append(types, t)
		}
	}
	slices.SortFunc(types, func(x, y *typeDef) int { return cmp.Compare(x.name(), y.name()) })
	return types
}
