package main

import "strings"

// unionStorage is the Go type under each union: its size and alignment in C,
// which package vk's layout test confirms.
var unionStorage = map[string]string{
	"VkClearColorValue": "[4]uint32",
	"VkClearValue":      "[4]uint32",
}

func (b *binding) writeHandles(s *source) {
	for _, t := range b.typesOf("basetype") {
		if !strings.HasPrefix(t.name(), "VkFlags") {
			s.line("// %s is %s.\ntype %[1]s %[3]s\n", goName(t.name()), t.name(), scalars[t.Base])
		}
	}
	for _, t := range b.typesOf("handle") {
		base := "uint64"
		if t.Base == "VK_DEFINE_HANDLE" {
			base = "uintptr"
		}
		s.line("// %s is the handle %s. Zero is the null handle.\ntype %[1]s %[3]s\n", goName(t.name()), t.name(), base)
	}
}

func (b *binding) writeStructs(s *source) {
	s.line("import \"unsafe\"\n")
	for _, t := range b.typesOf("struct") {
		b.writeStruct(s, t)
	}
	for _, t := range b.typesOf("union") {
		b.writeUnion(s, t)
	}
}

func (b *binding) writeStruct(s *source, t *typeDef) {
	s.line("// %s is %s.", goName(t.name()), t.name())
	var hosts []string
	for host := range strings.SplitSeq(t.Extends, ",") {
		if b.used[host] {
			hosts = append(hosts, "["+goName(host)+"]")
		}
	}
	if hosts != nil {
		s.line("// It goes in the PNext chain of %s.", strings.Join(hosts, " or "))
	}
	s.line("type %s struct {", goName(t.name()))
	for _, m := range t.Members {
		if strings.Contains(m.Text, ":") {
			s.fail("%s.%s is a bit field, which Go cannot lay out", t.name(), m.Name)
		}
		s.line("%s %s%s", exported(m.Name), b.goType(m), fieldComment(m))
	}
	s.line("}\n")
}

// fieldComment says what a field's Go type cannot: its one value, or its length.
func fieldComment(m *decl) string {
	length, _, _ := strings.Cut(m.Len, ",")
	switch {
	case m.Values != "":
		return " // " + constName(m.Values)
	case length == "null-terminated":
		return " // ends with a zero byte"
	case length == "" || strings.HasPrefix(length, "latexmath"):
		return ""
	case m.Type == "void":
		return " // " + exported(length) + " bytes"
	}
	return " // " + exported(length) + " elements"
}

func (b *binding) writeUnion(s *source, t *typeDef) {
	name, storage := goName(t.name()), unionStorage[t.name()]
	if storage == "" {
		s.fail("union %s needs an entry in unionStorage", t.name())
	}
	s.line("// %s is the union %s. Fill it with one of its setters.\ntype %[1]s %[3]s\n", name, t.name(), storage)
	for _, m := range t.Members {
		s.line("// Set%s stores the member %s.", exported(m.Name), m.Name)
		s.line("func (u *%s) Set%s(v %s) { *(*%[3]s)(unsafe.Pointer(u)) = v }\n", name, exported(m.Name), b.goType(m))
	}
}

// writeLayoutList lists all structs and constants by their C names, for the
// test that holds them against the C headers.
func (b *binding) writeLayoutList(s *source) {
	s.line("import \"reflect\"\n")
	s.line("var typesByCName = map[string]reflect.Type{")
	for _, category := range []string{"struct", "union", "handle", "bitmask", "enum"} {
		for _, t := range b.typesOf(category) {
			s.line("%q: reflect.TypeFor[%s](),", t.name(), goName(t.name()))
		}
	}
	s.line("}\n\nvar valuesByCName = map[string]int64{")
	for _, t := range b.typesOf("enum") {
		for _, c := range b.constants(t.name()) {
			s.line("%q: int64(%s),", c.cName, c.name)
		}
	}
	s.line("}")
}
