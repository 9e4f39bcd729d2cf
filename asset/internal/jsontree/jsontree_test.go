package jsontree

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"
	"unicode/utf8"
)

func parse(t *testing.T, text string) *Value {
	t.Helper()
	v, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestEditsLeaveTheRestAlone(t *testing.T) {
	v := parse(t, `{"z": 1.2300000000000000001, "a": {"b": {"c": 1}}, "list": [1e0, "\\\"]"], "\u0078": null}`)
	if v.Get("list").Items()[0].Int(0) != 1 || v.Get("list").Items()[1].Text() != `\"]` || v.Get("x") != nil {
		t.Error("a value is misread")
	}
	v.Get("a", "b").Delete("c")
	v.Get("a").DeleteEmpty("b")
	v.DeleteEmpty("a")
	v.DeleteEmpty("z")
	v.Append("list", 3)
	v.Ensure("x", "y").Set("n", v.Get("z"))
	const want = `{"z":1.2300000000000000001,"list":[1e0,"\\\"]",3],"x":{"y":{"n":1.2300000000000000001}}}`
	if got, _ := v.MarshalJSON(); string(got) != want {
		t.Errorf("got %s", got)
	}
}

func TestErrorsNameThePlace(t *testing.T) {
	err := func() (err error) {
		defer Catch(&err)
		parse(t, `{"nodes": [{}, {"mesh": -1}]}`).Find("nodes/*/mesh")[0].Int(0)
		return nil
	}()
	if err == nil || err.Error() != `nodes[1].mesh: must be a whole number from 0 to 2^40, not "-1"` {
		t.Errorf("got %v", err)
	}
	if _, err := Parse([]byte("{\n \"a\": NaN}")); err == nil || !bytes.HasPrefix([]byte(err.Error()), []byte("line 2, column 7:")) {
		t.Errorf("got %v", err)
	}
}

// FuzzParse holds a document that is split all through against encoding/json.
func FuzzParse(f *testing.F) {
	f.Add([]byte(` {"a" : [1, 2.5e3 , {"b\"":"\\"}, [ ], null], "c":{ }, "d":true } `))
	var splitAll func(*Value, int)
	splitAll = func(v *Value, depth int) {
		for _, child := range v.Children() {
			if depth < 50 {
				splitAll(child, depth+1)
			}
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var want, got any
		v, err := Parse(data)
		if err != nil || !utf8.Valid(data) || json.Unmarshal(data, &want) != nil {
			return
		}
		splitAll(v, 0)
		text, _ := v.MarshalJSON()
		if err := json.Unmarshal(text, &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s became %s", data, text)
		}
	})
}
