// errorcheck -e

// Promises about foreign functions.
package p

//go:noescape
//go:readonly from
func move(to, from []byte)

//go:readonly from, into
func mistaken(to, from []byte) // ERROR "//go:readonly names unknown parameter into of mistaken"

//go:readonly data
func reads(data []byte) {} // ERROR "can only use //go:readonly with external func"

//go:noescape
func keeps(data []byte) {} // ERROR "can only use //go:noescape with external func"
