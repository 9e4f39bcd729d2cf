package vk

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/relief/relief/internal/need"
)

// The C compiler judges every size, alignment, offset and enumerant.
func TestLayoutsMatchTheCHeaders(t *testing.T) {
	gcc := need.Tool(t, "gcc")
	need.File(t, "/usr/include/vulkan/vulkan.h")
	var c strings.Builder
	c.WriteString("#define VK_ENABLE_BETA_EXTENSIONS\n#include <stdio.h>\n#include <vulkan/vulkan.h>\n")
	c.WriteString(`static void check(const char *what, long long c, long long go) {
		if (c != go) printf("%s is %lld in C, but %lld in Go\n", what, c, go);
	}
	int main(void) {
	`)
	assert := func(expression string, want int64) {
		fmt.Fprintf(&c, "check(%q, %[1]s, %dLL);\n", expression, want)
	}
	for name, typ := range typesByCName {
		assert("sizeof("+name+")", int64(typ.Size()))
		assert("_Alignof("+name+")", int64(typ.Align()))
		if typ.Kind() != reflect.Struct {
			continue
		}
		for field := range typ.Fields() {
			member := strings.ToLower(field.Name[:1]) + field.Name[1:]
			assert("offsetof("+name+", "+member+")", int64(field.Offset))
			assert("sizeof((("+name+"*)0)->"+member+")", int64(field.Type.Size()))
		}
	}
	for name, value := range valuesByCName {
		assert(name, value)
	}
	assert("VK_API_VERSION_1_3", ApiVersion13)
	assert("VK_MAKE_API_VERSION(0, 1, 2, 193)", int64(MakeVersion(1, 2, 193)))
	assert("VK_QUEUE_FAMILY_EXTERNAL", QueueFamilyExternal)
	assert("VK_REMAINING_MIP_LEVELS", RemainingMipLevels)
	assert("VK_WHOLE_SIZE / 2", WholeSize/2)
	c.WriteString("}\n")

	program := filepath.Join(t.TempDir(), "layout")
	compile := exec.Command(gcc, "-x", "c", "-o", program, "-")
	compile.Stdin = strings.NewReader(c.String())
	for _, command := range []*exec.Cmd{compile, exec.Command(program)} {
		if out, err := command.CombinedOutput(); err != nil || len(out) > 0 {
			t.Fatalf("%v\n%.4000s", err, out)
		}
	}
}
