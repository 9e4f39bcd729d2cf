package plan

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/relief/relief/vk"
)

// Graphviz draws a shape and its plan: passes as boxes, dashed where they were
// culled, and each version of an image as an ellipse.
func Graphviz(s *Shape, p *Plan) string {
	var out strings.Builder
	out.WriteString("digraph frame {\n\trankdir=LR\n\tnode [fontname=\"sans-serif\"]\n\tedge [fontname=\"sans-serif\", fontsize=10]\n")
	actions, live := map[int]Action{}, map[int]bool{}
	for _, step := range p.Steps {
		for _, pass := range step.Passes {
			live[pass] = true
		}
		for _, a := range step.Actions {
			actions[a.Use] = a
		}
	}
	for i, pass := range s.Passes {
		style := "dashed"
		if live[i] {
			style = "filled"
		}
		fmt.Fprintf(&out, "\tp%d [shape=box, style=%s, fillcolor=orange, label=\"%s\"]\n", i, style, escape(pass.Name))
	}
	drawn := map[version]bool{}
	node := func(v version) string {
		id := fmt.Sprintf("i%dv%d", v.image, v.number)
		if !drawn[v] {
			drawn[v] = true
			fmt.Fprintf(&out, "\t%s [label=\"%s\"]\n", id, describe(s.Images[v.image], p.Lives[v.image], v.number))
		}
		return id
	}
	for i, u := range s.Uses {
		label := u.Kind.String()
		if a, ok := actions[i]; ok && (u.Kind == Color || u.Kind == Depth) {
			label = map[vk.AttachmentLoadOp]string{vk.AttachmentLoadOpLoad: "load", vk.AttachmentLoadOpClear: "clear", vk.AttachmentLoadOpDontCare: "overwrite"}[a.Load] +
				map[vk.AttachmentStoreOp]string{vk.AttachmentStoreOpStore: ", store", vk.AttachmentStoreOpDontCare: ", discard"}[a.Store]
		}
		if !u.Kind.Writes() {
			fmt.Fprintf(&out, "\t%s -> p%d [label=\"%s\"]\n", node(version{u.Image, u.Version}), u.Pass, label)
			continue
		}
		if s.needsEarlier(u) && u.Version > 0 {
			fmt.Fprintf(&out, "\t%s -> p%d\n", node(version{u.Image, u.Version}), u.Pass)
		}
		fmt.Fprintf(&out, "\tp%d -> %s [label=\"%s\", color=red]\n", u.Pass, node(version{u.Image, u.Version + 1}), label)
	}
	out.WriteString("}\n")
	return out.String()
}

func describe(image Image, life Life, number int) string {
	text := fmt.Sprintf(`%s v%d\n%dx%d`, escape(image.Desc.Name), number, image.Desc.Width, image.Desc.Height)
	if image.Desc.Samples > 1 {
		text += fmt.Sprintf(", %d samples", image.Desc.Samples)
	}
	switch {
	case image.Imported:
		text += `\nimported`
	case life.Need.Size > 0:
		text += fmt.Sprintf(`\n%d KiB at %d`, life.Need.Size>>10, life.Offset>>10)
	}
	return text
}

// escape keeps a name plain text inside a quoted label.
func escape(name string) string {
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, name))
}
