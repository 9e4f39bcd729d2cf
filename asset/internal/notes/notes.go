// Package notes gathers a reader's warnings, or what a writer must leave out.
package notes

import (
	"fmt"
	"reflect"
	"slices"
)

// most is how many notes are worth a person's reading.
const most = 50

// List is a list of notes, each different from the others.
type List []string

// Addf adds a note, unless it is there already.
func (l *List) Addf(format string, args ...any) {
	if len(*l) > most {
		return
	}
	note := fmt.Sprintf(format, args...)
	if slices.Contains(*l, note) {
		return
	}
	if len(*l) == most {
		note = "and more"
	}
	*l = append(*l, note)
}

// AddFields adds a note for each exported field of a struct that is set and is
// not among those that a format holds. A field that is added to the struct
// later is thus never dropped in silence.
func (l *List) AddFields(owner string, structure any, held ...string) {
	for field, value := range reflect.Indirect(reflect.ValueOf(structure)).Fields() {
		empty := value.IsZero() || (value.Kind() == reflect.Slice || value.Kind() == reflect.Map) && value.Len() == 0
		if field.IsExported() && !empty && !slices.Contains(held, field.Name) {
			l.Addf("%s's %s", owner, field.Name)
		}
	}
}
