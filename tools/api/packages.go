package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
)

// describePackages lists what the module's public packages export, as the compiler sees it.
func describePackages(dir string) ([]string, error) {
	const format = "{{.ImportPath}}\t{{.Export}}\t{{if and (not .DepOnly) (ne .Name `main`)}}{{.Module.Path}}{{end}}"
	listing, err := output(dir, "go", "list", "-export", "-deps", "-f", format, "./...")
	if err != nil {
		return nil, err
	}
	d := describer{seen: map[*types.TypeName]bool{}}
	exports := map[string]string{}
	var public []string
	for line := range strings.Lines(listing) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		exports[fields[0]] = fields[1]
		if fields[2] != "" && fields[1] != "" && !isInternal(fields[0]) {
			d.module, public = fields[2]+"/", append(public, fields[0])
		}
	}
	imports := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for _, path := range public {
		pkg, err := imports.Import(path)
		if err != nil {
			return nil, err
		}
		d.pkg = pkg
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				d.object(pkg.Scope().Lookup(name))
			}
		}
	}
	return d.lines, nil
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// describer writes one line for each thing that a user's code can rely on.
type describer struct {
	module string
	pkg    *types.Package
	seen   map[*types.TypeName]bool
	lines  []string
}

func (d *describer) add(format string, args ...any) {
	d.lines = append(d.lines, "package "+strings.TrimPrefix(d.pkg.Path(), d.module)+": "+fmt.Sprintf(format, args...))
}

func (d *describer) object(object types.Object) {
	switch o := object.(type) {
	case *types.Const:
		d.add("const %s %s = %s", o.Name(), d.spell(o.Type()), o.Val().ExactString())
	case *types.Var:
		d.add("var %s %s", o.Name(), d.spell(o.Type()))
	case *types.Func:
		d.add("func %s%s%s", o.Name(), d.typeParameters(o.Signature().TypeParams()), d.signature(o.Signature()))
	case *types.TypeName:
		if named, ok := o.Type().(*types.Named); ok {
			d.named(named)
		} else {
			d.add("type %s = %s", o.Name(), d.spell(o.Type()))
		}
	}
}

func (d *describer) named(t *types.Named) {
	if d.seen[t.Obj()] {
		return
	}
	d.seen[t.Obj()] = true
	name := d.name(t.Obj())
	head := "type " + name + d.typeParameters(t.TypeParams())
	switch u := t.Underlying().(type) {
	case *types.Struct:
		d.add("%s struct", head)
		if types.Comparable(t) {
			d.add("%s struct, comparable", head)
		}
		d.fields(head, u)
	case *types.Interface:
		// All on one line: a new method would break those who implement it.
		d.add("%s %s", head, d.spell(u))
		return
	default:
		d.add("%s %s", head, d.spell(u))
	}
	onValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if method := selection.Obj(); method.Exported() {
			receiver := name
			if onValue.Lookup(nil, method.Name()) == nil {
				receiver = "*" + name
			}
			d.add("method (%s) %s%s", receiver, method.Name(), d.signature(selection.Type().(*types.Signature)))
		}
	}
}

// fields lists a struct's fields, with those promoted from hidden ones.
func (d *describer) fields(head string, s *types.Struct) {
	for field := range s.Fields() {
		if field.Exported() {
			d.add("%s struct, %s %s", head, field.Name(), d.spell(field.Type()))
		} else if inner, ok := field.Type().Underlying().(*types.Struct); ok && field.Embedded() {
			d.fields(head, inner)
		}
	}
}

func (d *describer) name(o *types.TypeName) string {
	if o.Pkg() == nil || o.Pkg() == d.pkg {
		return o.Name()
	}
	return strings.TrimPrefix(o.Pkg().Path(), d.module) + "." + o.Name()
}

// spell writes a type without the names of parameters, which are free to change.
// A hidden type that it meets is as good as exported, so it gets its lines too.
func (d *describer) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		o := t.Obj()
		if o.Pkg() != nil && strings.HasPrefix(o.Pkg().Path(), d.module) && (!o.Exported() || isInternal(o.Pkg().Path())) {
			d.named(t.Origin())
		}
		var arguments []string
		for argument := range t.TypeArgs().Types() {
			arguments = append(arguments, d.spell(argument))
		}
		return d.name(o) + bracketed(arguments)
	case *types.Pointer:
		return "*" + d.spell(t.Elem())
	case *types.Slice:
		return "[]" + d.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), d.spell(t.Elem()))
	case *types.Map:
		return "map[" + d.spell(t.Key()) + "]" + d.spell(t.Elem())
	case *types.Signature:
		return "func" + d.signature(t)
	case *types.Basic:
		return types.Typ[t.Kind()].String() // byte is uint8
	case *types.Interface:
		if t.IsMethodSet() {
			var methods []string
			for method := range t.Methods() {
				methods = append(methods, method.Name()+d.signature(method.Signature()))
			}
			return "interface{" + strings.Join(methods, "; ") + "}"
		}
	}
	return types.TypeString(t, (*types.Package).Name)
}

func (d *describer) signature(s *types.Signature) string {
	list := func(tuple *types.Tuple) (names []string) {
		for v := range tuple.Variables() {
			names = append(names, d.spell(v.Type()))
		}
		return names
	}
	parameters, results := list(s.Params()), list(s.Results())
	if last := len(parameters) - 1; s.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	text := "(" + strings.Join(parameters, ", ") + ")"
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}

func (d *describer) typeParameters(list *types.TypeParamList) string {
	var parameters []string
	for p := range list.TypeParams() {
		parameters = append(parameters, p.Obj().Name()+" "+d.spell(p.Constraint()))
	}
	return bracketed(parameters)
}

func bracketed(list []string) string {
	if list == nil {
		return ""
	}
	return "[" + strings.Join(list, ", ") + "]"
}
