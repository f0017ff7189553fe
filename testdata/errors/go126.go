// errorcheck

//go:build go1.26

package p

type inner struct{ a int }
type outer struct{ inner }

func (outer) method[T any]() {} // ERROR "generic method requires go1.27 or later"

var _ = outer{a: 1} // ERROR "promoted field inner.a in struct literal of type outer requires go1.27"
