// Package flags defines typed flags that check their values, show their defaults
// and complete in a shell, in titled groups.
package flags

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Kind says how text becomes a value.
type Kind[T any] struct {
	// Form stands for the value in the help.
	Form  string
	Parse func(text string) (T, error)
	// Words are offered by the shell. With Closed there are no others, and the help lists them.
	Words  []string
	Closed bool
	// Path lets the shell offer files.
	Path bool
}

// Map returns a kind that is written as k is, and whose values pass through convert.
func Map[T, U any](k Kind[T], convert func(T) U) Kind[U] {
	return Kind[U]{Form: k.Form, Words: k.Words, Closed: k.Closed, Path: k.Path, Parse: func(text string) (result U, err error) {
		value, err := k.Parse(text)
		if err != nil {
			return result, err
		}
		return convert(value), nil
	}}
}

// Optional returns k for a pointer, which stays nil if the flag is not given.
func Optional[T any](k Kind[T]) Kind[*T] { return Map(k, func(value T) *T { return &value }) }

// Or returns k with one more word, which stands for a value.
func (k Kind[T]) Or(word string, value T) Kind[T] {
	parse := k.Parse
	k.Form, k.Words = k.Form+"|"+word, append([]string{word}, k.Words...)
	k.Parse = func(text string) (T, error) {
		if strings.EqualFold(text, word) {
			return value, nil
		}
		parsed, err := parse(text)
		if err != nil {
			err = fmt.Errorf("%w, or %s", err, word)
		}
		return parsed, err
	}
	return k
}

// Named returns k with another form in the help.
func (k Kind[T]) Named(form string) Kind[T] {
	k.Form = form
	return k
}

// Group is flags that the help lists together.
type Group struct {
	*pflag.FlagSet
	title string
}

// NewGroup returns an empty group, which keeps its flags in the order of their definition.
func NewGroup(title string) Group {
	set := pflag.NewFlagSet(title, pflag.ContinueOnError)
	set.SortFlags = false
	return Group{set, title}
}

// Var defines a flag that sets target. The preset, unless it is empty, is its default as one would type it.
func Var[T any](g Group, target *T, name string, k Kind[T], preset, usage string) {
	v := define(g, name, k, usage, func(parsed T) { *target = parsed })
	if preset != "" {
		if err := v.Set(preset); err != nil {
			panic(fmt.Sprintf("the default of --%s: %v", name, err))
		}
		g.Lookup(name).DefValue = preset
	}
}

// List defines a flag that may be repeated, and appends to target.
func List[T any](g Group, target *[]T, name string, k Kind[T], usage string) {
	define(g, name, k, usage+"; may be repeated", func(parsed T) { *target = append(*target, parsed) })
}

func define[T any](g Group, name string, k Kind[T], usage string, store func(T)) *value {
	v := &value{form: k.Form, words: k.Words, path: k.Path, set: func(text string) error {
		parsed, err := k.Parse(text)
		if err == nil {
			store(parsed)
		}
		return err
	}}
	if k.Closed {
		usage += ": " + either(k.Words)
	}
	g.Var(v, name, usage)
	return v
}

// value is a Kind as pflag wants it.
type value struct {
	form, text string
	words      []string
	path       bool
	set        func(string) error
}

func (v *value) Type() string   { return v.form }
func (v *value) String() string { return v.text }
func (v *value) Set(text string) error {
	v.text = text
	return v.set(text)
}

// Given returns the name of one of the group's flags that the command line has, or "".
func (g Group) Given() (name string) {
	g.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && name == "" {
			name = flag.Name
		}
	})
	return name
}

// Attach gives a command the groups' flags and their completions, and returns their help.
func Attach(command *cobra.Command, groups ...Group) string {
	var help strings.Builder
	for _, g := range groups {
		command.Flags().AddFlagSet(g.FlagSet)
		help.WriteString("\n" + g.title + ":\n" + g.FlagUsagesWrapped(110))
		g.VisitAll(func(flag *pflag.Flag) {
			if v, ok := flag.Value.(*value); ok && !v.path {
				// This fails only for a flag that is unknown or has a completion already.
				_ = command.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(v.words, cobra.ShellCompDirectiveNoFileComp))
			}
		})
	}
	return help.String()
}
