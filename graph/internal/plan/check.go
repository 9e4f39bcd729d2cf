package plan

import (
	"fmt"
	"slices"
)

// check returns the first misuse in s.
func (s *Shape) check(byPass [][]int) error {
	writers := make([][]int, len(s.Images)) // The pass that made each version after 0.
	for pass, uses := range byPass {
		for n, index := range uses {
			u := s.Uses[index]
			problem := s.versionProblem(u, writers[u.Image])
			if slices.ContainsFunc(uses[:n], func(other int) bool {
				o := s.Uses[other]
				return o.Image == u.Image && (o.Kind != u.Kind || u.Kind.Writes())
			}) {
				problem = "it also uses that image in another way"
			}
			if problem == "" {
				problem = s.imageProblem(u)
			}
			if problem == "" && u.Kind >= Color && u.Kind <= Resolve {
				problem = s.attachmentProblem(u, uses[:n])
			}
			if problem != "" {
				return fmt.Errorf("pass %q %v %q, but %s", s.Passes[pass].Name, u.Kind, s.Images[u.Image].Desc.Name, problem)
			}
			if u.Kind.Writes() {
				writers[u.Image] = append(writers[u.Image], pass)
			}
		}
	}
	return nil
}

func (s *Shape) versionProblem(u Use, writers []int) string {
	switch {
	case u.Version < len(writers):
		return fmt.Sprintf("pass %q has since written it: use the handle that the write returned", s.Passes[writers[u.Version]].Name)
	case u.Version > len(writers):
		return "only a later pass writes that version"
	case u.Version == 0 && !u.Kind.Writes() && !s.Images[u.Image].Imported:
		return "nothing has written it"
	}
	return ""
}

func (s *Shape) imageProblem(u Use) string {
	image := s.Images[u.Image]
	switch usage := kinds[u.Kind].usage; {
	case u.Kind == Depth && !image.Desc.IsDepth():
		return "its format holds no depth"
	case (u.Kind == Color || u.Kind == Resolve) && image.Desc.IsDepth():
		return "its format holds depth"
	case u.Kind == Export && !image.Imported:
		return "only an imported image outlives the graph"
	case image.Imported && image.Desc.Usage&usage != usage:
		return "the image was not created for that usage"
	}
	return ""
}

// attachmentProblem holds an attachment against the earlier ones of its pass.
func (s *Shape) attachmentProblem(u Use, earlier []int) string {
	desc := s.Images[u.Image].Desc
	colors, resolvable := 0, false
	for _, index := range earlier {
		o := s.Uses[index]
		other := s.Images[o.Image].Desc
		switch {
		case o.Kind == Resolve:
			resolvable = false
		case o.Kind != Color && o.Kind != Depth:
		case u.Kind == Depth && o.Kind == Depth:
			return fmt.Sprintf("it already draws depth into %q", other.Name)
		case desc.Levels <= 1 && other.Levels <= 1 && (desc.Width != other.Width || desc.Height != other.Height):
			return fmt.Sprintf("that is %dx%d and %q is %dx%d", desc.Width, desc.Height, other.Name, other.Width, other.Height)
		case u.Kind != Resolve && max(desc.Samples, 1) != max(other.Samples, 1):
			return fmt.Sprintf("%q has another number of samples", other.Name)
		case o.Kind == Color:
			colors++
			resolvable = other.Samples > 1 && desc.Samples <= 1 && other.Format == desc.Format
		}
	}
	switch {
	case u.Kind == Resolve && !resolvable:
		return "a resolve needs a multisampled colour attachment before it, and an image of that format with one sample"
	case u.Kind == Color && colors == 4:
		return "it already has four colour attachments"
	}
	return ""
}
