//go:build !go1.27

package testing

const loopsOfHelpersAreHelpers = false
