// Package prefetch asks the processor to load memory that a loop will soon need.
package prefetch
