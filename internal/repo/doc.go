// Package repo holds the tests that are about the repository as a whole.
package repo
