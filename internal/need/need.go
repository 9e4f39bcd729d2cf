// Package need lets a test ask for a tool or a file of the system. Without it
// the test is skipped, except in CI (CI=true), where it fails: CI installs all
// that the tests need, and must not pass by running nothing.
package need

import (
	"os"
	"os/exec"
	"testing"
)

// Tool returns the path of a program.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name)
	}
	return path
}

// File returns path, if it exists.
func File(t testing.TB, path string) string {
	t.Helper()
	if _, err := os.Stat(path); err != nil {
		Missing(t, path)
	}
	return path
}

// Missing ends a test that lacks what it needs.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("needs %s, which CI must install", what)
	}
	t.Skipf("needs %s", what)
}
