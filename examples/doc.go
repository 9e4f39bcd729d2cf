// Package examples holds small programs that use Relief as a game would.
// docs/embedding.md goes through them.
package examples
