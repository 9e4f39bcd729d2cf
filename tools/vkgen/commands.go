package main

import (
	"strings"
)

// table is one of the three types whose methods are the commands.
type table struct {
	typeName, receiver, prefix string
}

var (
	loaderTable   = table{"Loader", "l", "loader"}
	instanceTable = table{"InstanceCommands", "i", "instance"}
	deviceTable   = table{"DeviceCommands", "d", "device"}
)

// table returns the table that a command belongs to, by its first parameter.
func (c *boundCommand) table() table {
	switch c.Proto.Name {
	case "vkGetInstanceProcAddr":
		return loaderTable
	case "vkGetDeviceProcAddr":
		return instanceTable
	}
	switch c.Params[0].Type {
	case "VkInstance", "VkPhysicalDevice":
		return instanceTable
	case "VkDevice", "VkQueue", "VkCommandBuffer":
		return deviceTable
	}
	return loaderTable
}

func (b *binding) writeTable(s *source, t table) {
	var commands []*boundCommand
	for _, c := range b.commands {
		if c.table() == t {
			commands = append(commands, c)
		}
	}
	s.line("import \"unsafe\"\n")
	s.line("var %sEntryPoints = []entryPoint{", t.prefix)
	for _, c := range commands {
		s.text("{name: %q", c.Proto.Name)
		if c.aliases != nil {
			s.text(", aliases: %#v", c.aliases)
		}
		if c.ofInstanceExtension && t == deviceTable {
			s.WriteString(", ofInstanceExtension: true")
		}
		s.line("},")
	}
	s.line("}\n")
	for index, c := range commands {
		b.writeCommand(s, t, index, c)
	}
}

func (b *binding) writeCommand(s *source, t table, index int, c *boundCommand) {
	name := goName(c.Proto.Name)
	params := make([]string, len(c.Params))
	for i, p := range c.Params {
		pointer := ""
		if p.dimensions() != nil {
			pointer = "*" // C passes an array by its address
		}
		params[i] = paramName(p.Name) + " " + pointer + b.goType(p)
	}
	call := b.callExpression(s, c)
	s.line("// %s calls %s.", name, strings.Join(append([]string{c.Proto.Name}, c.aliases...), ", or else "))
	s.text("func (%s *%s) %s(%s) ", t.receiver, t.typeName, name, strings.Join(params, ", "))
	switch c.Proto.Type {
	case "void":
		s.line("{\nif fn := %s.voidCommand(%d); fn != 0 {\n%s\n}", t.receiver, index, call)
	case "VkResult":
		s.line("error {\nfn, err := %s.command(%d)\nif err != nil {\nreturn err\n}", t.receiver, index)
		s.line("return Result(%s).err()", call)
	default:
		result := b.goType(&c.Proto)
		s.line("(%s, error) {\nfn, err := %s.command(%d)\nif err != nil {\nreturn 0, err\n}", result, t.receiver, index)
		s.line("return %s(%s), nil", result, call)
	}
	s.line("}\n")
}

// callExpression returns the call of the entry point fn, through one of
// package vk's helpers. Those have fixed lengths, so it is padded with zeros.
func (b *binding) callExpression(s *source, c *boundCommand) string {
	var args []string
	floats := 0
	for _, p := range c.Params {
		name := paramName(p.Name)
		switch {
		case b.goType(p) == "unsafe.Pointer":
			args = append(args, "uintptr("+name+")")
		case p.pointers() > 0 || p.dimensions() != nil:
			args = append(args, "uintptr(unsafe.Pointer("+name+"))")
		case p.Type == "float":
			args = append(args, name)
			floats++
		default:
			args = append(args, "uintptr("+name+")")
		}
	}
	b.checkStackArguments(s, c)
	helper, length := "call11", 11
	switch {
	case floats > 0:
		helper, length = "callFloats", 4
		if floats != len(args)-1 || c.Params[0].Type != "VkCommandBuffer" {
			s.fail("%s mixes floats with other arguments, which callFloats cannot pass", c.Proto.Name)
		}
	case len(args) <= 6:
		helper, length = "call6", 6
	}
	if len(args) > length {
		s.fail("%s has more arguments than %s can pass", c.Proto.Name, helper)
		return ""
	}
	return helper + "(fn, " + strings.Join(args, ", ") + strings.Repeat(", 0", length-len(args)) + ")"
}

// checkStackArguments refuses a command that would be called wrongly on
// Apple's arm64. There the arguments past the eighth are packed by size,
// whereas we give each 8 bytes; the two agree unless narrow ones are adjacent.
func (b *binding) checkStackArguments(s *source, c *boundCommand) {
	const registers = 8
	for i := registers + 1; i < len(c.Params); i++ {
		if !b.isWide(c.Params[i-1]) && !b.isWide(c.Params[i]) {
			s.fail("%s has two narrow arguments in a row on the stack", c.Proto.Name)
		}
	}
}
