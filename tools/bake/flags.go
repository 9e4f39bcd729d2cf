package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// wantFiles accepts exactly the named arguments, as in wantFiles("IMAGE").
func wantFiles(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usagef("%s is missing", names[len(args)])
		case len(args) > len(names):
			return usagef("%q is one argument too many", args[len(names)])
		}
		return nil
	}
}

// either returns words as "a, b or c".
func either(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}

// choice is a value that a flag can take, and the word for it.
type choice[T comparable] struct {
	word  string
	value T
}

// named returns values as choices, each under the word that its String method gives.
func named[T interface {
	comparable
	fmt.Stringer
}](values ...T) []choice[T] {
	choices := make([]choice[T], len(values))
	for i, value := range values {
		choices[i] = choice[T]{value.String(), value}
	}
	return choices
}

// addChoiceFlag adds a flag that sets target to one of the choices. The help
// lists them, and the shell completes them. Target's value is the default.
func addChoiceFlag[T comparable](cmd *cobra.Command, target *T, name, usage string, choices []choice[T]) {
	value := &choiceValue[T]{target, choices}
	cmd.Flags().Var(value, name, usage+": "+either(value.words()))
	// Cobra keeps completions in a global table for ever, and "bake build" makes commands by the thousand.
	if completing {
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(value.words(), cobra.ShellCompDirectiveNoFileComp)) // The flag is new.
	}
}

// completing says that a shell has run this process to complete a command line.
var completing = len(os.Args) > 1 && strings.HasPrefix(os.Args[1], cobra.ShellCompRequestCmd)

type choiceValue[T comparable] struct {
	target  *T
	choices []choice[T]
}

func (v *choiceValue[T]) words() (words []string) {
	for _, c := range v.choices {
		words = append(words, c.word)
	}
	return words
}

func (v *choiceValue[T]) Type() string { return "word" }

func (v *choiceValue[T]) String() string {
	for _, c := range v.choices {
		if c.value == *v.target {
			return c.word
		}
	}
	return ""
}

func (v *choiceValue[T]) Set(word string) error {
	for _, c := range v.choices {
		if strings.EqualFold(c.word, word) {
			*v.target = c.value
			return nil
		}
	}
	return fmt.Errorf("choose %s", either(v.words()))
}

// positive returns a flag value for a whole number from 1 up.
func positive(target *int) pflag.Value { return (*positiveInt)(target) }

type positiveInt int

func (n *positiveInt) Type() string   { return "int" }
func (n *positiveInt) String() string { return strconv.Itoa(int(*n)) }

func (n *positiveInt) Set(text string) error {
	value, err := strconv.Atoi(text)
	if err != nil || value < 1 {
		return errors.New("give a whole number from 1 up")
	}
	*n = positiveInt(value)
	return nil
}

// byteCount is a flag value such as 4096, 64K, 512M or 8G, in powers of 1,024.
type byteCount int64

const byteUnits = "KMGT"

func (n *byteCount) Type() string { return "size" }

func (n *byteCount) String() string {
	count, unit := int64(*n), ""
	for i := 0; i < len(byteUnits) && count >= 1024 && count%1024 == 0; i++ {
		count, unit = count/1024, byteUnits[i:i+1]
	}
	return strconv.FormatInt(count, 10) + unit
}

func (n *byteCount) Set(text string) error {
	digits, shift := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I"), 0
	if digits != "" {
		if unit := strings.IndexByte(byteUnits, digits[len(digits)-1]); unit >= 0 {
			digits, shift = digits[:len(digits)-1], 10*(unit+1)
		}
	}
	count, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || count < 1 || count > math.MaxInt64>>shift {
		return errors.New("give a size such as 4096, 512M or 8G")
	}
	*n = byteCount(count << shift)
	return nil
}
