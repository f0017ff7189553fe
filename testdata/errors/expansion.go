// errorcheck -e

// A function that needs ever larger instances of itself.
package p

func swap[A, B any]() { swap[B, A]() }

func grow[T any]() { // ERROR "instantiation cycle:"
	swap[T, []T]()
	grow[*T]()
}
