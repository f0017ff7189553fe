//go:build go1.27

package testing

// The body of a range over a function has a frame of its own, below the iterator's.
const loopsOfHelpersAreHelpers = true
