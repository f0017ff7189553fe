// errorcheck -e

// Types that are refused only once the package is otherwise valid.
package p

type endless interface{ next() interface{ endless } } // ERROR "invalid recursive type: anonymous interface refers to itself \(see https://go\.dev/issue/56103\)"

type finite interface{ next() finite }
