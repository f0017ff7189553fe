// Package path works on slash-separated paths as text, without a file system.
package path

import "internal/rt"

func IsAbs(path string) bool { return path != "" && path[0] == '/' }

// Split cuts path after its last slash.
func Split(path string) (dir, file string) {
	cut := len(path)
	for cut > 0 && path[cut-1] != '/' {
		cut--
	}
	return path[:cut], path[cut:]
}

// Dir returns all but the last element, cleaned.
func Dir(path string) string {
	dir, _ := Split(path)
	return Clean(dir)
}

// Base returns the last element: "." for an empty path, and "/" for one of slashes only.
func Base(path string) string {
	if path == "" {
		return "."
	}
	for ; path != ""; path = path[:len(path)-1] {
		if _, file := Split(path); file != "" {
			return file
		}
	}
	return "/"
}

// Ext returns the last element from its last dot on, or "".
func Ext(path string) string {
	_, file := Split(path)
	for at := len(file) - 1; at >= 0; at-- {
		if file[at] == '.' {
			return file[at:]
		}
	}
	return ""
}

// Join joins the elements that are not empty, and cleans the result unless that is empty.
func Join(elem ...string) string {
	joined := make([]byte, 0, 256)
	for _, part := range elem {
		if len(joined) > 0 {
			joined = append(joined, '/')
		}
		joined = append(joined, part...)
	}
	if len(joined) == 0 {
		return ""
	}
	return Clean(string(joined))
}

// Clean returns the shortest path that means the same, or "." if that would be empty.
func Clean(path string) string {
	out := make([]byte, 0, 256) // each element with a slash before it
	removable := 0
	for rest := path; rest != ""; {
		element := rest
		if end := rt.IndexByteString(rest, '/'); end >= 0 {
			element, rest = rest[:end], rest[end+1:]
		} else {
			rest = ""
		}
		switch {
		case element == "" || element == ".":
		case element != "..":
			out = append(append(out, '/'), element...)
			removable++
		case removable > 0:
			end := len(out) - 1
			for out[end] != '/' {
				end--
			}
			out, removable = out[:end], removable-1
		case !IsAbs(path):
			out = append(out, "/.."...)
		}
	}
	switch {
	case len(out) == 0 && IsAbs(path):
		return "/"
	case len(out) == 0:
		return "."
	case !IsAbs(path):
		out = out[1:]
	}
	if string(out) == path[:len(out)] {
		return path[:len(out)]
	}
	return string(out)
}
