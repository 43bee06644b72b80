// Package memory allocates the large arrays of graphs and solvers.
//
// On a graph that is quick to solve, the first touch of each page costs as much
// as the solving. Where the system allows, this package asks for an array's pages
// in one call, and for huge pages under the largest arrays.
package memory

// Zeroed returns n zeros, in the memory of old if that has room.
func Zeroed[T any](old []T, n int) []T {
	switch {
	case cap(old) >= n:
		clear(old[:n])
		return old[:n]
	case old != nil:
		return Untouched(old, n)
	default:
		return Make[T](n)
	}
}

// Untouched returns n entries that will all be written before they are read, in
// the memory of old if that has room.
func Untouched[T any](old []T, n int) []T {
	switch {
	case cap(old) >= n:
		return old[:n]
	case old != nil: // it has been outgrown once, and may be again
		return Reserve[T](n + n/8)[:n]
	default:
		return Reserve[T](n)[:n]
	}
}

// Make is make([]T, n) for an array that will be written soon, all of it.
func Make[T any](n int) []T {
	s := make([]T, n)
	advise(s, true)
	return s
}

// Reserve is make([]T, 0, n) for an array that may be used only in part.
func Reserve[T any](n int) []T {
	s := make([]T, n)
	advise(s, false)
	return s[:0]
}
