package main

import (
	"slices"
	"strings"
)

// cValues spells the C expressions among the API constants in Go.
var cValues = strings.NewReplacer(
	"(~0ULL)", "1<<64 - 1",
	"(~0U)", "1<<32 - 1",
	"(~1U)", "1<<32 - 2",
	"(~2U)", "1<<32 - 3",
	".0F", ".0",
	"ULL", "",
)

// constant is an enumerant in Go's spelling.
type constant struct {
	cName, name, value string
	alias              bool
}

// constants returns the enumerants of a type. An alias is kept only if it
// has a name of its own once the vendor's suffix is gone.
func (b *binding) constants(group string) []constant {
	var list []constant
	has := func(name string) bool {
		return slices.ContainsFunc(list, func(c constant) bool { return c.name == name })
	}
	for _, e := range b.enums[group] {
		c := constant{cName: e.Name, name: constName(e.Name), value: cValues.Replace(e.Value)}
		if e.BitPos != "" {
			c.value = "1 << " + e.BitPos
		}
		if e.Alias == "" && e.API.vulkan() && !has(c.name) {
			list = append(list, c)
		}
	}
	for _, e := range b.enums[group] {
		if e.Alias == "" || !e.API.vulkan() || e.Deprecated != "" || strings.Contains(e.Comment, "Backwards-compatible") {
			continue
		}
		if name, target := constName(e.Name), constName(e.Alias); !has(name) && has(target) {
			list = append(list, constant{cName: e.Name, name: name, value: target, alias: true})
		}
	}
	return list
}

func (b *binding) writeConstants(s *source) {
	// An extension's revision changes with the registry, and an exported value must not.
	list := slices.DeleteFunc(b.constants(apiConstants), func(c constant) bool { return strings.HasSuffix(c.cName, "_SPEC_VERSION") })
	s.line("// Sizes, special values, and the names of extensions.")
	writeConstBlock(s, "", list)
}

func writeConstBlock(s *source, typeName string, list []constant) {
	s.line("const (")
	for _, c := range list {
		s.line("%s %s = %s", c.name, typeName, c.value)
	}
	s.line(")\n")
}

// plainEnums returns the enumerations that are not sets of bits.
func (b *binding) plainEnums() []*typeDef {
	return slices.DeleteFunc(b.typesOf("enum"), func(t *typeDef) bool { return strings.Contains(t.name(), "FlagBits") })
}

func (b *binding) writeEnums(s *source) {
	for _, t := range b.plainEnums() {
		name := goName(t.name())
		s.line("// %s is %s.\ntype %[1]s int32\n", name, t.name())
		s.line("// The values of [%s].", name)
		writeConstBlock(s, name, b.constants(t.name()))
	}
}

func (b *binding) writeStrings(s *source) {
	s.line("import \"strconv\"\n")
	for _, t := range b.plainEnums() {
		s.line("// String returns the value's name in the specification.")
		s.line("func (v %s) String() string {\nswitch v {", goName(t.name()))
		for _, c := range b.constants(t.name()) {
			if !c.alias {
				s.line("case %s:\nreturn %q", c.name, c.cName)
			}
		}
		s.line("}\nreturn \"%s(\" + strconv.Itoa(int(v)) + \")\"\n}\n", t.name())
	}
	s.line("// err returns nil for Success, and otherwise r. Boxing a constant does not allocate.")
	s.line("func (r Result) err() error {\nswitch r {\ncase Success:\nreturn nil")
	for _, c := range b.constants("VkResult") {
		if !c.alias && c.name != "Success" {
			s.line("case %s:\nreturn %[1]s", c.name)
		}
	}
	s.line("}\nreturn r\n}")
}

func (b *binding) writeFlags(s *source) {
	for _, t := range b.typesOf("bitmask") {
		name, base := goName(t.name()), "uint32"
		if t.Base == "VkFlags64" {
			base = "uint64"
		}
		s.line("// %s is %s.\ntype %[1]s %[3]s\n", name, t.name(), base)
		if t.bits() == "" {
			continue
		}
		s.line("// %s is %s: one bit of [%s].\ntype %[1]s = %[3]s\n", goName(t.bits()), t.bits(), name)
		if bits := b.constants(t.bits()); bits != nil {
			s.line("// The bits of [%s].", name)
			writeConstBlock(s, name, bits)
		}
	}
}
